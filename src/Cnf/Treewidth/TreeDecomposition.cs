using DlSmt.Cnf.Differences;

namespace DlSmt.Cnf.Treewidth;

/// <summary>Sorted bags, each before its parent. The last is the root, whose parent is -1.</summary>
internal sealed record TreeDecomposition(List<int[]> Bags, int[] Parents)
{
    // Pairs of neighbours to connect in wide bags before giving up on a graph that is clearly not narrow.
    private const long Patience = 20_000_000;
    private const int Narrow = 16;

    public int Width => Math.Max(Bags.Max(bag => bag.Length) - 1, 0);

    /// <summary>One bag with every vertex.</summary>
    public static TreeDecomposition Trivial(int vertices) => new([[.. Enumerable.Range(0, vertices)]], [-1]);

    /// <summary>
    /// By the minimum-degree heuristic: a vertex and its neighbours make a bag, and the neighbours become a clique.
    /// Ties go to the later vertex, so a clause is forgotten before its variables and need not keep their values.
    /// Whatever is left at the end is the root bag. The graph is used up.
    /// </summary>
    public static TreeDecomposition Of(HashSet<int>[] neighbours, Meter meter)
    {
        var bags = new List<int[]>();
        int[] ownBag = new int[neighbours.Length];
        Array.Fill(ownBag, int.MaxValue);
        var queue = new PriorityQueue<int, (int Degree, int Tie)>(neighbours.Select((set, vertex) => (vertex, (set.Count, -vertex))));
        long work = 0;
        while (work < Patience && queue.TryDequeue(out int vertex, out (int Degree, int) priority))
        {
            if (ownBag[vertex] != int.MaxValue || priority.Degree != neighbours[vertex].Count)
            {
                continue;
            }

            int[] others = [.. neighbours[vertex]];
            work += others.Length > Narrow ? (long)others.Length * others.Length : 0;
            if (others.Length == neighbours.Length - bags.Count - 1)
            {
                break;
            }

            ownBag[vertex] = bags.Count;
            bags.Add([.. others.Append(vertex).Order()]);
            _ = Graph.Connect(neighbours, others, meter);
            foreach (int other in others)
            {
                neighbours[other].Remove(vertex);
                queue.Enqueue(other, (neighbours[other].Count, -other));
            }
        }

        int root = bags.Count;
        int[] parents = [.. bags.Select((bag, i) => bag.Select(vertex => ownBag[vertex]).Where(later => later > i).Append(root).Min()), -1];
        bags.Add([.. Enumerable.Range(0, neighbours.Length).Where(vertex => ownBag[vertex] == int.MaxValue)]);
        return new TreeDecomposition(bags, parents);
    }
}
