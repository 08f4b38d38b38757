using DlSmt.Cnf.Structures;
using DlSmt.Search.Checking;
using DlSmt.Search.Costs;
using DlSmt.Search.Counting;
using DlSmt.Search.Edges;
using DlSmt.Search.Encoding;
using DlSmt.Search.Propagation;
using DlSmt.Search.Sat;
using DlSmt.Search.Strategies;
using DlSmt.Theory.Collections;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Models;
using DlSmt.Theory.Numbers;

namespace DlSmt.Search.Learning;

/// <summary>One incremental clause-learning search that follows an assertion stack.</summary>
internal sealed class ClauseSearch : IStrategy
{
    private readonly AssertionStack stack;
    private readonly EngineOptions options;
    private readonly Effort effort;
    private readonly EdgeTable table = new();
    private readonly SatSolver sat;
    private readonly ProblemEncoder encoder;
    private readonly TheoryKeeper theory;
    private readonly SearchCounters counters = new();
    private readonly LemmaChecker? checker;
    private List<EncodedCost> costs = [];
    private IReadOnlyList<Formula> assumptions = [];
    private Vec<Literal> assumed = new();
    private int encodedCount;

    /// <param name="machines">Must follow from the assertions of the base scope, like the ranking.</param>
    public ClauseSearch(FormulaStore store, AssertionStack stack, IReadOnlyList<Machine> machines, Ranking? ranking, EngineOptions options, Effort effort, bool isFull, Bias bias)
    {
        (this.stack, this.options, this.effort) = (stack, options, effort);
        checker = options.CheckLemmas ? new LemmaChecker(table, options.Statistics) : null;
        sat = new SatSolver(options, effort, checker, bias);
        encoder = new ProblemEncoder(store, sat, table, effort, options, isFull || !options.Uses(Technique.Polarity));
        EncodedMachine[] encoded = [.. machines.Select(encoder.Encode)];
        EncodedRanking? supports = ranking is null ? null : new EncodedRanking(ranking, encoder.EncodeForGood);
        checker?.Counts = encoder.Counts;
        checker?.Rankings = supports is null ? null : new RankingChecker(supports);
        theory = new TheoryKeeper(sat, table, new PropagatorFactory(table, encoded, sat.Trail, effort, options, checker), supports, Extend, effort, options);
    }

    public long Conflicts => sat.Conflicts;

    /// <summary>Its variables and edges.</summary>
    public long Size => sat.VariableCount + table.Edges.Length;

    /// <summary>Whether the full encoding differs from this one by enough to be worth a search of its own.</summary>
    public bool IsLean => 20 * encoder.OneSidedGates > sat.VariableCount;

    /// <summary>Call after the stack has popped.</summary>
    public void OnPop()
    {
        if (encoder.Selectors.Length > stack.Depth)
        {
            theory.Drop();
            encoder.Pop();
            encodedCount = Math.Min(encodedCount, stack.Assertions.Count);
        }
    }

    /// <summary>Encodes what is new on the stack, and the assumptions of the next check.</summary>
    /// <param name="limits">What is learned from one rests on its guard, which must mean the same ever after.</param>
    /// <exception cref="BudgetExhaustedException">The encoding is half done, and this search cannot be used again.</exception>
    public void Load(IReadOnlyList<Formula> nextAssumptions, ClauseRing.Port? port = null, IReadOnlyList<CostLimit>? limits = null)
    {
        (assumptions, sat.Port) = (nextAssumptions, port);
        (int, int, int) size = (sat.VariableCount, table.Edges.Length, encoder.Counts.Counts.Count);
        for (int scope = encoder.Selectors.Length; scope <= stack.Depth; scope++)
        {
            if (scope > encoder.Selectors.Length)
            {
                encoder.Push();
            }

            if (encodedCount < stack.EndOf(scope))
            {
                encoder.Assert(stack.Range(encodedCount, stack.EndOf(scope)));
                encodedCount = stack.EndOf(scope);
            }
        }

        assumed.Clear();
        assumed.AddRange(encoder.Selectors);
        foreach (Formula assumption in assumptions)
        {
            assumed.Add(encoder.Encode(assumption));
        }

        costs = [.. limits?.Select(Encode) ?? []];
        if (limits is not null || size != (sat.VariableCount, table.Edges.Length, encoder.Counts.Counts.Count))
        {
            theory.Drop();
        }
    }

