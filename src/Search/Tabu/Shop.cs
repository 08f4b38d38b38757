using DlSmt.Cnf.Structures;
using DlSmt.Cnf.Values;
using DlSmt.Theory.Collections;
using DlSmt.Theory.Formulas;

namespace DlSmt.Search.Tabu;

/// <summary>One way to run an operation: its machine, its place among that machine's candidates, and how long it takes there.</summary>
/// <param name="End">The variable of its end, which comes EndLag after it; or the operation itself.</param>
internal readonly record struct Mode(int Machine, int Place, long Duration, int End, long EndLag, Formula Presence);

/// <summary>
/// The part of a value problem that is a job shop: acyclic precedences, a window for every numeric variable, and disjoint
/// queues. A variable with tasks in several queues is an operation with a choice of modes, of which it has one at a time.
/// </summary>
internal sealed class Shop
{
    public const int NoMachine = -1;

    private const long Far = 1L << 56;

    private readonly ValueProblem problem;

    // How long after its variable each operation starts.
    private readonly long[] offsets;

    private Shop(ValueProblem problem, IReadOnlyList<Machine> queues, IEnumerable<Gap> precedences, long[] lowest, long[] highest)
    {
        this.problem = problem;
        int count = problem.Variables.NumericCount;
        (offsets, Durations, Chosen, MachineCount) = (new long[count], new long[count], new int[count], queues.Count);
        Modes = ReadModes(queues);
        var forward = new GroupBuilder<(int, long)>();
        var backward = new GroupBuilder<(int, long)>();
        IEnumerable<Gap> toEnds = Enumerable.Range(0, count).Where(operation => Modes[operation].Length > 0 && Modes[operation][0].End != operation)
            .Select(operation => new Gap(Modes[operation][0].End, operation, Modes[operation][0].EndLag, Gap.Unbounded, IsOutside: false));
        foreach (Gap gap in precedences.Concat(toEnds))
        {
            long lag = gap.Low + offsets[gap.Left] - offsets[gap.Right];
            forward.Add(gap.Left, (gap.Right, lag));
            backward.Add(gap.Right, (gap.Left, lag));
        }

        long earliest = lowest.Take(count).Where(Gap.IsFinite).Min();
        Forward = new ShopSide(forward.Build(count), [.. offsets.Select((offset, operation) => offset + (Gap.IsFinite(lowest[operation]) ? lowest[operation] : Math.Min(earliest, highest[operation])))], Durations);
        Backward = new ShopSide(backward.Build(count), [.. offsets.Select((offset, operation) => -Math.Min(highest[operation], Far) - offset)], Durations);
        ChooseLeastLoadedModes();
    }

    public int Count => Durations.Length;

    public int MachineCount { get; }

    /// <summary>In the chosen modes; 0 for a variable that needs no machine.</summary>
    public long[] Durations { get; }

    public Grouped<Mode> Modes { get; }

    /// <summary>The index of each operation's mode.</summary>
    public int[] Chosen { get; }

    public ShopSide Forward { get; }

    public ShopSide Backward { get; }

    /// <summary>Null if even the precedences that lead forwards in time are cyclic. Maximum lags that close a cycle are left out.</summary>
    /// <param name="chosen">Intervals that are to hold besides the problem's own.</param>
    public static Shop? Of(ValueProblem problem, IReadOnlyList<Machine> queues, IReadOnlyList<Gap> chosen)
    {
        (long[] lowest, long[] highest) = ([.. problem.Lowest], [.. problem.Highest]);
        foreach (Gap gap in chosen.Where(gap => gap.IsUnary))
        {
            (lowest[gap.Left], highest[gap.Left]) = (Math.Max(lowest[gap.Left], gap.Low), Math.Min(highest[gap.Left], gap.High));
        }

        Gap[] lags = [.. problem.Units.Concat(chosen).Where(gap => !gap.IsOutside && !gap.IsUnary).SelectMany(gap => new[] { gap, gap.Reversed }).Where(gap => Gap.IsFinite(gap.Low))];
        return new[] { -Gap.Unbounded, 0, 1 }
            .Select(least => new Shop(problem, queues, lags.Where(gap => gap.Low >= least), lowest, highest))
            .FirstOrDefault(shop => shop.SortBy(shop.Durations) is not null);
    }

    public int MachineOf(int operation) => Modes[operation].IsEmpty ? NoMachine : Modes[operation][Chosen[operation]].Machine;

    public int PlaceInMachine(int operation) => Modes[operation][Chosen[operation]].Place;

