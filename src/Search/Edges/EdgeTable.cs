using DlSmt.Search.Sat;
using DlSmt.Theory.Collections;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Numbers;

namespace DlSmt.Search.Edges;

/// <summary>While its guard is true, To - From &lt;= Weight, or &lt; if it is strict. Only edges between reals are strict.</summary>
/// <param name="IsOptional">The edge is the negation of an atom that need not be false: it is valid, but a model may ignore it.</param>
/// <param name="IsIdle">Its guard is false at the root, or other edges of the root imply it, so propagators leave it out.</param>
internal readonly record struct Edge(Literal Guard, int From, int To, Rational Weight, bool IsStrict, bool IsOptional = false, bool IsIdle = false);

/// <summary>The arithmetic half of an encoded problem, exact: vertices, and edges that literals switch on.</summary>
internal sealed class EdgeTable
{
    private Vec<Edge> edges = new();
    private Vec<bool> isReal = new();
    private int idleCount;

    public ReadOnlySpan<Edge> Edges => edges.Span;

    public int VertexCount => isReal.Count;

    /// <summary>The edges that are not idle.</summary>
    public int BusyCount => edges.Count - idleCount;

    public bool IsReal(int vertex) => isReal[vertex];

    public int NewVertex(Sort sort)
    {
        isReal.Add(sort == Sort.Real);
        return isReal.Count - 1;
    }

    /// <summary>Makes room for this many more edges. Growing in one step touches far less fresh memory than doubling.</summary>
    public void Expect(int edgeCount) => edges.Reserve(edges.Count + edgeCount);

    public void Add(in Edge edge) => edges.Add(edge);

    public void Retire(int index, bool onlyIf)
    {
        if (onlyIf)
        {
            edges[index] = edges[index] with { IsIdle = true };
            idleCount++;
        }
    }

    /// <summary>Every edge that stays is busy again, since what made it idle may be among those that go.</summary>
    public void Truncate(int vertexCount, int edgeCount)
    {
        for (int index = 0; idleCount > 0; index++)
        {
            idleCount -= edges[index].IsIdle ? 1 : 0;
            edges[index] = edges[index] with { IsIdle = false };
        }

        isReal.SetCount(vertexCount);
        edges.SetCount(edgeCount);
    }
}