    /// <summary>Makes the search prefer, for every literal with edges, the side that these values satisfy.</summary>
    /// <param name="restarts">Whether the next decision is to be the first.</param>
    public void Guide(Model model, bool restarts)
    {
        Rational[] values = encoder.ValuesOfVertices(model, table.VertexCount);
        bool Holds(in Edge edge) => values[edge.To].CompareTo(values[edge.From] + edge.Weight) < (edge.IsStrict ? 0 : 1);

        // A literal with several edges needs them all, so the edges that fail have the last word.
        foreach (bool holding in (ReadOnlySpan<bool>)[true, false])
        {
            foreach (ref readonly Edge edge in table.Edges)
            {
                if (Holds(edge) == holding)
                {
                    sat.Guide(edge.Guard.NegatedIf(!holding));
                }
            }
        }

        encoder.GuidePresences(model);
        effort.Add(30L * table.Edges.Length);
        if (restarts)
        {
            sat.BacktrackTo(0);
        }
    }

    /// <summary>Searches for about this many steps. Null if that was not enough.</summary>
    /// <exception cref="BudgetExhaustedException">The budget ran out; the search can be resumed.</exception>
    public Outcome? Run(long steps)
    {
        long limit = effort.After(steps);
        try
        {
            while (theory.Solve(assumed.Span, limit) is var verdict and not Verdict.Unknown)
            {
                if (verdict == Verdict.Unsat)
                {
                    return Outcome.Unsat with { Core = BuildCore() };
                }

                Model model = encoder.BuildModel(theory.ReadValues());
                if (!TryRefine(model))
                {
                    return Outcome.Sat(model);
                }
            }

            return null;
        }
        finally
        {
            counters.Report(sat, options.Statistics);
        }
    }

    /// <summary>The same, with some subformulas assumed besides. Unsat only if that owes nothing to them.</summary>
    /// <param name="isExhausted">Whether they were refuted.</param>
    public Outcome? RunUnder(Formula[] extras, long steps, out bool isExhausted)
    {
        int count = assumed.Count;
        Literal[] literals = [.. extras.Select(encoder.Find).Where(literal => literal != Literal.None).Except(assumed.Span.ToArray())];
        assumed.AddRange(literals);
        try
        {
            Outcome? outcome = Run(steps);
            isExhausted = outcome?.Verdict == Verdict.Unsat && sat.Core.ToArray().Intersect(literals).Any();
            return isExhausted ? null : outcome;
        }
        finally
        {
            assumed.SetCount(count);
        }
    }

    private EncodedCost Encode(CostLimit limit)
    {
        int[] vertices = Array.ConvertAll(limit.Summands, summand => encoder.VertexOf(summand.Variable));
        return new EncodedCost([.. vertices.Zip(limit.Summands, (vertex, summand) => (vertex, summand.Coefficient))], limit.Limit, limit.IsStrict, encoder.Encode(limit.Guard));
    }

    private ITheory Extend(ITheory edges)
    {
        ITheory priced = costs.Aggregate(edges, (inner, cost) => CostPropagator.Around(inner, table, cost, sat.Trail, effort, checker is null ? null : checker.Flow));
        return encoder.Counts.Counts.Count == 0 ? priced : new CountPropagator(priced, encoder.Counts.Counts, sat.Trail, effort);
    }

    private bool TryRefine(Model model)
    {
        // Clauses must go in whole, so the budget waits. A round is linear in the points.
        (Budget budget, effort.Budget) = (effort.Budget, Budget.Endless);
        try
        {
            if (!encoder.Refine(model))
            {
                return false;
            }
        }
        finally
        {
            effort.Budget = budget;
        }

        // Other threads do not number the new variables alike.
        sat.Port = null;
        theory.Drop();
        options.Statistics.Add("distinct-refinements");
        return true;
    }

    private List<Formula> BuildCore()
    {
        HashSet<Literal> failed = [.. sat.Core];
        int offset = encoder.Selectors.Length;
        return [.. assumptions.Where((_, index) => failed.Remove(assumed[offset + index]))];
    }
}
