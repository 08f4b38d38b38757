using DlSmt.Search.Edges;
using DlSmt.Search.Sat;
using DlSmt.Theory.Numbers;

namespace DlSmt.Search.Checking;

/// <summary>The edges of a set of true literals, with the textbook algorithms that the lemma checker trusts.</summary>
internal sealed class ExactGraph(EdgeTable table, HashSet<Literal> truths)
{
    private readonly Edge[] edges = [.. table.Edges.ToArray().Where(edge => truths.Contains(edge.Guard))];

    public bool HasNegativeCycle()
    {
        // A length is its sum and minus its number of strict edges, compared in that order.
        var lengths = new (Rational Sum, long Strictness)[table.VertexCount];
        for (int round = 0; round <= table.VertexCount; round++)
        {
            bool hasChanged = false;
            foreach (Edge edge in edges)
            {
                (Rational, long) reached = (lengths[edge.From].Sum + edge.Weight, lengths[edge.From].Strictness - (edge.IsStrict ? 1 : 0));
                if (reached.CompareTo(lengths[edge.To]) < 0)
                {
                    lengths[edge.To] = reached;
                    hasChanged = true;
                }
            }

            if (!hasChanged)
            {
                return false;
            }
        }

        return true;
    }
}
