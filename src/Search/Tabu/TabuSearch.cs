using DlSmt.Cnf.Values;
using DlSmt.Theory.Collections;
using DlSmt.Theory.Engines;

namespace DlSmt.Search.Tabu;

/// <summary>
/// Looks for a schedule that meets every deadline by reordering the blocks of a critical path, in the neighbourhood of
/// Balas and Vazacopoulos, and by moving its operations to other machines that they may use. What a move did may not be undone for a while.
/// </summary>
internal sealed class TabuSearch
{
    // Short tenures suit square shops and long ones suit crowded machines, so each return to the best schedule draws anew.
    private const int LeastTenure = 2;
    private const int MostTenure = 9;

    // Iterations without progress, for each operation, before such a return.
    private const int Patience = 30;

    private readonly Shop shop;
    private readonly ShopSchedule schedule;
    private readonly Effort effort;
    private readonly Rng random;
    private readonly int[] bestOrder;
    private readonly int[] bestModes;

    // For each operation and each place in its machine, the iteration until which it may not be put before that operation.
    private readonly long[][] tabuUntil;
    private readonly long[] keepsModeUntil;
    private readonly long[] estimatedStarts;
    private Vec<int> block = new();
    private long iteration;
    private long lastProgress;
    private Move chosen;
    private int tenure = 6;
    private int ties;

    public TabuSearch(Shop shop, int[] order, Effort effort, Rng random)
    {
        (this.shop, this.effort, this.random) = (shop, effort, random);
        schedule = new ShopSchedule(shop, order);
        (bestOrder, bestModes, BestLateness) = (order, [.. shop.Chosen], schedule.Lateness);
        int mostLoad = shop.Modes.Items.Select(mode => mode.Place + 1).DefaultIfEmpty().Max();
        tabuUntil = [.. Enumerable.Range(0, shop.Count).Select(operation => new long[shop.Modes[operation].IsEmpty ? 0 : mostLoad])];
        (keepsModeUntil, estimatedStarts) = (new long[shop.Count], new long[mostLoad]);
    }

    public long BestLateness { get; private set; }

    /// <summary>Reads the shop while it holds the best schedule so far.</summary>
    public T WithBestSchedule<T>(Func<Shop, T> read)
    {
        (int[] order, int[] modes) = ([.. schedule.Order], [.. shop.Chosen]);
        Load(bestOrder, bestModes);
        T result = read(shop);
        Load(order, modes);
        return result;
    }

    /// <summary>True once a schedule meets every deadline.</summary>
    public bool Run(long steps)
    {
        for (long limit = effort.After(steps); BestLateness > 0 && effort.Steps < limit; effort.Spend(200 + (6 * bestOrder.Length)))
        {
            if (++iteration - lastProgress > (long)Patience * bestOrder.Length)
            {
                Load(bestOrder, bestModes);
                lastProgress = iteration;
                tenure = LeastTenure + random.Next(MostTenure - LeastTenure + 1);
            }

            ChooseMove();
            Apply(chosen);
            if (schedule.Lateness <= BestLateness)
            {
                lastProgress = schedule.Lateness < BestLateness ? iteration : lastProgress;
                BestLateness = schedule.Lateness;
                schedule.Order.CopyTo(bestOrder, 0);
                shop.Chosen.CopyTo(bestModes, 0);
            }
        }

        return BestLateness <= 0;
    }

    private void Load(int[] order, int[] modes)
    {
        for (int operation = 0; operation < modes.Length; operation++)
        {
            if (shop.Chosen[operation] != modes[operation])
            {
                shop.Choose(operation, modes[operation]);
            }
        }

        schedule.Load(order);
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
            for (int mode = 0; mode < shop.Modes[operation].Length; mode++)
            {
                ConsiderMode(operation, mode);
            }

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

        Offer(new Move(isForward, moved, target, estimate), isTabu);
    }

    /// <summary>Estimates the longest path through the operation at each place of another machine that is unlikely to close a cycle.</summary>
    private void ConsiderMode(int operation, int index)
    {
        Mode mode = shop.Modes[operation][index];
        if (mode.Machine == shop.MachineOf(operation))
        {
            return;
        }

        (ShopSide forward, ShopSide backward) = (shop.Forward, shop.Backward);
        (int before, int after) = (ShopSide.None, schedule.FirstOf(mode.Machine));
        while (before == ShopSide.None || forward.Starts[before] < forward.EndOf(operation))
        {
            effort.Add(10);
            if (after == ShopSide.None || forward.EndOf(after) > forward.FreeStarts[operation])
            {
                long estimate = Math.Max(forward.FreeStarts[operation], forward.EndOf(before)) + mode.Duration + Math.Max(backward.FreeStarts[operation], backward.EndOf(after));
                Offer(new Move(true, operation, before, estimate, index, after), keepsModeUntil[operation] > iteration);
            }

            if (after == ShopSide.None)
            {
                break;
            }

            (before, after) = (after, backward.MachineBefore[after]);
        }
    }

    private void Offer(Move move, bool isTabu)
    {
        // Tabu moves all rank last and equal, so one of them is taken at random when there is nothing else.
        long estimate = isTabu && move.Estimate >= BestLateness ? Gap.Unbounded : move.Estimate;
        ties = estimate < chosen.Estimate ? 1 : estimate == chosen.Estimate ? ties + 1 : ties;
        chosen = estimate <= chosen.Estimate && random.Next(ties) == 0 ? move with { Estimate = estimate } : chosen;
    }

    private void Apply(Move move)
    {
        if (move.Moved == ShopSide.None)
        {
            return;
        }

        long until = iteration + tenure + random.Next(tenure + 1);
        if (move.Mode >= 0)
        {
            keepsModeUntil[move.Moved] = until + tenure;
            effort.Add(25L * shop.Count);
            _ = schedule.TryReassign(move.Moved, move.Mode, move.Target, move.Next);
            return;
        }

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
        ref isForward ? ref tabuUntil[first][shop.PlaceInMachine(second)] : ref tabuUntil[second][shop.PlaceInMachine(first)];

    /// <summary>Puts Moved behind Target. With a mode, that is on the mode's machine, and before Next.</summary>
    private readonly record struct Move(bool IsForward, int Moved, int Target, long Estimate, int Mode = -1, int Next = ShopSide.None);
}
