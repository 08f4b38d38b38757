namespace DlSmt.Search;

/// <summary>Tasks of which no two may overlap. Each starts at its vertex and lasts at least its duration.</summary>
internal sealed class Machine(int[] vertices, long[] durations, Literal[] precedences)
{
    public int[] Vertices => vertices;

    public long[] Durations => durations;

    /// <summary>True if the first task ends before the second starts, and false if it is the other way round.</summary>
    public Literal Precedes(int first, int second) => precedences.At((first * vertices.Length) + second);
}

/// <summary>Recognises machines as cliques of two-way disjunctions: literals that order two vertices one way if true and the other way if false.</summary>
internal static class MachineFinder
{
    private const int MinTasks = 3;
    private const long MaxSteps = 20_000_000;

    public static List<Machine> Find(ScaledGraph<long> graph, Trail trail, Effort effort)
    {
        Dictionary<(int First, int Second), (Literal Guard, long Lag)> orders = FindOrders(graph, trail);
        var conflicts = new BitGraph(graph.VertexCount);
        var covered = new BitGraph(graph.VertexCount);
        foreach ((int first, int second) in orders.Keys)
        {
            conflicts.Join(first, second);
        }

        // Overlapping cliques can be legion, so each task is allowed about two machines, as in an open shop.
        var machines = new List<Machine>();
        int tasksLeft = 2 * graph.VertexCount;
        long limit = effort.After(MaxSteps);
        foreach ((int first, int second) in orders.Keys)
        {
            if (tasksLeft > 0 && effort.Steps < limit && !covered.Joins(first, second) && conflicts.GrowClique([first, second], effort) is { Count: >= MinTasks } tasks)
            {
                tasksLeft -= tasks.Count;
                machines.Add(Build(tasks, orders, covered));
            }
        }

        return machines;
    }

    private static Dictionary<(int, int), (Literal, long)> FindOrders(ScaledGraph<long> graph, Trail trail)
    {
        var orders = new Dictionary<(int, int), (Literal, long)>();
        for (int variable = 1; variable < trail.VariableCount; variable++)
        {
            if (graph.ArcsOf(Literal.Of(variable)) is [{ Weight: < 0 } one, ..] && graph.ArcsOf(!one.Guard) is [{ Weight: < 0 } other, ..]
                && one.From == other.To && one.To == other.From && orders.TryAdd((one.To, one.From), (one.Guard, -one.Weight)))
            {
                orders.Add((other.To, other.From), (other.Guard, -other.Weight));
            }
        }

        return orders;
    }

    private static Machine Build(List<int> tasks, Dictionary<(int, int), (Literal Guard, long Lag)> orders, BitGraph covered)
    {
        long[] durations = [.. tasks.Select(_ => long.MaxValue)];
        var precedences = new Literal[tasks.Count * tasks.Count];
        for (int first = 0; first < tasks.Count; first++)
        {
            for (int second = 0; second < tasks.Count; second++)
            {
                (Literal guard, long lag) = first == second ? (Literal.False, long.MaxValue) : orders[(tasks[first], tasks[second])];
                precedences[(first * tasks.Count) + second] = guard;
                durations[first] = Math.Min(durations[first], lag);
                covered.Join(tasks[first], tasks[second]);
            }
        }

        return new Machine([.. tasks], durations, precedences);
    }
}
