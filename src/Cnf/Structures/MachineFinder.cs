using DlSmt.Cnf.Differences;
using DlSmt.Cnf.Simplification;
using DlSmt.Cnf.Values;
using DlSmt.Theory.Collections;
using DlSmt.Theory.Formulas;

namespace DlSmt.Cnf.Structures;

/// <summary>
/// Finds machines as cliques of tasks that are kept apart. Tasks that are apart from most of a clique join it in a queue,
/// and in the machine too if they are in a fixed order with the rest.
/// </summary>
internal sealed class MachineFinder
{
    private const int LeastTasks = 3;
    private const int MostTasksInComponent = 16_384;
    private const long StepsForCliques = 2_000_000;

    private readonly ValueProblem problem;
    private readonly Meter meter;
    private readonly SeparationFinder separations;
    private readonly TaskGraph graph;
    private readonly List<(List<int> Tasks, Machine Queue)> groups = [];
    private Precedences? precedences;
    private long stepsLeft;

    /// <summary>The conditions of optional tasks may be new to the store.</summary>
    public MachineFinder(ValueProblem problem, Meter meter)
    {
        (this.problem, this.meter) = (problem, meter);
        separations = new SeparationFinder(problem, new Implications(problem, meter), meter);
        graph = new TaskGraph(problem, separations.Find(), meter);
        int pairCount = graph.Pairs.Count;
        stepsLeft = StepsForCliques + (100L * pairCount);
        var components = new DisjointSets(graph.Tasks.Count);
        graph.Pairs.ForEach(pair => components.Join(pair.First, pair.Second));
        foreach (IGrouping<int, (int, int)> component in graph.Pairs.ToLookup(pair => components.Find(pair.First)))
        {
            Cover([.. component]);
        }

        bool[] isQueued = new bool[graph.Tasks.Count];
        foreach ((List<int> tasks, Machine queue) in groups.OrderByDescending(group => group.Tasks.Count).Where(group => !group.Tasks.Exists(task => isQueued[task])))
        {
            tasks.ForEach(task => isQueued[task] = true);
            Queues.Add(queue);
        }

        // Sequencing the queues is of use only if that settles most of the pairs.
        Queues.RemoveRange(0, 4 * Queues.Sum(queue => queue.Tasks.Length * (queue.Tasks.Length - 1L) / 2) < 3L * pairCount ? Queues.Count : 0);
    }

    public List<Machine> Machines { get; } = [];

    /// <summary>
    /// Disjoint groups with durations so long that running each group's tasks in turn keeps them all apart. They are
    /// advice for finding models, and need not follow from the assertions.
    /// </summary>
    public List<Machine> Queues { get; } = [];

    private void Cover(List<(int First, int Second)> pairs)
    {
        var places = new Dictionary<int, int>();
        int PlaceOf(int task) => places.TryAdd(task, places.Count) ? places.Count - 1 : places[task];
        pairs = pairs.ConvertAll(pair => (PlaceOf(pair.First), PlaceOf(pair.Second)));
        if (places.Count is < LeastTasks or > MostTasksInComponent)
        {
            return;
        }

        int[] tasks = [.. places.Keys];
        (var apart, var covered) = (new BitGraph(tasks.Length), new BitGraph(tasks.Length));
        pairs.ForEach(pair => apart.Join(pair.First, pair.Second));

        // Overlapping cliques can be legion, so each task is allowed about two machines, as in an open shop.
        int tasksLeft = 2 * tasks.Length;
        foreach ((int first, int second) in pairs)
        {
            if (tasksLeft > 0 && stepsLeft > 0 && !covered.Joins(first, second) && apart.GrowClique([first, second], Spend) is { Count: >= LeastTasks } clique)
            {
                Spend(tasks.Length * (10L + (tasks.Length / 32)));
                List<int> near = apart.JoinedToMost(clique);
                List<int> group = [.. clique, .. near];
                tasksLeft -= group.Count;
                group.ForEach(a => group.ForEach(b => covered.Join(a, b)));
                Build(clique.ConvertAll(place => tasks[place]), near.ConvertAll(place => tasks[place]));
            }
        }
    }

    private void Spend(long steps)
    {
        stepsLeft -= steps;
        meter.Spend(steps);
    }

    private void Build(List<int> clique, List<int> near)
    {
        List<int> group = [.. clique, .. near];
        foreach (int task in near)
        {
            if (clique.TrueForAll(member => graph.LagOf(task, member) is not null || TryOrder(task, member, group) || TryOrder(member, task, group)))
            {
                clique.Add(task);
            }
        }

        (TaskExtents extents, Grounds? grounds) = Measure(clique);
        Machine machine = MachineOf(clique, extents.Before, task => extents.After[task], grounds);
        if (machine.Tasks.Length >= LeastTasks)
        {
            Machines.Add(machine);
            (List<int> queued, TaskExtents fit) = clique.Count == group.Count ? (clique, extents) : (group, Measure(group).Extents);
            groups.Add((queued, MachineOf(queued, fit.Before, fit.LongestAfter, null)));
        }
    }

    /// <summary>A fixed order separates two tasks, unless it leaves the first less room than the rest of its group does.</summary>
    private bool TryOrder(int earlier, int later, List<int> group)
    {
        (long lag, Grounds? grounds) = stepsLeft > 0 ? (precedences ??= new Precedences(problem, meter)).LagBetween(graph.Tasks[earlier].Start, graph.Tasks[later].Start) : (-1, null);
        Spend(2000);
        if (lag <= 0 || !group.Exists(other => graph.LagOf(earlier, other)?.Lag <= lag))
        {
            return false;
        }

        graph.Separate(earlier, later, lag, TaskExtents.NoLag, grounds);
        return true;
    }

    private (TaskExtents Extents, Grounds? Grounds) Measure(List<int> tasks)
    {
        long[] lags = new long[tasks.Count * tasks.Count];
        Grounds? grounds = null;
        for (int first = 0; first < tasks.Count; first++)
        {
            meter.Spend(40L * tasks.Count);
            for (int second = 0; second < tasks.Count; second++)
            {
                (lags[(first * tasks.Count) + second], Grounds? why) = graph.LagOf(tasks[first], tasks[second]) ?? (TaskExtents.NoLag, null);
                grounds = first < second ? Grounds.Join(grounds, why) : grounds;
            }
        }

        return (new TaskExtents(lags, tasks.Count), grounds);
    }

    private Machine MachineOf(List<int> tasks, long[] before, Func<int, long> after, Grounds? grounds)
    {
        var operations = new List<Operation>();
        foreach ((int place, int task) in tasks.Index())
        {
            (int start, int end, Gap[] escapes) = graph.Tasks[task];
            (long endLag, Grounds? why) = separations.LagBetween(start, end, escapes);
            (end, endLag) = endLag >= 0 ? (end, endLag) : (start, 0);
            if (before[place] + after(place) is var duration and > 0)
            {
                grounds = Grounds.Join(escapes.Select(escape => problem.Ranges.GroundsOf(escape.Left)).Append(why).Append(grounds));
                operations.Add(new Operation(
                    new Point(problem.Variables.VariableOf(start), problem.Unscale(start, -before[place])),
                    problem.Unscale(start, duration),
                    !problem.Store.Or(Array.ConvertAll(escapes, problem.FormulaOf)),
                    problem.Variables.VariableOf(end),
                    problem.Unscale(start, endLag)));
            }
        }

        return new Machine([.. operations], grounds);
    }
}
