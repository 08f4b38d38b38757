using DlSmt.Theory.Collections;
using DlSmt.Theory.Engines;

namespace DlSmt.Search.Pruning;

/// <summary>Short paths to and from the vertex with the most arcs.</summary>
internal readonly struct Windows : IRootPaths
{
    private const long NoPath = 1L << 60;
    private const int VisitsPerArc = 12;

    private readonly long[] toHub;
    private readonly long[] fromHub;
    private readonly bool[] isOnPath;

    public Windows(ReadOnlySpan<PrunedArc> root, int vertexCount, long pathBound, Effort effort)
    {
        (int[] tails, int[] heads, int[] degrees) = (new int[root.Length], new int[root.Length], new int[vertexCount]);
        for (int place = 0; place < root.Length; place++)
        {
            degrees[tails[place] = root[place].From]++;
            degrees[heads[place] = root[place].To]++;
        }

        int hub = Array.IndexOf(degrees, degrees.Max());
        isOnPath = new bool[root.Length];
        fromHub = Spread(root, tails, heads, hub, vertexCount, pathBound, effort);
        toHub = Spread(root, heads, tails, hub, vertexCount, pathBound, effort);
    }

    public bool Refutes(int place, in PrunedArc arc) => toHub[arc.To] + fromHub[arc.From] + arc.Weight < 0;

    public bool Implies(int place, in PrunedArc arc) => !isOnPath[place] && toHub[arc.From] + fromHub[arc.To] <= arc.Weight;

    /// <summary>Stopping early leaves lengths that are too great but true. Every arc that ever shortened one stays, so their paths remain.</summary>
    private long[] Spread(ReadOnlySpan<PrunedArc> root, int[] nearEnds, int[] farEnds, int hub, int vertexCount, long pathBound, Effort effort)
    {
        var byNearEnd = new Grouped<int>(vertexCount, nearEnds, [.. Enumerable.Range(0, root.Length)]);
        long[] lengths = new long[vertexCount];
        bool[] isPending = new bool[vertexCount];
        Array.Fill(lengths, NoPath);
        lengths[hub] = 0;
        var pending = new Queue<int>([hub]);
        for (long visitsLeft = (long)VisitsPerArc * root.Length; visitsLeft > 0 && pending.TryDequeue(out int vertex); visitsLeft -= byNearEnd[vertex].Length)
        {
            isPending[vertex] = false;
            effort.Spend(20 + (8 * byNearEnd[vertex].Length));
            foreach (int place in byNearEnd[vertex])
            {
                (int far, long length) = (farEnds[place], lengths[vertex] + root[place].Weight);
                if (length < lengths[far] && length >= -pathBound)
                {
                    (lengths[far], isOnPath[place]) = (length, true);
                    if (!isPending[far])
                    {
                        isPending[far] = true;
                        pending.Enqueue(far);
                    }
                }
            }
        }

        return lengths;
    }
}
