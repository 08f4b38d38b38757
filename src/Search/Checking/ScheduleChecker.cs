using DlSmt.Search.Edges;
using DlSmt.Search.Machines;
using DlSmt.Search.Sat;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Numbers;

namespace DlSmt.Search.Checking;

/// <summary>
/// Re-derives lemmas about the tasks of machines. It confirms from the edge table that each order literal rules the other
/// order out, then applies two rules by their definitions until nothing changes: a window holds no more work than its length,
/// and a task starts after the work that precedes it. Edge finding needs no rule of its own, since denying its conclusion
/// overloads a window. That the machines follow from the assertions is checked where they are found.
/// </summary>
internal sealed class ScheduleChecker
{
    private static readonly Int128 Far = (Int128)1 << 100;

    private readonly int vertexCount;
    private readonly List<ScaledMachine> machines;
    private readonly (Literal Guard, int From, int To, Int128 Weight)[] arcs;

    public ScheduleChecker(EdgeTable table, Scaling scaling, List<ScaledMachine> machines)
    {
        (vertexCount, this.machines) = (table.VertexCount, machines);
        arcs = [.. table.Edges.ToArray().Where(edge => scaling.Keeps(edge)).Select(edge => (edge.Guard, edge.From, edge.To, (Int128)scaling.WeightOf(edge).Numerator))];
        ILookup<(Literal, int, int), Rational> lags = table.Edges.ToArray().ToLookup(edge => (edge.Guard, edge.From, edge.To), edge => -scaling.WeightOf(edge) / scaling.FactorOf(edge.From));
        bool IsOrdered(Literal guard, EncodedTask first, EncodedTask second) => guard == Literal.False
            || lags[(guard, second.Start, first.Start)].Concat(lags[(guard, second.Start, first.End)].Select(lag => lag + first.Exact.EndLag))
                .Any(lag => lag + second.Exact.Start.Offset + second.Exact.Duration > first.Exact.Start.Offset);
        if (!machines.TrueForAll(machine => machine.Tasks.Index().All(a => machine.Tasks.Index().All(b => IsOrdered(machine.Precedes(a.Index, b.Index), a.Item, b.Item)))))
        {
            throw new InternalFaultException("a literal does not order its tasks");
        }
    }

    /// <summary>Whether the true literals leave no schedule, measuring time from any one vertex.</summary>
    public bool Refutes(HashSet<Literal> truths) => Enumerable.Range(0, vertexCount).Any(origin => Refutes(truths, origin));

    /// <summary>The earliest time by which all of the tasks can have ended.</summary>
    private static Int128 EarliestEnd((Int128 Start, long Duration)[] tasks) =>
        tasks.Where(first => first.Start > -Far / 2).Select(first => first.Start + tasks.Where(task => task.Start >= first.Start).Sum(task => task.Duration)).DefaultIfEmpty(-Far).Max();

    private bool Refutes(HashSet<Literal> truths, int origin)
    {
        Int128[] earliest = [.. Enumerable.Range(0, vertexCount).Select(vertex => vertex == origin ? 0 : -Far)];
        Int128[] latest = [.. earliest.Select(time => -time)];
        (Literal, int From, int To, Int128 Weight)[] active = [.. arcs.Where(arc => truths.Contains(arc.Guard))];
        for (int round = 0; round < 2_000; round++)
        {
            Int128[] before = [.. earliest, .. latest];
            foreach ((_, int from, int to, Int128 weight) in active)
            {
                latest[to] = latest[from] < Far ? Int128.Min(latest[to], latest[from] + weight) : latest[to];
                earliest[from] = earliest[to] > -Far ? Int128.Max(earliest[from], earliest[to] - weight) : earliest[from];
            }

            if (earliest.Zip(latest).Any(window => window.First > window.Second) || !machines.TrueForAll(machine => Tighten(machine, truths, earliest, latest)))
            {
                return true;
            }

            if (before.SequenceEqual([.. earliest, .. latest]))
            {
                break;
            }
        }

        return false;
    }

    private static bool Tighten(ScaledMachine machine, HashSet<Literal> truths, Int128[] earliest, Int128[] latest)
    {
        int[] present = [.. Enumerable.Range(0, machine.Vertices.Length).Where(task => truths.Contains(machine.Presence[task]))];
        (Int128, long) Forwards(int task) => (earliest[machine.Vertices[task]] + machine.Offsets[task], machine.Durations[task]);
        Int128 Deadline(int task) => latest[machine.Vertices[task]] + machine.Offsets[task] + machine.Durations[task];

        foreach (int task in present)
        {
            int vertex = machine.Vertices[task];
            Int128 start = EarliestEnd([.. present.Where(other => truths.Contains(machine.Precedes(other, task))).Select(Forwards)]);
            Int128 end = -EarliestEnd([.. present.Where(other => truths.Contains(machine.Precedes(task, other))).Select(other => (-Deadline(other), machine.Durations[other]))]);
            earliest[vertex] = start > -Far ? Int128.Max(earliest[vertex], start - machine.Offsets[task]) : earliest[vertex];
            latest[vertex] = end < Far ? Int128.Min(latest[vertex], end - machine.Durations[task] - machine.Offsets[task]) : latest[vertex];
        }

        return present.All(last => EarliestEnd([.. present.Where(task => Deadline(task) <= Deadline(last)).Select(Forwards)]) <= Deadline(last));
    }
}
