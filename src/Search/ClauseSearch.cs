using DlSmt.Theory;

namespace DlSmt.Search;

/// <summary>
/// One incremental clause-learning search that follows an assertion stack. Each check starts on the sparse propagator,
/// which costs little to build, and moves to the matrix only once the problem has shown that it needs search.
/// </summary>
internal sealed class ClauseSearch : IStrategy
{
    private readonly AssertionStack stack;
    private readonly EngineOptions options;
    private readonly Effort effort;
    private readonly EdgeTable table = new();
    private readonly SatSolver sat;
    private readonly ProblemEncoder encoder;
    private readonly PropagatorFactory factory;
    private readonly SearchCounters counters = new();
    private readonly List<Formula> assumptions = [];
    private Vec<Literal> assumed = new();
    private Vec<Rational> lastPotential = new();
    private (IDifferencePropagator Propagator, Scaling Scaling)? theory;
    private int encodedCount;

    // The steps spent in this search, and the count at which the matrix is next considered.
    private long ownSteps;
    private long denseAt = long.MaxValue;

    public ClauseSearch(FormulaStore store, AssertionStack stack, EngineOptions options, Effort effort, bool isFull)
    {
        (this.stack, this.options, this.effort) = (stack, options, effort);
        LemmaChecker? checker = options.CheckLemmas ? new LemmaChecker(table, options.Statistics) : null;
        sat = new SatSolver(options, effort, checker);
        encoder = new ProblemEncoder(store, sat, table, effort, options, isFull);
        factory = new PropagatorFactory(table, sat.Trail, effort, options, checker);
    }

    /// <summary>Whether the full encoding differs from this one by enough to be worth a search of its own.</summary>
    public bool IsLean => 20 * encoder.OneSidedGates > sat.VariableCount;

    /// <summary>Call after the stack has popped.</summary>
    public void OnPop()
    {
        if (encoder.Selectors.Length > stack.Depth)
        {
            DropTheory();
            encoder.Pop();
            encodedCount = Math.Min(encodedCount, stack.Assertions.Count);
        }
    }

    /// <summary>Encodes what is new on the stack, and the assumptions of the next check.</summary>
    /// <exception cref="BudgetExhaustedException">The encoding is half done, and this search cannot be used again.</exception>
    public void Load(IReadOnlyList<Formula> formulas)
    {
        (int variables, int edges) = (sat.VariableCount, table.Edges.Length);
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

        assumptions.Clear();
        assumptions.AddRange(formulas);
        assumed.Clear();
        assumed.AddRange(encoder.Selectors);
        foreach (Formula assumption in assumptions)
        {
            assumed.Add(encoder.Encode(assumption));
        }

        if (variables != sat.VariableCount || edges != table.Edges.Length)
        {
            DropTheory();
        }
    }

    /// <summary>Searches for about this many steps. Null if that was not enough.</summary>
    /// <exception cref="BudgetExhaustedException">The budget ran out; the search can be resumed.</exception>
    public Outcome? Run(long steps)
    {
        long limit = effort.After(steps);
        try
        {
            Verdict verdict;
            do
            {
                UpdateTheory();
                long start = effort.Steps;
                verdict = sat.Solve(assumed.Span, Math.Min(limit, effort.After(denseAt - ownSteps)));
                ownSteps += effort.Steps - start;
            }
            while (verdict == Verdict.Unknown && effort.Steps < limit);

            return verdict == Verdict.Sat ? Outcome.Sat(BuildModel()) : verdict == Verdict.Unsat ? Outcome.Unsat with { Core = BuildCore() } : null;
        }
        catch (BudgetExhaustedException)
        {
            DropTheory();
            throw;
        }
        finally
        {
            counters.Report(sat, options.Statistics);
        }
    }

    private void DropTheory()
    {
        theory = null;
        sat.Theory = EmptyTheory.Instance;
    }

    private void UpdateTheory()
    {
        if (theory is null)
        {
            sat.Prepare();
            theory = factory.Sparse(lastPotential.Span);
            long matrixCost = options.Eager ? 0 : 100_000 + (Tune.Get("DENSEAT", 30) * (long)table.VertexCount * table.VertexCount);
            denseAt = factory.SuitsMatrix ? ownSteps + matrixCost : long.MaxValue;
        }

        if (ownSteps >= denseAt && !options.Eager && 100 * sat.TheoryConflicts < Tune.Get("THSHARE", 85) * sat.Conflicts)
        {
            denseAt = 2 * ownSteps;
        }
        else if (ownSteps >= denseAt)
        {
            denseAt = long.MaxValue;
            sat.Prepare();
            if (factory.Dense() is { } dense)
            {
                theory = dense;
                options.Statistics.Add("dense-matrices");
                options.Log?.Invoke($"cdcl: distance matrix over {table.VertexCount} variables");
            }
        }

        sat.Theory = theory.Value.Propagator;
    }

    private Model BuildModel()
    {
        (IDifferencePropagator propagator, Scaling scaling) = theory!.Value;
        lastPotential.Clear();
        for (int vertex = 0; vertex < table.VertexCount; vertex++)
        {
            lastPotential.Add(propagator.PotentialOf(vertex));
        }

        return encoder.BuildModel(vertex => lastPotential[vertex] / scaling.FactorOf(vertex));
    }

    private List<Formula> BuildCore()
    {
        HashSet<Literal> failed = [.. sat.Core];
        int offset = assumed.Count - assumptions.Count;
        return [.. assumptions.Where((_, index) => failed.Remove(assumed[offset + index]))];
    }
}
