using DlSmt.Search.Sat;
using DlSmt.Theory.Numbers;

namespace DlSmt.Search.Edges;

/// <summary>
/// Keeps the edges of true literals free of negative cycles, and falsifies guards whose edge would close one.
/// It is built for a fixed set of edges, at the root.
/// </summary>
internal interface IDifferencePropagator : ITheory
{
    /// <summary>A scaled value for the vertex. Together the values satisfy every edge taken in so far.</summary>
    Rational PotentialOf(int vertex);
}
