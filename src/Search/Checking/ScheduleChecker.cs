using DlSmt.Theory;

namespace DlSmt.Search;

/// <summary>
/// Re-derives lemmas about sets of tasks. It confirms from the edge table that a machine's tasks exclude each other, then
/// applies two rules by their definitions until nothing changes: a window holds no more work than its length, and a task
/// starts after the work that precedes it. Edge finding needs no rule of its own, since denying its conclusion overloads a window.
/// </summary>
internal sealed class ScheduleChecker
{
    private static readonly Int128 Far = (Int128)1 << 100;

    private readonly int vertexCount;
    private readonly List<Machine> machines;
    private readonly (Literal Guard, int From, int To, Int128 Weight)[] arcs;

    public ScheduleChecker(EdgeTable table, Scaling scaling, List<Machine> machines)
    {
        (vertexCount, this.machines) = (table.VertexCount, machines);
        arcs = [.. table.Edges.ToArray().Where(edge => scaling.Keeps(edge)).Select(edge => (edge.Guard, edge.From, edge.To, (Int128)scaling.WeightOf(edge).Numerator))];
        ILookup<(Literal, int, int), Int128> weights = arcs.ToLookup(arc => (arc.Guard, arc.From, arc.To), arc => arc.Weight);
        bool areExclusive = machines.TrueForAll(machine => TasksOf(machine).All(a => TasksOf(machine).All(b => a == b
            || (machine.Durations[a] > 0 && machine.Precedes(a, b) == !machine.Precedes(b, a)
                && weights[(machine.Precedes(a, b), machine.Vertices[b], machine.Vertices[a])].Any(weight => weight <= -machine.Durations[a])))));
        if (!areExclusive)
        {
            throw new InternalFaultException("the tasks of a machine may overlap");
        }
    }

    /// <summary>Whether the true literals leave no schedule, measuring time from any one vertex.</summary>
    public bool Refutes(HashSet<Literal> truths) => Enumerable.Range(0, vertexCount).Any(origin => Refutes(truths, origin));

    private static IEnumerable<int> TasksOf(Machine machine) => Enumerable.Range(0, machine.Vertices.Length);

    /// <summary>The earliest time by which all of the tasks can have ended.</summary>
    private static Int128 EarliestEnd((Int128 Start, long Duration)[] tasks) =>
        tasks.Where(first => first.Start > -Far).Select(first => first.Start + tasks.Where(task => task.Start >= first.Start).Sum(task => task.Duration)).DefaultIfEmpty(-Far).Max();

    private bool Refutes(HashSet<Literal> truths, int origin)
    {
        Int128[] earliest = [.. Enumerable.Range(0, vertexCount).Select(vertex => vertex == origin ? 0 : -Far)];
        Int128[] latest = [.. earliest.Select(time => -time)];
        (Literal, int From, int To, Int128 Weight)[] active = [.. arcs.Where(arc => truths.Contains(arc.Guard))];
        for (int round = 0; round < 10_000; round++)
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

    private static bool Tighten(Machine machine, HashSet<Literal> truths, Int128[] earliest, Int128[] latest)
    {
        (Int128, long) Forwards(int task) => (earliest[machine.Vertices[task]], machine.Durations[task]);
        Int128 Deadline(int task) => Int128.Min(Far, latest[machine.Vertices[task]] + machine.Durations[task]);

        foreach (int task in TasksOf(machine))
        {
            int vertex = machine.Vertices[task];
            Int128 start = EarliestEnd([.. TasksOf(machine).Where(other => truths.Contains(machine.Precedes(other, task))).Select(Forwards)]);
            Int128 end = -EarliestEnd([.. TasksOf(machine).Where(other => truths.Contains(machine.Precedes(task, other))).Select(other => (-Deadline(other), machine.Durations[other]))]);
            earliest[vertex] = Int128.Max(earliest[vertex], start);
            latest[vertex] = end < Far ? Int128.Min(latest[vertex], end - machine.Durations[task]) : latest[vertex];
        }

        return TasksOf(machine).All(last => EarliestEnd([.. TasksOf(machine).Where(task => Deadline(task) <= Deadline(last)).Select(Forwards)]) <= Deadline(last));
    }
}
