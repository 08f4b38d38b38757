using System.Numerics;
using DlSmt.Theory;

namespace DlSmt.Search;

/// <summary>Builds either propagator on the narrowest integer that the longest path allows.</summary>
internal sealed class PropagatorFactory(EdgeTable table, Trail trail, Effort effort, EngineOptions options)
{
    // The sparse propagator adds a few values that have each drifted to twice this bound.
    private const long MaxLongPath = 1L << 57;
    private static readonly int MaxDenseVertices = Tune.Get("MAXDENSE", 1000);
    private static readonly int Full = Tune.Get("FULL", 0);

    public (IDifferencePropagator Propagator, Scaling Scaling) Sparse(ReadOnlySpan<Rational> potentialHint)
    {
        var scaling = new Scaling(table, keepsOptional: !options.Uses(Technique.Polarity) || (Full & 2) != 0, effort);
        IDifferencePropagator propagator = scaling.PathBound.TryGetInt64(out long bound) && bound < MaxLongPath
            ? new SparsePropagator<long>(new ScaledGraph<long>(table, scaling, trail), bound, potentialHint, trail, effort, options)
            : new SparsePropagator<BigInteger>(new ScaledGraph<BigInteger>(table, scaling, trail), scaling.PathBound.Numerator, potentialHint, trail, effort, options);
        return (propagator, scaling);
    }

    /// <summary>Null if the graph is too large or too sparse for a matrix to pay, or its weights are too wide.</summary>
    public (IDifferencePropagator Propagator, Scaling Scaling)? Dense()
    {
        long vertices = table.VertexCount;
        if (!options.Uses(Technique.DenseMatrix) || vertices == 0 || vertices > MaxDenseVertices || !effort.Budget.Fits(40 * vertices * vertices))
        {
            return null;
        }

        var scaling = new Scaling(table, keepsOptional: !options.Uses(Technique.Polarity) || (Full & 1) != 0, effort);
        if (!scaling.PathBound.TryGetInt64(out long bound) || bound >= MaxLongPath)
        {
            return null;
        }

        var graph = new ScaledGraph<long>(table, scaling, trail);
        IDifferencePropagator propagator =
            bound < short.MaxValue / 2 ? new DensePropagator<short>(graph, bound, trail, effort)
            : bound < int.MaxValue / 2 ? new DensePropagator<int>(graph, bound, trail, effort)
            : new DensePropagator<long>(graph, bound, trail, effort);
        return (propagator, scaling);
    }
}
