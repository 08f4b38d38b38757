using DlSmt.Theory;

namespace DlSmt.Search;

/// <summary>
/// Looks for a schedule that meets every deadline by reordering the blocks of a critical path, in the neighbourhood of
/// Balas and Vazacopoulos. A pair of operations that was just swapped may not be swapped back for a while.
/// </summary>
internal sealed class TabuSearch : ILocalSearch
{
    // Short tenures suit square shops and long ones suit crowded machines, so each return to the best schedule draws anew.
    private const int LeastTenure = 2;
    private const int MostTenure = 9;

    // Iterations without progress, for each operation, before such a return.
    private const int Patience = 30;

    private readonly ValueProblem problem;
    private readonly Shop shop;
    private readonly ShopSchedule schedule;
    private readonly Effort effort;
    private readonly Rng random;
    private readonly int[] bestOrder;

    // For each operation and each place in its machine, the iteration until which it may not be put before that operation.
    private readonly long[][] tabuUntil;
    private readonly long[] estimatedStarts;
    private Vec<int> block = new();
    private long bestLateness;
    private long iteration;
    private long lastProgress;
    private Move chosen;
    private int tenure = 6;
    private int ties;

    private TabuSearch(ValueProblem problem, Shop shop, int[] order, Effort effort, Rng random)
    {
        (this.problem, this.shop, this.effort, this.random) = (problem, shop, effort, random);
        schedule = new ShopSchedule(shop, order);
        (bestOrder, bestLateness) = (order, schedule.Lateness);
        tabuUntil = [.. shop.MachineOf.Select(machine => new long[shop.Loads[machine]])];
        estimatedStarts = new long[shop.Loads.Max()];
    }

    /// <summary>Null if the problem is not a job shop. The search starts from the hint's order, if there is one.</summary>
    public static TabuSearch? For(ValueProblem problem, Model? hint, Effort effort, Rng random)
    {
        long[] priorities = hint is null ? [.. problem.Lowest.Zip(problem.Highest, (low, high) => low + high)] : problem.ValuesNear(hint);
        return Shop.Recognise(problem) is { } shop && shop.SortBy(priorities) is { } order ? new TabuSearch(problem, shop, order, effort, random) : null;
    }

    public long BestCost => bestLateness;

    public Model BestModel()
    {
        int[] current = [.. schedule.Order];
        schedule.Load(bestOrder);
        Model best = problem.ToModel(shop.Forward.Starts);
        schedule.Load(current);
        return best;
    }

    public Outcome? Run(long steps)
    {
        for (long limit = effort.After(steps); bestLateness > 0 && effort.Steps < limit; effort.Spend(200 + (6 * bestOrder.Length)))
        {
            if (++iteration - lastProgress > (long)Patience * bestOrder.Length)
            {
                schedule.Load(bestOrder);
                lastProgress = iteration;
                tenure = LeastTenure + random.Next(MostTenure - LeastTenure + 1);
            }

            ChooseMove();
            Apply(chosen);
            if (schedule.Lateness <= bestLateness)
            {
                lastProgress = schedule.Lateness < bestLateness ? iteration : lastProgress;
                bestLateness = schedule.Lateness;
                schedule.Order.CopyTo(bestOrder, 0);
            }
        }

        return bestLateness <= 0 ? Outcome.Sat(BestModel()) : null;
    }

    /// <summary>Walks one critical path backwards, and considers each run of operations on one machine.</summary>
    private void ChooseMove()
    {
        (chosen, ties) = (new Move(true, ShopSide.None, ShopSide.None, long.MaxValue), 0);
        ShopSide forward = shop.Forward;
        block.Clear();
        for (int operation = LastCriticalOperation(); operation != ShopSide.None;)
        {
            block.Add(operation);
            int before = forward.MachineBefore[operation];
            long start = forward.Starts[operation];
            if (forward.EndOf(before) < start || (forward.FreeStarts[operation] == start && random.Next(2) == 0))
            {
                ConsiderBlock(isForward: false);
                block.Span.Reverse();
                ConsiderBlock(isForward: true);
                block.Clear();
                before = ShopSide.None;
                foreach ((int fixedBefore, long lag) in forward.FixedBefore[operation])
                {
                    before = forward.Starts[fixedBefore] + lag == start && (before == ShopSide.None || random.Next(2) == 0) ? fixedBefore : before;
                }
            }

            operation = before;
        }
    }

