using System.Numerics;
using DlSmt.Search.Edges;
using DlSmt.Search.Sat;
using DlSmt.Theory.Collections;
using DlSmt.Theory.Engines;

namespace DlSmt.Search.Dense;

/// <summary>
/// Recovers a path for an explanation. The matrix stores no predecessors: today's distances are lower bounds on those of
/// any earlier moment, so they steer a search of the older arcs. Any path within the bound will do, and searching breadth
/// first spends that slack on using few literals.
/// </summary>
internal sealed class PathFinder<T>
    where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
{
    private const int HubDegree = 24;

    private readonly DistanceMatrix<T> matrix;
    private readonly ActiveGraph<long> active;
    private readonly Effort effort;
    private readonly Walk first;
    private readonly Walk second;

    public PathFinder(DistanceMatrix<T> matrix, ActiveGraph<long> active, int vertexCount, Effort effort)
    {
        (this.matrix, this.active, this.effort) = (matrix, active, effort);
        first = new Walk(this, vertexCount);
        second = new Walk(this, vertexCount);
    }

    /// <summary>Appends the negated guards of a path no longer than the bound, of arcs older than the limit. One must exist.</summary>
    public void Blame(int from, int to, long bound, int ageLimit, ref Vec<Literal> clause)
    {
        bool isForward = active.Outgoing[from].Length < active.Incoming[to].Length;
        if (!first.TryBlame(new Request(isForward, isForward ? from : to, isForward ? to : from, bound, ageLimit), second, ref clause))
        {
            throw new InternalFaultException("no path explains a distance");
        }
    }

    private readonly record struct Request(bool IsForward, int Start, int Goal, long Bound, int AgeLimit);

    /// <summary>A path from the start to the vertex: the step before, the last arc, and the length.</summary>
    private readonly record struct Step(int Vertex, int Previous, int Age, long Length);

    private sealed class Walk(PathFinder<T> owner, int vertexCount)
    {
        private readonly (long Stamp, long Length)[] shortest = new (long, long)[vertexCount];
        private Vec<Step> steps = new();
        private Vec<int> layer = new();
        private Vec<int> nextLayer = new();
        private long stamp;

        /// <summary>A hub has too many links to scan, so the rest of a path through one is first sought from its far end.</summary>
        public bool TryBlame(in Request request, Walk? fromFarEnd, ref Vec<Literal> clause)
        {
            PooledLists<Link<long>> links = request.IsForward ? owner.active.Outgoing : owner.active.Incoming;
            int found = Start(request);
            while (found < 0 && layer.Count > 0)
            {
                // Arcs of the root cost no literal, so they extend the current layer.
                for (int i = 0; found < 0 && i < layer.Count; i++)
                {
                    Step step = steps[layer[i]];
                    if (links[step.Vertex].Length > HubDegree && fromFarEnd is not null && layer[i] != 0)
                    {
                        var rest = new Request(!request.IsForward, request.Goal, step.Vertex, request.Bound - step.Length, request.AgeLimit);
                        found = fromFarEnd.TryBlame(rest, null, ref clause) ? layer[i] : -1;
                    }
                    else
                    {
                        found = Expand(layer[i], links[step.Vertex], request);
                    }
                }

                (layer, nextLayer) = (nextLayer, layer);
                nextLayer.Clear();
            }

            for (int step = found; step > 0; step = steps[step].Previous)
            {
                owner.active.Blame(steps[step].Age, ref clause);
            }

            return found >= 0;
        }

        private int Start(in Request request)
        {
            steps.Clear();
            layer.Clear();
            nextLayer.Clear();
            steps.Add(new Step(request.Start, 0, 0, 0));
            layer.Add(0);
            shortest[request.Start] = (++stamp, 0);
            return request.Start == request.Goal ? 0 : -1;
        }

        /// <summary>Returns the step that reaches the goal, or -1.</summary>
        private int Expand(int index, ReadOnlySpan<Link<long>> links, in Request request)
        {
            DistanceMatrix<T> matrix = owner.matrix;
            (int firstCell, int stride) = request.IsForward ? (request.Goal, matrix.Stride) : (matrix.CellOf(request.Goal, 0), 1);
            long lengthSoFar = steps[index].Length;
            long room = request.Bound - lengthSoFar;
            int ageLimit = request.AgeLimit;
            owner.effort.Add(20 + (3 * links.Length));
            foreach (ref readonly Link<long> link in links)
            {
                if (link.Age >= ageLimit)
                {
                    break;
                }

                long rest = matrix[firstCell + (link.Other * stride)];
                if (rest > room - link.Weight || rest == long.CreateTruncating(DistanceMatrix<T>.Infinity))
                {
                    continue;
                }

                ref (long Stamp, long Length) best = ref shortest.At(link.Other);
                if (best.Stamp != stamp || lengthSoFar + link.Weight < best.Length)
                {
                    best = (stamp, lengthSoFar + link.Weight);
                    (link.Age < owner.active.RootCount ? ref layer : ref nextLayer).Add(steps.Count);
                    steps.Add(new Step(link.Other, index, link.Age, best.Length));
                    if (link.Other == request.Goal)
                    {
                        return steps.Count - 1;
                    }
                }
            }

            return -1;
        }
    }
}
