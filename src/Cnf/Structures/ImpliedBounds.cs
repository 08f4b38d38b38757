using DlSmt.Cnf.Differences;
using DlSmt.Cnf.Simplification;
using DlSmt.Cnf.Values;
using DlSmt.Theory.Formulas;

namespace DlSmt.Cnf.Structures;

/// <summary>
/// Finds bounds that hold in every case of a choice, such as the shortest of the durations that a task may be given.
/// The cases are the literals of a clause, or the few values of a variable.
/// </summary>
internal sealed class ImpliedBounds(ValueProblem problem, Meter meter)
{
    private const int MostCases = 32;

    private readonly Implications implications = new(problem, meter);
    private readonly List<Consequence> common = [];
    private readonly List<Consequence> current = [];
    private readonly List<Fact> found = [];

    /// <summary>Their formulas may be new to the store.</summary>
    public List<Fact> Find()
    {
        for (int clause = 0; clause < problem.ClauseCount; clause++)
        {
            if (problem.Clauses[clause].Length is > 1 and <= MostCases && HaveCommonBounds(problem.Clauses[clause]))
            {
                Record(problem.ClauseGrounds[clause]);
            }
        }

        var domains = new Domains(problem);
        foreach (int variable in Enumerable.Range(0, problem.VariableCount).Where(variable => implications.IsTrigger(variable) && !problem.IsReal(variable)))
        {
            if (domains[variable] is { Length: > 0 and <= MostCases } values
                && HaveCommonBounds(Array.ConvertAll(values, value => new Gap(variable, ValueProblem.Anchor, value, value, IsOutside: false))))
            {
                Record(domains.GroundsOf(variable));
            }
        }

        return [.. found.DistinctBy(fact => fact.Formula)];
    }

    private bool HaveCommonBounds(ReadOnlySpan<Gap> cases)
    {
        common.Clear();
        for (int index = 0; index < cases.Length && (index == 0 || common.Count > 0); index++)
        {
            List<Consequence> target = index == 0 ? common : current;
            target.Clear();
            if (cases[index].IsUnary)
            {
                implications.Follow(cases[index], target);
            }
            else if (!cases[index].IsOutside)
            {
                target.Add(new Consequence(cases[index], null));
            }

            if (index > 0)
            {
                Widen();
            }
        }

        return common.Count > 0;
    }

    /// <summary>Keeps the pairs that the current case bounds too, with bounds that cover it.</summary>
    private void Widen()
    {
        meter.Spend(10L * common.Count * (1 + current.Count));
        int kept = 0;
        for (int i = 0; i < common.Count; i++)
        {
            (Gap hull, Grounds? grounds) = common[i];
            (long low, long high) = (-Gap.Unbounded, Gap.Unbounded);
            foreach ((Gap gap, Grounds? why) in current)
            {
                if (gap.Left == hull.Left && gap.Right == hull.Right)
                {
                    (low, high, grounds) = (Math.Max(low, gap.Low), Math.Min(high, gap.High), Grounds.Join(grounds, why));
                }
            }

            hull = hull with { Low = Math.Min(hull.Low, low), High = Math.Max(hull.High, high) };
            common[kept] = new Consequence(hull, grounds);
            kept += Gap.IsFinite(hull.Low) || Gap.IsFinite(hull.High) ? 1 : 0;
        }

        common.RemoveRange(kept, common.Count - kept);
    }

    private void Record(Grounds? choice)
    {
        foreach ((Gap hull, Grounds? grounds) in common)
        {
            foreach (Gap gap in (ReadOnlySpan<Gap>)[hull, hull.Reversed])
            {
                long lag = problem.Weaken(gap.Left, gap.Low);
                if (Gap.IsFinite(lag) && lag > implications.LagBetween(gap.Right, gap.Left).Lag)
                {
                    Formula bound = problem.Store.AtMost(problem.Variables.VariableOf(gap.Right), problem.Variables.VariableOf(gap.Left), problem.Unscale(gap.Left, -lag));
                    found.Add(new Fact(bound, Grounds.Join(choice, grounds)));
                }
            }
        }
    }
}
