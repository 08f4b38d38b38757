using DlSmt.Theory;

namespace DlSmt.Cnf;

/// <summary>
/// Which variables can be eliminated without making a relation on more than a few others, and in what order.
/// It is worked out from scopes alone, before any table is made, so a dense problem is dismissed cheaply.
/// </summary>
internal sealed class EliminationPlan
{
    public EliminationPlan(FormulaStore store, IReadOnlyList<Formula> conjuncts, int widthLimit, Budget budget)
    {
        Store = store;
        var scanner = new ConjunctScanner(store, conjuncts.Count);
        var factors = new List<Factor>(conjuncts.Count);
        foreach (Formula conjunct in conjuncts)
        {
            budget.Spend(4);
            if (scanner.Scan(conjunct) is { } factor)
            {
                factors.Add(factor);
                TotalChoices += factor.Choices;
            }
            else
            {
                Opaque.Add(conjunct);
            }
        }

        List<Factor> steps = new EliminationOrder(store, factors, Opaque, widthLimit).Steps(budget);
        Roots = [.. factors.Concat(steps).Where(factor => !factor.IsConsumed)];
        IsComplete = Opaque.Count == 0 && Roots.TrueForAll(root => root.IsStep && Array.TrueForAll(root.Scope, index => new Variable(index).IsZero));

        // A relation on three or more variables would reach clause learning in a worse form than the conjuncts it came from.
        Summaries = [.. Frontier(step => step.Scope.Length <= 2).Where(factor => factor.IsStep)];
        Steps = Under(Summaries, steps);
    }

    public FormulaStore Store { get; }

    /// <summary>Conjuncts too large to be relations. Their variables stay.</summary>
    public List<Formula> Opaque { get; } = [];

    /// <summary>The outermost steps that end in a relation on at most two variables.</summary>
    public List<Factor> Summaries { get; }

    /// <summary>The steps that lead to the summaries, inputs first.</summary>
    public List<Factor> Steps { get; }

    /// <summary>Whether the steps decide the whole problem.</summary>
    public bool IsComplete { get; }

    /// <summary>The disjunctive conjuncts on numbers, opaque ones aside.</summary>
    public int TotalChoices { get; }

    /// <summary>The most variables in any table that is passed on.</summary>
    public int Width => Steps.Select(step => step.Scope.Length).DefaultIfEmpty().Max();

    /// <summary>In steps of a <see cref="Meter"/>. It knows nothing of dominance, so it errs on the high side.</summary>
    public double EstimatedCost => Steps.Sum(step => (double)step.Cost);

    private List<Factor> Roots { get; }

    /// <summary>The members of <paramref name="ordered"/> that are among the tops or lead to one.</summary>
    public static List<Factor> Under(IEnumerable<Factor> tops, List<Factor> ordered)
    {
        var wanted = new HashSet<Factor>(tops);
        for (int i = ordered.Count - 1; i >= 0 && wanted.Count > 0; i--)
        {
            if (wanted.Contains(ordered[i]))
            {
                wanted.UnionWith(ordered[i].Inputs);
            }
        }

        return ordered.FindAll(wanted.Contains);
    }

    /// <summary>The outermost accepted steps, and the conjuncts under none. With the opaque ones they are equisatisfiable with the problem.</summary>
    public List<Factor> Frontier(Func<Factor, bool> accept)
    {
        var frontier = new List<Factor>();
        var pending = new Queue<Factor>(Roots);
        while (pending.TryDequeue(out Factor? factor))
        {
            if (!factor.IsStep || accept(factor))
            {
                frontier.Add(factor);
            }
            else
            {
                Array.ForEach(factor.Inputs, pending.Enqueue);
            }
        }

        return frontier;
    }
}
