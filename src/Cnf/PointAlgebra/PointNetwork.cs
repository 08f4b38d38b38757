using DlSmt.Cnf.Differences;
using DlSmt.Theory.Numbers;

namespace DlSmt.Cnf.PointAlgebra;

/// <summary>
/// Constraints that allow any of &lt;, = and &gt; between two points. They are unsatisfiable exactly when two points
/// that must differ lie on a cycle of &lt;=, which strongly connected components find in linear time.
/// </summary>
internal sealed class PointNetwork(int size)
{
    private readonly List<(int From, int To)> edges = [];
    private readonly List<(int First, int Second)> distinct = [];

    /// <summary>Lets left be below, at or above right as the set, whose ends are whole, holds the cell below, at or above the centre.</summary>
    public void Add(int left, int right, DifferenceSet set, Rational centre)
    {
        if (!set.Contains(((Endpoint)centre).Next(set.IsIntegral)))
        {
            edges.Add((left, right));
        }

        if (!set.Contains(((Endpoint)centre).Previous(set.IsIntegral)))
        {
            edges.Add((right, left));
        }

        if (!set.Contains(centre))
        {
            distinct.Add((left, right));
        }
    }

    /// <summary>A rank below the number of points for each of them, or null.</summary>
    public int[]? Solve(Meter meter)
    {
        // Kosaraju: by falling finishing time, each search against the edges collects the next component in topological order.
        int[] ranks = new int[size];
        Array.Fill(ranks, -1);
        var finished = new List<int>(size);
        var forward = new Adjacency(size, edges, reverse: false);
        for (int point = 0; point < size; point++)
        {
            forward.Visit(point, ranks, 0, finished, meter);
        }

        Array.Fill(ranks, -1);
        var backward = new Adjacency(size, edges, reverse: true);
        for (int i = size - 1, rank = 0; i >= 0; i--)
        {
            if (ranks[finished[i]] < 0)
            {
                backward.Visit(finished[i], ranks, rank++, null, meter);
            }
        }

        return distinct.Exists(pair => ranks[pair.First] == ranks[pair.Second]) ? null : ranks;
    }

    /// <summary>Linked lists of edges, which the searches use up.</summary>
    private sealed class Adjacency
    {
        private readonly int[] heads;
        private readonly (int Target, int Next)[] links;
        private readonly Stack<int> path = new();

        public Adjacency(int size, List<(int From, int To)> edges, bool reverse)
        {
            (heads, links) = (new int[size], new (int, int)[edges.Count + 1]);
            for (int link = 1; link < links.Length; link++)
            {
                (int from, int to) = edges[link - 1];
                (from, to) = reverse ? (to, from) : (from, to);
                (links[link], heads[from]) = ((to, heads[from]), link);
            }
        }

        /// <summary>Labels every unlabelled point that the start reaches.</summary>
        public void Visit(int start, int[] labels, int label, List<int>? finished, Meter meter)
        {
            Enter(start, labels, label);
            while (path.TryPeek(out int point))
            {
                meter.Spend(10);
                if (heads[point] == 0)
                {
                    path.Pop();
                    finished?.Add(point);
                }
                else
                {
                    (int target, heads[point]) = links[heads[point]];
                    Enter(target, labels, label);
                }
            }
        }

        private void Enter(int point, int[] labels, int label)
        {
            if (labels[point] < 0)
            {
                labels[point] = label;
                path.Push(point);
            }
        }
    }
}