    /// <summary>The schedule must be told afterwards.</summary>
    public void Choose(int operation, int index)
    {
        Mode mode = Modes[operation][Chosen[operation] = index];
        long growth = mode.Duration - Durations[operation];
        Durations[operation] = mode.Duration;
        Backward.Releases[operation] -= growth;
        foreach (ref (int Operation, long Lag) after in Backward.FixedBefore[operation])
        {
            after.Lag -= growth;
        }

        foreach (int before in Forward.FixedBefore[operation].ToArray().Select(link => link.Operation).Distinct())
        {
            foreach (ref (int Operation, long Lag) after in Backward.FixedBefore[before])
            {
                after.Lag += after.Operation == operation ? growth : 0;
            }
        }

        if (mode.End != operation)
        {
            long lag = mode.EndLag + offsets[mode.End] - offsets[operation];
            SetLags(Forward.FixedBefore[mode.End], operation, lag);
            SetLags(Backward.FixedBefore[operation], mode.End, lag + Durations[mode.End] - mode.Duration);
        }
    }

    /// <summary>The operations in an order that respects the precedences and otherwise the priorities; null if they are cyclic.</summary>
    public int[]? SortBy(long[] priorities)
    {
        int[] waiting = [.. Enumerable.Range(0, Count).Select(operation => Forward.FixedBefore[operation].Length)];
        var ready = new PriorityQueue<int, long>(Enumerable.Range(0, waiting.Length).Where(operation => waiting[operation] == 0).Select(operation => (operation, priorities[operation])));
        var order = new List<int>();
        while (ready.TryDequeue(out int operation, out _))
        {
            order.Add(operation);
            foreach ((int after, _) in Backward.FixedBefore[operation])
            {
                if (--waiting[after] == 0)
                {
                    ready.Enqueue(after, priorities[after]);
                }
            }
        }

        return order.Count == waiting.Length ? [.. order] : null;
    }

    /// <summary>The order of a dispatcher that leaves no machine idle while work waits for it, and that prefers the least priority.</summary>
    public int[] Dispatch(long[] priorities)
    {
        int[] waiting = [.. Enumerable.Range(0, Count).Select(operation => Forward.FixedBefore[operation].Length)];
        (long[] starts, long[] freeFrom) = ([.. Forward.Releases], [.. Enumerable.Repeat(long.MinValue, MachineCount)]);
        var ready = new PriorityQueue<int, (long Start, long Priority)>(
            Enumerable.Range(0, Count).Where(operation => waiting[operation] == 0).Select(operation => (operation, (starts[operation], priorities[operation]))));
        var order = new List<int>();
        while (ready.TryDequeue(out int operation, out _))
        {
            int machine = MachineOf(operation);
            if (machine != NoMachine && freeFrom[machine] > starts[operation])
            {
                ready.Enqueue(operation, (starts[operation] = freeFrom[machine], priorities[operation]));
                continue;
            }

            order.Add(operation);
            if (machine != NoMachine)
            {
                freeFrom[machine] = starts[operation] + Durations[operation];
            }

            foreach (int after in Backward.FixedBefore[operation].ToArray().Select(link => link.Operation).Where(after => --waiting[after] == 0))
            {
                foreach ((int before, long lag) in Forward.FixedBefore[after])
                {
                    starts[after] = Math.Max(starts[after], starts[before] + lag);
                }

                ready.Enqueue(after, (starts[after], priorities[after]));
            }
        }

        return [.. order];
    }

    /// <summary>The problem's variables at the earliest starts of the schedule, and its flags at their least values.</summary>
    public long[] ReadValues() => [.. problem.Lowest.Select((lowest, variable) => variable < Count ? Forward.Starts[variable] - offsets[variable] : lowest)];

    private static void SetLags(Span<(int Operation, long Lag)> links, int other, long lag)
    {
        foreach (ref (int Operation, long Lag) link in links)
        {
            link.Lag = link.Operation == other ? lag : link.Lag;
        }
    }

    private Grouped<Mode> ReadModes(IReadOnlyList<Machine> queues)
    {
        var modes = new GroupBuilder<Mode>();
        int[] ends = new int[Count];
        foreach ((int machine, Machine queue) in queues.Index())
        {
            foreach ((int place, Operation task) in queue.Tasks.Index())
            {
                (int start, int end) = (problem.Variables.NumberOf(task.Start.Variable), problem.Variables.NumberOf(task.End));
                if (start > ValueProblem.Anchor && end > ValueProblem.Anchor)
                {
                    // All modes of an operation share the offset and the end of the first.
                    (offsets[start], ends[start]) = ends[start] == 0 ? (problem.Scale(start, task.Start.Offset), end) : (offsets[start], ends[start]);
                    long duration = -problem.Scale(start, -task.Start.Offset - task.Duration) - offsets[start];
                    modes.Add(start, new Mode(machine, place, Math.Max(duration, 1), ends[start], -problem.Scale(start, -task.EndLag), task.Presence));
                }
            }
        }

        return modes.Build(Count);
    }

    private void ChooseLeastLoadedModes()
    {
        long[] loads = new long[MachineCount];
        foreach (int operation in Enumerable.Range(0, Count).Where(operation => !Modes[operation].IsEmpty).OrderBy(operation => Modes[operation].Length))
        {
            (int index, Mode mode) = Modes[operation].ToArray().Index().MinBy(entry => loads[entry.Item.Machine] + (4 * entry.Item.Duration));
            loads[mode.Machine] += mode.Duration;
            Choose(operation, index);
        }
    }
}
