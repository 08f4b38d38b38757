using System.Runtime.Intrinsics;
using DlSmt.Theory.Collections;
using DlSmt.Theory.Engines;

namespace DlSmt.Search.Pruning;

/// <summary>Reachability along arcs of negative weight, by sets of bits, for a few hundred targets at a time.</summary>
internal readonly struct Chains : IRootPaths
{
    private const int Block = 512;

    private readonly bool[] isRefuted;
    private readonly bool[] isBypassed;

    public Chains(ReadOnlySpan<PrunedArc> root, ReadOnlySpan<PrunedArc> open, int vertexCount, Effort effort)
    {
        (isRefuted, isBypassed) = (new bool[open.Length], new bool[root.Length]);
        var steps = new GroupBuilder<(int To, int Place)>(root.Length);
        for (int place = 0; place < root.Length; place++)
        {
            if (root[place].Weight < 0)
            {
                steps.Add(root[place].From, (root[place].To, place));
            }
        }

        Grouped<(int To, int Place)> successors = steps.Build(vertexCount);
        (int[] order, int[] ranks) = SortBackwards(successors, vertexCount);
        var queries = new GroupBuilder<int>();
        for (int place = 0; place < open.Length; place++)
        {
            if (open[place].Weight <= 0 && ranks[open[place].To] > ranks[open[place].From] && ranks[open[place].From] >= 0)
            {
                queries.Add(ranks[open[place].From] / Block, place);
            }
        }

        Grouped<int> byBlock = queries.Build((order.Length / Block) + 1);
        var reach = new Vector512<ulong>[byBlock.Items.Length == 0 ? 0 : order.Length];
        for (int first = 0; first < reach.Length; first += Block)
        {
            // A vertex reaches only lower ranks.
            for (int rank = first; rank < order.Length; rank++)
            {
                reach[rank] = ReachOf(successors[order[rank]], ranks, reach, first);
            }

            effort.Spend((4L * successors.Items.Length) + (10L * order.Length));
            foreach (int place in byBlock[first / Block])
            {
                isRefuted[place] = Has(reach[ranks[open[place].To]], ranks[open[place].From] - first);
            }
        }
    }

    public static long CostOf(ReadOnlySpan<PrunedArc> root, int vertexCount) => ((4L * root.Length) + (10L * vertexCount)) * (1 + (vertexCount / Block));

    public bool Refutes(int place, in PrunedArc arc) => isRefuted[place];

    public bool Implies(int place, in PrunedArc arc) => isBypassed[place] && arc.Weight >= -2;

    private static bool Has(Vector512<ulong> set, int bit) => ((set.GetElement(bit >> 6) >> bit) & 1) != 0;

    /// <summary>Successors come first. A vertex from which a cycle can be reached has no place, and rank -1.</summary>
    private static (int[] Order, int[] Ranks) SortBackwards(Grouped<(int To, int Place)> successors, int vertexCount)
    {
        var builder = new GroupBuilder<int>(successors.Items.Length);
        int[] waiting = new int[vertexCount];
        var order = new List<int>();
        for (int vertex = 0; vertex < vertexCount; vertex++)
        {
            foreach ((int to, _) in successors[vertex])
            {
                builder.Add(to, vertex);
            }

            if ((waiting[vertex] = successors[vertex].Length) == 0)
            {
                order.Add(vertex);
            }
        }

        Grouped<int> predecessors = builder.Build(vertexCount);
        int[] ranks = [.. Enumerable.Repeat(-1, vertexCount)];
        for (int rank = 0; rank < order.Count; rank++)
        {
            ranks[order[rank]] = rank;
            foreach (int before in predecessors[order[rank]])
            {
                if (--waiting[before] == 0)
                {
                    order.Add(before);
                }
            }
        }

        return ([.. order], ranks);
    }

    /// <summary>Also notes the arcs into the block whose heads are reached in two steps or more.</summary>
    private Vector512<ulong> ReachOf(ReadOnlySpan<(int To, int Place)> arcs, int[] ranks, Vector512<ulong>[] reach, int first)
    {
        Vector512<ulong> far = default;
        bool hasHeadInBlock = false;
        foreach ((int to, _) in arcs)
        {
            int rank = ranks.At(to);
            far |= rank >= first ? reach.At(rank) : default;
            hasHeadInBlock |= (uint)(rank - first) < Block;
        }

        Vector512<ulong> all = far;
        foreach ((int to, int place) in hasHeadInBlock ? arcs : [])
        {
            if (ranks[to] - first is var bit and >= 0 and < Block)
            {
                isBypassed[place] = Has(far, bit);
                all = all.WithElement(bit >> 6, all.GetElement(bit >> 6) | (1UL << bit));
            }
        }

        return all;
    }
}
