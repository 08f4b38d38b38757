namespace DlSmt.Theory.Collections;

/// <summary>A directed graph on the numbers below a size, for questions of reach. Its searches do not recurse.</summary>
internal sealed class Digraph(int size)
{
    private readonly List<(int From, int To)> edges = [];

    public int EdgeCount => edges.Count;

    public void Add(int from, int to) => edges.Add((from, to));

    /// <summary>For each vertex, the number of its strongly connected component. No edge leads to a lower number.</summary>
    public int[] Components()
    {
        // Kosaraju: by falling finishing time, each search against the edges collects the next component in topological order.
        var finished = new List<int>(size);
        var forward = new Walk(size, edges, reverse: false);
        for (int vertex = 0; vertex < size; vertex++)
        {
            forward.Visit(vertex, 0, finished);
        }

        var backward = new Walk(size, edges, reverse: true);
        for (int i = size - 1, rank = 0; i >= 0; i--)
        {
            if (backward.Labels[finished[i]] < 0)
            {
                backward.Visit(finished[i], rank++, null);
            }
        }

        return backward.Labels;
    }

    /// <summary>For each vertex, whether a path leads to it from one of the sources, or in reverse from it to one.</summary>
    public bool[] Reach(ReadOnlySpan<int> sources, bool reverse)
    {
        var walk = new Walk(size, edges, reverse);
        foreach (int source in sources)
        {
            walk.Visit(source, 0, null);
        }

        return Array.ConvertAll(walk.Labels, label => label >= 0);
    }

    /// <summary>Linked lists of edges, which the searches use up.</summary>
    private sealed class Walk
    {
        private readonly int[] heads;
        private readonly (int Target, int Next)[] links;
        private readonly Stack<int> path = new();

        public Walk(int size, List<(int From, int To)> edges, bool reverse)
        {
            (heads, links, Labels) = (new int[size], new (int, int)[edges.Count + 1], new int[size]);
            Array.Fill(Labels, -1);
            for (int link = 1; link < links.Length; link++)
            {
                (int from, int to) = edges[link - 1];
                (from, to) = reverse ? (to, from) : (from, to);
                (links[link], heads[from]) = ((to, heads[from]), link);
            }
        }

        public int[] Labels { get; }

        /// <summary>Labels every unlabelled vertex that the start reaches.</summary>
        public void Visit(int start, int label, List<int>? finished)
        {
            Enter(start, label);
            while (path.TryPeek(out int vertex))
            {
                if (heads[vertex] == 0)
                {
                    path.Pop();
                    finished?.Add(vertex);
                }
                else
                {
                    (int target, heads[vertex]) = links[heads[vertex]];
                    Enter(target, label);
                }
            }
        }

        private void Enter(int vertex, int label)
        {
            if (Labels[vertex] < 0)
            {
                Labels[vertex] = label;
                path.Push(vertex);
            }
        }
    }
}