    private int LastCriticalOperation()
    {
        int place = schedule.Order.Length - 1;
        while (shop.Forward.EndOf(schedule.Order[place]) + shop.Backward.Starts[schedule.Order[place]] != schedule.Lateness)
        {
            place--;
        }

        return schedule.Order[place];
    }

    /// <summary>Only a move that changes the first or the last operation of a block can shorten the path.</summary>
    private void ConsiderBlock(bool isForward)
    {
        for (int index = 0; index < block.Count - (isForward ? 1 : 2); index++)
        {
            Consider(isForward, block.Span[index..]);
        }

        for (int length = 3; length < block.Count; length++)
        {
            Consider(isForward, block.Span[..length]);
        }
    }

    /// <summary>Estimates the longest path through a run of operations once its first is moved behind its last.</summary>
    private void Consider(bool isForward, ReadOnlySpan<int> run)
    {
        (ShopSide side, ShopSide other) = isForward ? (shop.Forward, shop.Backward) : (shop.Backward, shop.Forward);
        (int moved, int target) = (run[0], run[^1]);
        if (run.Length > 2 && other.FreeStarts[moved] > other.EndOf(target))
        {
            return;
        }

        effort.Add(8 * run.Length);
        bool isTabu = false;
        long time = side.EndOf(side.MachineBefore[moved]);
        for (int index = 1; index < run.Length; index++)
        {
            estimatedStarts[index] = Math.Max(time, side.FreeStarts.At(run[index]));
            time = estimatedStarts[index] + shop.Durations.At(run[index]);
            isTabu |= TabuUntil(isForward, run[index], moved) > iteration;
        }

        long rest = Math.Max(other.EndOf(other.MachineBefore[target]), other.FreeStarts[moved]) + shop.Durations[moved];
        long estimate = Math.Max(time, side.FreeStarts[moved]) + rest;
        for (int index = run.Length - 1; index > 0; index--)
        {
            rest = Math.Max(rest, other.FreeStarts.At(run[index])) + shop.Durations.At(run[index]);
            estimate = Math.Max(estimate, estimatedStarts[index] + rest);
        }

        // Tabu moves all rank last and equal, so one of them is taken at random when there is nothing else.
        estimate = isTabu && estimate >= bestLateness ? Gap.Unbounded : estimate;
        ties = estimate < chosen.Estimate ? 1 : estimate == chosen.Estimate ? ties + 1 : ties;
        chosen = estimate <= chosen.Estimate && random.Next(ties) == 0 ? new Move(isForward, moved, target, estimate) : chosen;
    }

    private void Apply(Move move)
    {
        if (move.Moved == ShopSide.None)
        {
            return;
        }

        long until = iteration + tenure + random.Next(tenure + 1);
        int[] after = (move.IsForward ? shop.Backward : shop.Forward).MachineBefore;
        int passed = move.Moved;
        do
        {
            passed = after[passed];
            TabuUntil(move.IsForward, move.Moved, passed) = until;
        }
        while (passed != move.Target);

        if (!schedule.TryMove(move.IsForward, move.Moved, move.Target))
        {
            TabuUntil(move.IsForward, move.Target, move.Moved) = until;
        }
    }

    private ref long TabuUntil(bool isForward, int first, int second) =>
        ref isForward ? ref tabuUntil[first][shop.PlaceInMachine[second]] : ref tabuUntil[second][shop.PlaceInMachine[first]];

    private readonly record struct Move(bool IsForward, int Moved, int Target, long Estimate);
}
