using System.Numerics;
using DlSmt.Search.Edges;
using DlSmt.Search.Sat;
using DlSmt.Theory.Collections;

namespace DlSmt.Search.Sparse;

/// <summary>One direction of Dijkstra's search over reduced costs, which a feasible potential keeps non-negative.</summary>
internal sealed class Frontier<T>(ActiveGraph<T> graph, T[] potential, bool isForward)
    where T : struct, IBinaryInteger<T>
{
    public const int NoVertex = -1;

    private readonly PooledLists<Link<T>> links = isForward ? graph.Outgoing : graph.Incoming;
    private readonly Label[] labels = new Label[potential.Length];
    private MinHeap<T> heap = new();
    private Vec<int> settled = new();
    private int start;
    private int stamp;

    /// <summary>Links scanned since the start.</summary>
    public int Work { get; private set; }

    public ReadOnlySpan<int> Settled => settled.Span;

    public bool IsExhausted => heap.IsEmpty;

    /// <summary>Every vertex nearer than this is settled.</summary>
    public T Radius => heap.Top.Key;

    /// <summary>The work done once the next vertex is settled.</summary>
    public int NextWork => Work + links[heap.Top.Item].Length;

    public bool HasReached(int vertex) => labels.At(vertex).Stamp == stamp;

    public T DistanceOf(int vertex) => labels.At(vertex).Distance;

    public void Start(int vertex)
    {
        if (++stamp == int.MaxValue)
        {
            Array.Clear(labels);
            stamp = 1;
        }

        start = vertex;
        Work = 0;
        settled.Clear();
        heap.Clear();
        heap.Push(T.Zero, vertex);
        labels.At(vertex) = new Label(T.Zero, stamp, 0);
    }

    /// <summary>
    /// Settles the nearest vertex, using arcs older than the age limit and ignoring distances of the horizon or more.
    /// Returns a vertex where this search and the opposite one join in less than the horizon, if it finds one.
    /// </summary>
    public int Advance(T horizon, int ageLimit, Frontier<T>? opposite)
    {
        (T distance, int vertex) = heap.Pop();
        settled.Add(vertex);
        ReadOnlySpan<Link<T>> around = links[vertex];
        Work += around.Length + 2;
        T offset = isForward ? distance + potential.At(vertex) : distance - potential.At(vertex);
        foreach (ref readonly Link<T> link in around)
        {
            T reached = isForward ? offset + link.Weight - potential.At(link.Other) : offset + link.Weight + potential.At(link.Other);
            if (reached >= horizon || link.Age >= ageLimit)
            {
                continue;
            }

            ref Label label = ref labels.At(link.Other);
            if (label.Stamp != stamp || reached < label.Distance)
            {
                label = new Label(reached, stamp, link.Age);
                if (opposite is not null && opposite.HasReached(link.Other) && reached + opposite.DistanceOf(link.Other) < horizon)
                {
                    return link.Other;
                }

                heap.Push(reached, link.Other);
            }
        }

        while (!heap.IsEmpty && heap.Top.Key > DistanceOf(heap.Top.Item))
        {
            heap.Pop();
        }

        return NoVertex;
    }

    /// <summary>Appends the negated guards on the path between the start and a reached vertex.</summary>
    public void BlamePath(int vertex, ref Vec<Literal> clause)
    {
        while (vertex != start)
        {
            int age = labels[vertex].Via;
            graph.Blame(age, ref clause);
            vertex = isForward ? graph[age].From : graph[age].To;
        }
    }

    private readonly record struct Label(T Distance, int Stamp, int Via);
}
