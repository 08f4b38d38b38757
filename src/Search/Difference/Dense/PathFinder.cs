using System.Numerics;

namespace DlSmt.Search;

/// <summary>
/// Recovers a path for an explanation. The matrix stores no predecessors: today's distances are lower bounds on those of
/// any earlier moment, so they steer a search of the older arcs. Any path within the bound will do, and searching breadth
/// first spends that slack on using few literals.
/// </summary>
internal sealed class PathFinder<T>(DistanceMatrix<T> matrix, ActiveGraph<long> active, int vertexCount, Effort effort)
    where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
{
    private readonly long[] shortest = new long[vertexCount];
    private readonly long[] stamps = new long[vertexCount];
    private Vec<Step> steps = new();
    private Vec<int> layer = new();
    private Vec<int> nextLayer = new();
    private long stamp;

    /// <summary>Appends the negated guards of a path no longer than the bound, of arcs older than the limit. One must exist.</summary>
    public void Blame(int from, int to, long bound, int ageLimit, ref Vec<Literal> clause)
    {
        for (int step = Search(from, to, bound, ageLimit); step != 0; step = steps[step].Previous)
        {
            active.Blame(steps[step].Age, ref clause);
        }
    }

    private int Search(int from, int to, long bound, int ageLimit)
    {
        stamp++;
        steps.Clear();
        layer.Clear();
        nextLayer.Clear();
        steps.Add(new Step(to, 0, 0, 0));
        layer.Add(0);
        (stamps[to], shortest[to]) = (stamp, 0);
        while (layer.Count > 0)
        {
            // Arcs of the root cost no literal, so they extend the current layer.
            for (int i = 0; i < layer.Count; i++)
            {
                if (steps[layer[i]].Vertex == from)
                {
                    return layer[i];
                }

                Expand(layer[i], matrix.CellOf(from, 0), bound, ageLimit);
            }

            (layer, nextLayer) = (nextLayer, layer);
            nextLayer.Clear();
        }

        throw new Theory.InternalFaultException("no path explains a distance");
    }

    private void Expand(int index, int sourceRow, long bound, int ageLimit)
    {
        Step step = steps[index];
        ReadOnlySpan<Link<long>> links = active.Incoming[step.Vertex];
        effort.Add(15 + (2 * links.Length));
        foreach (ref readonly Link<long> link in links)
        {
            long length = step.Length + link.Weight;
            long rest = matrix[sourceRow + link.Other];
            if (rest <= bound - length && link.Age < ageLimit && rest != long.CreateTruncating(DistanceMatrix<T>.Infinity)
                && (stamps.At(link.Other) != stamp || length < shortest.At(link.Other)))
            {
                (stamps.At(link.Other), shortest.At(link.Other)) = (stamp, length);
                (link.Age < active.RootCount ? ref layer : ref nextLayer).Add(steps.Count);
                steps.Add(new Step(link.Other, index, link.Age, length));
            }
        }
    }

    /// <summary>A path from the vertex to the target: its first arc, the step for the rest of it, and its length.</summary>
    private readonly record struct Step(int Vertex, int Previous, int Age, long Length);
}
