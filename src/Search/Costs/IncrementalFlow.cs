using DlSmt.Theory.Collections;
using DlSmt.Theory.Engines;

namespace DlSmt.Search.Costs;

/// <summary>
/// The least value of a weighted sum of vertices under a stack of edges, kept with its dual: a flow on tight edges, which a
/// vertex supplies by its weight. At first all flow takes very long edges through a hub, which stand for "unbounded".
/// </summary>
internal sealed class IncrementalFlow
{
    public const long Far = 1L << 38;
    public const long MostWeight = 1L << 22;
    public const int NoEdge = -1;

    private readonly Effort effort;
    private readonly long[] potentials;
    private readonly long[] distances;
    private readonly int[] arrivals;
    private readonly Vec<int>[] leaving;
    private readonly Vec<int>[] entering;
    private Vec<Arc> arcs = new();
    private Vec<(long Least, int Changes)> marks = new();

    // An arc's flow by its index, or a vertex's potential by the complement of its number.
    private Vec<(int Place, long Old)> changes = new();
    private Vec<int> reached = new();
    private MinHeap<long> heap = new();

    public IncrementalFlow(long[] weights, Effort effort)
    {
        int hub = weights.Length;
        (this.effort, potentials, distances, arrivals) = (effort, new long[hub + 1], new long[hub + 1], new int[hub + 1]);
        (leaving, entering) = ([.. potentials.Select(_ => new Vec<int>())], [.. potentials.Select(_ => new Vec<int>())]);
        Array.Fill(distances, long.MaxValue);
        foreach (int vertex in Enumerable.Range(0, hub).Where(vertex => weights[vertex] != 0))
        {
            potentials[vertex] = -Math.Sign(weights[vertex]) * Far;
            _ = TryPush(weights[vertex] > 0 ? vertex : hub, weights[vertex] > 0 ? hub : vertex, Far, NoEdge);
            arcs.Last.Flow = Math.Abs(weights[vertex]);
            Least -= arcs.Last.Flow * Far;
        }
    }

    /// <summary>The least value of the sum. It is true only if no flow is on an arc without an edge.</summary>
    public long Least { get; private set; }

    public int Count => arcs.Count;

    public ReadOnlySpan<Arc> Arcs => arcs.Span;

    /// <summary>By how much the best values break to - from &lt;= weight.</summary>
    public long Violation(int from, int to, long weight) => potentials[to] - potentials[from] - weight;

    /// <summary>Adds to - from &lt;= weight. False if that closes a negative cycle, after which it must be taken back.</summary>
    public bool TryPush(int from, int to, long weight, int edge)
    {
        marks.Add((Least, changes.Count));
        leaving[from].Add(arcs.Count);
        entering[to].Add(arcs.Count);
        arcs.Add(new Arc(from, to, weight, edge));
        while (Violation(from, to, weight) is var violation and > 0)
        {
            if (Lower(to, from, violation) && !TryCirculate())
            {
                return false;
            }
        }

        return true;
    }

    public void Truncate(int count)
    {
        while (arcs.Count > count)
        {
            (Least, int changeCount) = marks.Pop();
            while (changes.Count > changeCount)
            {
                (int place, long old) = changes.Pop();
                if (place >= 0)
                {
                    arcs[place].Flow = old;
                }
                else
                {
                    potentials[~place] = old;
                }
            }

            Arc arc = arcs.Pop();
            leaving[arc.From].Pop();
            entering[arc.To].Pop();
        }
    }

    /// <summary>Lowers the source, and what it drags along, by the amount or until it would drag the target. True in that case.</summary>
    private bool Lower(int source, int target, long amount)
    {
        heap.Clear();
        Reach(source, 0, 0);
        while (!heap.IsEmpty && heap.Pop() is var (distance, vertex) && distance < amount && vertex != target)
        {
            if (distance > distances[vertex])
            {
                continue;
            }

            effort.Add(30 + (5 * (leaving[vertex].Count + entering[vertex].Count)));
            foreach (int index in leaving[vertex])
            {
                ref Arc arc = ref arcs[index];
                if (distance - Violation(vertex, arc.To, arc.Weight) is var further && further < amount)
                {
                    Reach(arc.To, further, index);
                }
            }

            foreach (int index in entering[vertex])
            {
                if (arcs[index].Flow > 0 && index != arcs.Count - 1)
                {
                    Reach(arcs[index].From, distance, ~index);
                }
            }
        }

        long drop = Math.Min(amount, distances[target]);
        foreach (int vertex in reached)
        {
            if (distances[vertex] < drop)
            {
                changes.Add((~vertex, potentials[vertex]));
                potentials[vertex] -= drop - distances[vertex];
            }

            distances[vertex] = long.MaxValue;
        }

        reached.Clear();
        return drop < amount;
    }

    private void Reach(int vertex, long distance, int arrival)
    {
        if (distance < distances[vertex])
        {
            if (distances[vertex] == long.MaxValue)
            {
                reached.Add(vertex);
            }

            (distances[vertex], arrivals[vertex]) = (distance, arrival);
            heap.Push(distance, vertex);
        }
    }

    /// <summary>Sends flow through the newest arc and back along the path just found, until an arc that it runs against is empty.</summary>
    private bool TryCirculate()
    {
        Arc newest = arcs.Last;
        long amount = long.MaxValue;
        for (int vertex = newest.From; vertex != newest.To; vertex = Before(vertex))
        {
            amount = arrivals[vertex] < 0 ? Math.Min(amount, arcs[~arrivals[vertex]].Flow) : amount;
        }

        if (amount == long.MaxValue)
        {
            return false;
        }

        for (int vertex = newest.From; vertex != newest.To; vertex = Before(vertex))
        {
            int index = arrivals[vertex] < 0 ? ~arrivals[vertex] : arrivals[vertex];
            changes.Add((index, arcs[index].Flow));
            arcs[index].Flow += arrivals[vertex] < 0 ? -amount : amount;
        }

        arcs.Last.Flow += amount;
        Least += amount * Violation(newest.From, newest.To, newest.Weight);
        return true;
    }

    private int Before(int vertex) => arrivals[vertex] < 0 ? arcs[~arrivals[vertex]].To : arcs[arrivals[vertex]].From;

    public record struct Arc(int From, int To, long Weight, int Edge, long Flow = 0);
}
