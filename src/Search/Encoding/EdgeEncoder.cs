using DlSmt.Search.Edges;
using DlSmt.Search.Sat;
using DlSmt.Theory.Collections;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Numbers;

namespace DlSmt.Search.Encoding;

/// <summary>Gives numeric variables their vertices, and bounds their edges.</summary>
internal sealed class EdgeEncoder(FormulaStore store, EdgeTable table)
{
    // The vertex plus one.
    private readonly ScopedArray<int> vertices = new();
    private readonly Stack<(int VertexCount, int EdgeCount)> scopes = new();

    /// <summary>-1 if no edge mentions the variable.</summary>
    public int FindVertex(Variable variable) => vertices[variable.Index] - 1;

    public void Push()
    {
        scopes.Push((table.VertexCount, table.Edges.Length));
        vertices.Push();
    }

    public void Pop()
    {
        (int vertexCount, int edgeCount) = scopes.Pop();
        table.Truncate(vertexCount, edgeCount);
        vertices.Pop();
    }

    /// <summary>The edge that makes the guard imply the bound, or its negation.</summary>
    public Edge EdgeOf(Literal guard, Atom bound, bool isNegated)
    {
        int left = VertexOf(bound.Left);
        int right = VertexOf(bound.Right);
        return !isNegated ? new Edge(guard, right, left, bound.Constant, IsStrict: false)
            : table.IsReal(left) ? new Edge(guard, left, right, -bound.Constant, IsStrict: true)
            : new Edge(guard, left, right, -bound.Constant - Rational.One, IsStrict: false);
    }

    public Edge EdgeOf(Literal guard, Formula bound) => EdgeOf(guard, store.AtomOf(bound), bound.IsNegated);

    public void Expect(int edgeCount) => table.Expect(edgeCount);

    public void Add(in Edge edge) => table.Add(edge);

    /// <summary>Whether two bounds on one pair of variables contradict each other.</summary>
    public bool AreExclusive(Formula first, Formula second)
    {
        Edge a = EdgeOf(Literal.True, first);
        Edge b = EdgeOf(Literal.True, second);
        return a.From == b.To && a.To == b.From && (a.Weight + b.Weight).Sign < (a.IsStrict || b.IsStrict ? 1 : 0);
    }

    public int VertexOf(Variable variable)
    {
        if (vertices[variable.Index] == 0)
        {
            vertices[variable.Index] = table.NewVertex(store.SortOf(variable)) + 1;
        }

        return vertices[variable.Index] - 1;
    }
}
