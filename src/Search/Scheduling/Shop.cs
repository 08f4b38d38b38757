namespace DlSmt.Search;

/// <summary>
/// A value problem read as a job shop: acyclic precedences, a window for every operation, and disjoint machines.
/// Each duration is the longest that any pair demands, so a schedule of the shop always solves the problem.
/// </summary>
internal sealed class Shop
{
    private const int MaxMachineLoad = 1000;

    private Shop(ValueProblem problem)
    {
        int count = problem.VariableCount;
        Durations = new long[count];
        MachineOf = [.. Enumerable.Range(0, count)];
        foreach (Gap gap in problem.Clauses.Items.Where(gap => gap.IsOutside))
        {
            Durations[gap.Right] = Math.Max(Durations[gap.Right], gap.High + 1);
            Durations[gap.Left] = Math.Max(Durations[gap.Left], 1 - gap.Low);
            MachineOf[FindMachine(gap.Left)] = FindMachine(gap.Right);
        }

        Loads = new int[count];
        PlaceInMachine = new int[count];
        for (int operation = 0; operation < count; operation++)
        {
            MachineOf[operation] = FindMachine(operation);
            PlaceInMachine[operation] = Loads[MachineOf[operation]]++;
        }

        var forward = new GroupBuilder<(int, long)>();
        var backward = new GroupBuilder<(int, long)>();
        foreach (Gap gap in problem.Clauses.Items.Where(gap => !gap.IsOutside).SelectMany(gap => new[] { gap, gap.Reversed }).Where(gap => Gap.IsFinite(gap.Low)))
        {
            forward.Add(gap.Left, (gap.Right, gap.Low));
            backward.Add(gap.Right, (gap.Left, gap.Low + Durations[gap.Left] - Durations[gap.Right]));
        }

        Forward = new ShopSide(forward.Build(count), problem.Lowest, Durations);
        Backward = new ShopSide(backward.Build(count), [.. problem.Highest.Select((latest, operation) => -latest - Durations[operation])], Durations);
    }

    public long[] Durations { get; }

    /// <summary>A machine is named after one of its operations. An operation that needs none has one to itself.</summary>
    public int[] MachineOf { get; }

    public int[] Loads { get; }

    public int[] PlaceInMachine { get; }

    public ShopSide Forward { get; }

    public ShopSide Backward { get; }

    public static Shop? Recognise(ValueProblem problem)
    {
        Gap[] gaps = problem.Clauses.Items;
        if (gaps.Length != problem.ClauseCount || !problem.IsBounded
            || Array.Exists(gaps, gap => gap.Left == problem.Anchor || gap.Right == problem.Anchor || (gap.IsOutside && (gap.Low > 1 || gap.High < -1))))
        {
            return null;
        }

        // Machines must be close to cliques, or sequencing all of their operations would ask far more than the problem does.
        var shop = new Shop(problem);
        long pairs = shop.Loads.Sum(load => load * (load - 1L) / 2);
        long disjunctions = gaps.Count(gap => gap.IsOutside);
        return pairs > 0 && 4 * disjunctions >= 3 * pairs && disjunctions <= pairs && shop.Loads.Max() <= MaxMachineLoad ? shop : null;
    }

    /// <summary>The operations in an order that respects the precedences and otherwise the priorities; null if they are cyclic.</summary>
    public int[]? SortBy(long[] priorities)
    {
        int[] waiting = [.. Enumerable.Range(0, priorities.Length).Select(operation => Forward.FixedBefore[operation].Length)];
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

    private int FindMachine(int operation)
    {
        while (MachineOf[operation] != operation)
        {
            operation = MachineOf[operation] = MachineOf[MachineOf[operation]];
        }

        return operation;
    }
}
