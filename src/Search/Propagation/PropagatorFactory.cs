using System.Numerics;
using DlSmt.Search.Checking;
using DlSmt.Search.Dense;
using DlSmt.Search.Edges;
using DlSmt.Search.Machines;
using DlSmt.Search.Sat;
using DlSmt.Search.Sparse;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Numbers;

namespace DlSmt.Search.Propagation;

/// <summary>Builds either propagator on the narrowest integer that the longest path allows.</summary>
internal sealed class PropagatorFactory(EdgeTable table, IReadOnlyList<EncodedMachine> encoded, Trail trail, Effort effort, EngineOptions options, LemmaChecker? checker)
{
    // The sparse propagator adds a few values that have each drifted to twice this bound.
    private const long MaxLongPath = 1L << 57;
    private const int MaxDenseVertices = 1200;

    /// <summary>Whether the graph is small enough for a matrix, and has enough atoms for one to find.</summary>
    public bool SuitsMatrix =>
        options.Uses(Technique.DenseMatrix) && table.VertexCount is > 0 and <= MaxDenseVertices
        && (IsMostlyMachines || table.BusyCount >= table.VertexCount * (options.Tuning.LeastDegreeForMatrix + (table.VertexCount / 64)));

    /// <summary>Whether machines account for much of the graph. Only the matrix can reason about them.</summary>
    public bool IsMostlyMachines => 4 * encoded.Sum(machine => machine.Tasks.Length * (machine.Tasks.Length - 1L)) > table.Edges.Length;

    public (IDifferencePropagator Propagator, Scaling Scaling) Sparse(ReadOnlySpan<Rational> potentialHint, bool mayRound)
    {
        var scaling = new Scaling(table, keepsOptional: false, mayRound, effort);
        IDifferencePropagator propagator = scaling.PathBound.TryGetInt64(out long bound) && bound < MaxLongPath
            ? new SparsePropagator<long>(new ScaledGraph<long>(table, scaling, trail, effort), bound, potentialHint, trail, effort, options)
            : new SparsePropagator<BigInteger>(new ScaledGraph<BigInteger>(table, scaling, trail, effort), scaling.PathBound.Numerator, potentialHint, trail, effort, options);
        return (propagator, scaling);
    }

    /// <summary>
    /// Null if the weights are too wide or memory is short. The matrix takes the optional edges too: they cost it little,
    /// and knowing that a refuted atom's negation holds shortens a hard search.
    /// </summary>
    public (IDifferencePropagator Propagator, Scaling Scaling)? Dense(bool mayRound)
    {
        var scaling = new Scaling(table, keepsOptional: true, mayRound, effort);
        if (!scaling.PathBound.TryGetInt64(out long bound) || bound >= MaxLongPath || !effort.Budget.Fits(40L * table.VertexCount * table.VertexCount))
        {
            return null;
        }

        var graph = new ScaledGraph<long>(table, scaling, trail, effort);
        List<ScaledMachine> machines = ScaledMachine.Of(encoded, scaling, graph, effort);
        checker?.Schedules = machines.Count > 0 ? new ScheduleChecker(table, scaling, machines) : null;
        IDifferencePropagator propagator =
            bound <= DistanceMatrix<short>.MaxLength ? new DensePropagator<short>(graph, bound, machines, trail, effort, options)
            : bound <= DistanceMatrix<int>.MaxLength ? new DensePropagator<int>(graph, bound, machines, trail, effort, options)
            : new DensePropagator<long>(graph, bound, machines, trail, effort, options);
        return (propagator, scaling);
    }
}
