using DlSmt.Theory;

namespace DlSmt.Search;

/// <summary>
/// Supplies a search with its propagator. It starts on the sparse one, which costs little to build, and moves to the
/// matrix once the search has paid as much as that costs and nearly all of its conflicts are negative cycles.
/// Where most conflicts are Boolean, the matrix's complete propagation does not earn its upkeep.
/// </summary>
internal sealed class TheoryKeeper(SatSolver sat, EdgeTable table, PropagatorFactory factory, EngineOptions options)
{
    private const int LeastConflicts = 20;
    private const int TheoryPercentForMatrix = 85;
    private const int TheoryPercentToKeepMatrix = 70;

    private (IDifferencePropagator Propagator, Scaling Scaling)? theory;
    private Vec<Rational> lastPotential = new();
    private long stepsSinceDrop;
    private bool isDense;

    /// <summary>The steps of search after which <see cref="Update"/> should be called again.</summary>
    public long StepsUntilReview { get; private set; }

    /// <summary>Call when edges or variables have changed, or a propagation was interrupted.</summary>
    public void Drop()
    {
        theory = null;
        sat.Theory = EmptyTheory.Instance;
    }

    public void Charge(long steps)
    {
        stepsSinceDrop += steps;
        StepsUntilReview -= steps;
    }

    public void Update()
    {
        if (theory is null)
        {
            UseSparse();
            long matrixCost = options.Eager ? 0 : 50_000 + (20L * table.VertexCount * table.VertexCount) + (200L * table.Edges.Length);
            (stepsSinceDrop, StepsUntilReview) = (0, factory.SuitsMatrix ? matrixCost : long.MaxValue);
        }

        if (StepsUntilReview <= 0)
        {
            Review();
        }

        sat.Theory = theory!.Value.Propagator;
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

    private void Review()
    {
        StepsUntilReview = options.Eager ? long.MaxValue : stepsSinceDrop / 2;
        long theoryPercent = 100 * sat.TheoryConflicts / Math.Max(sat.Conflicts, LeastConflicts);
        if (isDense && theoryPercent < TheoryPercentToKeepMatrix)
        {
            UseSparse();
        }
        else if (!isDense && (options.Eager || theoryPercent >= TheoryPercentForMatrix))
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
            StepsUntilReview = long.MaxValue;
            return;
        }

        (theory, isDense) = (dense, true);
        options.Statistics.Add("dense-matrices");
        options.Log?.Invoke($"cdcl: distance matrix over {table.VertexCount} variables");
    }
}
