using DlSmt.Search.Edges;
using DlSmt.Search.Sat;
using DlSmt.Theory.Collections;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Numbers;

namespace DlSmt.Search.Propagation;

/// <summary>
/// Supplies a search with its propagator. It starts on the sparse one, which costs little to build, and moves to the
/// matrix once the search has paid as much as that costs and nearly all of its conflicts are negative cycles.
/// Where most conflicts are Boolean, the matrix's complete propagation does not earn its upkeep.
/// </summary>
internal sealed class TheoryKeeper(SatSolver sat, EdgeTable table, PropagatorFactory factory, Effort effort, EngineOptions options)
{
    private const int LeastConflicts = 20;
    private const int PercentOfHysteresis = 15;

    private (IDifferencePropagator Propagator, Scaling Scaling)? theory;
    private Vec<Rational> lastPotential = new();
    private long stepsSinceDrop;
    private long stepsUntilReview;
    private bool isDense;

    /// <summary>Call when edges or variables have changed, or a propagation was interrupted.</summary>
    public void Drop()
    {
        theory = null;
        sat.Theory = EmptyTheory.Instance;
    }

    /// <summary>Searches until a verdict, or until the effort counter reaches the limit.</summary>
    /// <exception cref="BudgetExhaustedException">The budget ran out; the search can be resumed.</exception>
    public Verdict Solve(ReadOnlySpan<Literal> assumed, long stepLimit)
    {
        try
        {
            Verdict verdict;
            do
            {
                Update();
                long start = effort.Steps;
                verdict = sat.Solve(assumed, Math.Min(stepLimit, effort.After(stepsUntilReview)));
                stepsSinceDrop += effort.Steps - start;
                stepsUntilReview -= effort.Steps - start;
            }
            while (verdict == Verdict.Unknown && effort.Steps < stepLimit);

            return verdict;
        }
        catch (BudgetExhaustedException)
        {
            Drop();
            throw;
        }
    }

    /// <summary>The exact value of each vertex, after the search has found a model.</summary>
    public Func<int, Rational> ReadValues()
    {
        (IDifferencePropagator propagator, Scaling scaling) = theory!.Value;
        lastPotential.SetCount(table.VertexCount);
        for (int vertex = 0; vertex < table.VertexCount; vertex++)
        {
            lastPotential[vertex] = propagator.PotentialOf(vertex);
        }

        return vertex => lastPotential[vertex] / scaling.FactorOf(vertex);
    }

    private void Update()
    {
        if (theory is null)
        {
            UseSparse();
            long matrixCost = 50_000 + (20L * table.VertexCount * table.VertexCount) + (200L * table.Edges.Length);
            (stepsSinceDrop, stepsUntilReview) = (0, factory.SuitsMatrix ? matrixCost * options.Tuning.MatrixDelayPercent / 100 : long.MaxValue);
        }

        if (stepsUntilReview <= 0)
        {
            Review();
        }

        sat.Theory = theory!.Value.Propagator;
    }

    private void Review()
    {
        stepsUntilReview = 1000 + (stepsSinceDrop / 2);
        long theoryPercent = factory.IsMostlyMachines ? 100 : 100 * sat.TheoryConflicts / Math.Max(sat.Conflicts, LeastConflicts);
        if (isDense && theoryPercent < options.Tuning.TheoryPercentForMatrix - PercentOfHysteresis)
        {
            UseSparse();
        }
        else if (!isDense && theoryPercent >= options.Tuning.TheoryPercentForMatrix)
        {
            TryDense();
        }
    }

    private void UseSparse()
    {
        sat.Prepare();
        (theory, isDense) = (factory.Sparse(lastPotential.Span), false);
    }

    private void TryDense()
    {
        sat.Prepare();
        if (factory.Dense() is not { } dense)
        {
            stepsUntilReview = long.MaxValue;
            return;
        }

        (theory, isDense) = (dense, true);
        options.Statistics.Add("dense-matrices");
        options.Log?.Invoke($"cdcl: distance matrix over {table.VertexCount} variables");
    }
}
