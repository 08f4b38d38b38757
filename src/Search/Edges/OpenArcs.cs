using System.Numerics;
using DlSmt.Search.Sat;
using DlSmt.Theory.Collections;

namespace DlSmt.Search.Edges;

/// <summary>The arcs whose guards are unassigned at the root, by tail, then head, then weight.</summary>
internal sealed class OpenArcs<T>
    where T : struct, IBinaryInteger<T>
{
    private readonly Grouped<Arc<T>> byTail;

    public OpenArcs(ScaledGraph<T> graph, Trail trail)
    {
        var byHead = new GroupBuilder<Arc<T>>();
        foreach (ref readonly Arc<T> arc in graph.Arcs.AsSpan())
        {
            if (trail.ValueOf(arc.Guard) == 0)
            {
                byHead.Add(arc.To, arc);
            }
        }

        Arc<T>[] sorted = byHead.Build(graph.VertexCount).Items;
        byTail = new Grouped<Arc<T>>(graph.VertexCount, Array.ConvertAll(sorted, arc => arc.From), sorted);
        Arc<T>[] arcs = byTail.Items;
        for (int start = 0, end = 1; start < arcs.Length; start = end++)
        {
            while (end < arcs.Length && arcs[end].From == arcs[start].From && arcs[end].To == arcs[start].To)
            {
                end++;
            }

            if (end - start > 1)
            {
                arcs.AsSpan(start..end).Sort(static (a, b) => a.Weight.CompareTo(b.Weight));
            }
        }
    }

    public ref Arc<T> this[int index] => ref byTail.Items.At(index);

    /// <summary>The arcs from a vertex run from its start to the start of the next vertex.</summary>
    public int StartOf(int tail) => byTail.StartOf(tail);

    /// <summary>The index of the lightest arc from the tail to the head, or of the place where it would be.</summary>
    public int Find(int tail, int head)
    {
        int low = StartOf(tail);
        for (int count = StartOf(tail + 1) - low; count > 0;)
        {
            int half = count >> 1;
            bool isBefore = this[low + half].To < head;
            low += isBefore ? count - half : 0;
            count = half;
        }

        return low;
    }
}
