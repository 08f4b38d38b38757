using DlSmt.Theory.Formulas;
using DlSmt.Theory.Numbers;

namespace DlSmt.Solver.Optimisation;

/// <summary>One minimize, maximize or assert-soft. A soft constraint has no objective of its own, and its name is that of its group.</summary>
internal readonly record struct Goal(string Name, TermObjective? Objective, Formula Soft = default, Rational Weight = default)
{
    /// <summary>The objectives in order of first mention, with the soft constraints of each group joined into one.</summary>
    public static List<(string Name, Objective Objective)> Gather(IReadOnlyList<Goal> goals)
    {
        var objectives = new List<(string, Objective)>();
        var groups = new Dictionary<string, List<(Formula, Rational)>>();
        foreach (Goal goal in goals)
        {
            if (goal.Objective is not null)
            {
                objectives.Add((goal.Name, goal.Objective));
                continue;
            }

            if (groups.TryAdd(goal.Name, []))
            {
                objectives.Add((goal.Name, new SoftObjective(groups[goal.Name])));
            }

            groups[goal.Name].Add((goal.Soft, goal.Weight));
        }

        return objectives;
    }
}
