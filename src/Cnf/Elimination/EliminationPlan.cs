using DlSmt.Cnf.Clauses;
using DlSmt.Cnf.Differences;
using DlSmt.Theory.Formulas;

namespace DlSmt.Cnf.Elimination;

/// <summary>
/// Which variables can be eliminated without making a relation on more than a few others, and in what order.
/// It is worked out from scopes alone, before any table is made, so a dense problem is dismissed cheaply.
/// </summary>
internal sealed class EliminationPlan
{
    // Also bounds the recursion of ZoneTable.
    private const int MostLiterals = 1500;
    private const int MostVariables = 256;

    public EliminationPlan(ClauseView view, int widthLimit, Meter meter)
    {
        View = view;
        var factors = new List<Factor>(view.ConjunctCount);
        var walk = new BlockWalk(view);
        long literalsLeft = 10_000 + (4L * view.LiteralCount);
        for (int block = 0; block < view.ConjunctCount; block++)
        {
            bool isSmall = walk.TryVisit(block, Math.Min(MostLiterals, literalsLeft)) && walk.Variables.Count <= MostVariables;
            literalsLeft -= walk.Steps;
            meter.Spend(100 + (30 * walk.Steps));
            if (!isSmall)
            {
                Opaque.Add(view.FormulaOf(block));
            }
            else if (walk.Steps > 0)
            {
                factors.Add(FactorOf(block, walk));
                TotalChoices += factors[^1].Choices;
            }
        }

        List<Factor> steps = new EliminationOrder(Store, factors, Opaque, widthLimit).Steps(meter);
        Roots = [.. factors.Concat(steps).Where(factor => !factor.IsConsumed)];
        IsComplete = Opaque.Count == 0 && Roots.TrueForAll(root => root.IsStep && Array.TrueForAll(root.Scope, index => new Variable(index).IsZero));

        // A relation on three or more variables would reach clause learning in a worse form than the conjuncts it came from.
        Summaries = [.. Frontier(step => step.Scope.Length <= 2).Where(factor => factor.IsStep)];
        Steps = Under(Summaries, steps);
    }

    public ClauseView View { get; }

    public FormulaStore Store => View.Store;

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

    private Factor FactorOf(int block, BlockWalk walk)
    {
        (int first, int end) = View.ClausesOf(block);
        int size = end - first > 1 ? 2 : View[first] is [{ IsName: false } only] ? only.Set.Count : Math.Max(2, View[first].Length);
        float range = 0;
        bool hasAtom = false;
        foreach (PairLiteral literal in walk.Literals)
        {
            hasAtom |= !View.IsFlag(literal);
            range += 1 + (literal.Set.LargestConstant(allowStrict: false).TryGetInt64(out long constant) ? constant : long.MaxValue);
        }

        return new Factor { Scope = [.. walk.Variables], Block = block, Choices = size > 1 && hasAtom ? 1 : 0, Size = size, Range = range };
    }
}
