using DlSmt.Search.Edges;
using DlSmt.Search.Sat;
using DlSmt.Theory.Collections;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Numbers;

namespace DlSmt.Search.Machines;

/// <summary>A machine in the whole numbers of one propagator, with the literals that order its tasks.</summary>
internal sealed class ScaledMachine
{
    private readonly Literal[] precedences;

    private ScaledMachine(EncodedTask[] tasks, (long From, long To)[] extents, Scaling scaling, ScaledGraph<long> graph, Grouped<int> arcsByTail)
    {
        Tasks = tasks;
        Vertices = Array.ConvertAll(tasks, task => task.Start);
        Presence = Array.ConvertAll(tasks, task => task.Presence);
        Offsets = Array.ConvertAll(extents, extent => extent.From);
        Durations = Array.ConvertAll(extents, extent => extent.To - extent.From);
        Loads = new long[tasks.Length];
        precedences = [.. Enumerable.Repeat(Literal.False, tasks.Length * tasks.Length)];
        ILookup<int, (int Task, long Lag)> ends = tasks.Index()
            .SelectMany(entry => new (int Vertex, int Task, long Lag)[] { (entry.Item.Start, entry.Index, 0), (entry.Item.End, entry.Index, Floor(entry.Item.Exact.EndLag * scaling.FactorOf(entry.Item.Start))) })
            .Distinct().ToLookup(end => end.Vertex, end => (end.Task, end.Lag));
        for (int second = 0; second < tasks.Length; second++)
        {
            FindOrdersBefore(second, graph, arcsByTail[Vertices[second]], ends);
        }
    }

    public EncodedTask[] Tasks { get; }

    public int[] Vertices { get; }

    public Literal[] Presence { get; }

    /// <summary>How long after its vertex each task starts.</summary>
    public long[] Offsets { get; }

    public long[] Durations { get; }

    /// <summary>The duration of each task that is known to be present, and 0 for the others. The propagator keeps it.</summary>
    public long[] Loads { get; }

    /// <summary>Tasks whose extents the path bound does not cover are left out, so that sums of them cannot overflow.</summary>
    public static List<ScaledMachine> Of(IReadOnlyList<EncodedMachine> machines, Scaling scaling, ScaledGraph<long> graph, Effort effort)
    {
        if (machines.Count == 0)
        {
            return [];
        }

        var arcsByTail = new Grouped<int>(graph.VertexCount, Array.ConvertAll(graph.Arcs, arc => arc.From), [.. Enumerable.Range(0, graph.Arcs.Length)]);
        (long From, long To) ExtentOf(EncodedTask task) =>
            (-Floor(-task.Exact.Start.Offset * scaling.FactorOf(task.Start)), Floor((task.Exact.Start.Offset + task.Exact.Duration) * scaling.FactorOf(task.Start)));
        var scaled = new List<ScaledMachine>();
        foreach (EncodedMachine machine in machines)
        {
            EncodedTask[] tasks = Array.FindAll(machine.Tasks, task => ExtentOf(task) is var (from, to) && from < to && Math.Max(-from, to) < 1L << 46);
            effort.Spend(tasks.Sum(task => 30L * arcsByTail[task.Start].Length));
            if (tasks.Length > 2)
            {
                scaled.Add(new ScaledMachine(tasks, Array.ConvertAll(tasks, ExtentOf), scaling, graph, arcsByTail));
            }
        }

        return scaled;
    }

    /// <summary>A literal that leaves the second task no room before the first, if both are present; False if there is none.</summary>
    public Literal Precedes(int first, int second) => precedences.At((first * Vertices.Length) + second);

    private static long Floor(Rational value) => value.Floor().TryGetInt64(out long whole) ? Math.Clamp(whole, -1L << 58, 1L << 58) : (long)value.Sign << 58;

    /// <summary>Of the edges that would do, one that always holds is best, and otherwise the weakest.</summary>
    private void FindOrdersBefore(int second, ScaledGraph<long> graph, ReadOnlySpan<int> arcs, ILookup<int, (int Task, long Lag)> ends)
    {
        long[] chosenLags = [.. Enumerable.Repeat(long.MaxValue, Vertices.Length)];
        foreach (int index in arcs)
        {
            Arc<long> arc = graph.Arcs[index];
            foreach ((int first, long endLag) in ends[arc.To])
            {
                long lag = endLag - arc.Weight + Offsets[second] - Offsets[first];
                long rank = arc.Guard == Literal.True ? long.MinValue : lag >= Durations[first] ? lag : long.MaxValue - 1;
                if (first != second && lag > -Durations[second] && rank < chosenLags[first])
                {
                    (chosenLags[first], precedences[(first * Vertices.Length) + second]) = (rank, arc.Guard);
                }
            }
        }
    }
}
