using DlSmt.Theory.Collections;

namespace DlSmt.Search.Tabu;

/// <summary>An order of the operations on every machine, kept as one topological order, with the times that follow from it.</summary>
internal sealed class ShopSchedule
{
    private readonly Shop shop;
    private readonly int[] places;
    private readonly bool[] isDragged;
    private Vec<int> dragged = new();

    public ShopSchedule(Shop shop, int[] order)
    {
        this.shop = shop;
        (Order, FirstOn) = (new int[order.Length], new int[shop.MachineCount]);
        places = new int[order.Length];
        isDragged = new bool[order.Length];
        Load(order);
    }

    public int[] Order { get; }

    /// <summary>The first operation of each machine, as the last load left it. Moves may since have put others before it.</summary>
    private int[] FirstOn { get; }

    /// <summary>By how much the worst deadline is missed. At 0 or below, the forward starts are a solution.</summary>
    public long Lateness { get; private set; }

    public void Load(int[] order)
    {
        order.CopyTo(Order, 0);
        Array.Fill(FirstOn, ShopSide.None);
        int[] last = [.. FirstOn];
        for (int place = 0; place < order.Length; place++)
        {
            int operation = order[place];
            places[operation] = place;
            int machine = shop.MachineOf(operation);
            Link(shop.Forward, shop.Backward, machine == Shop.NoMachine ? ShopSide.None : last[machine], operation);
            Link(shop.Forward, shop.Backward, operation, ShopSide.None);
            if (machine != Shop.NoMachine)
            {
                (FirstOn[machine], last[machine]) = (last[machine] == ShopSide.None ? operation : FirstOn[machine], operation);
            }
        }

        Update(0, order.Length - 1);
    }

    /// <summary>None if the machine is idle.</summary>
    public int FirstOf(int machine)
    {
        int first = FirstOn[machine];
        while (first != ShopSide.None && shop.Forward.MachineBefore[first] != ShopSide.None)
        {
            first = shop.Forward.MachineBefore[first];
        }

        return first;
    }

    /// <summary>Gives an operation another mode, between two neighbours on that mode's machine. False if that makes a cycle.</summary>
    public bool TryReassign(int operation, int mode, int before, int after)
    {
        (ShopSide forward, ShopSide backward) = (shop.Forward, shop.Backward);
        Link(forward, backward, forward.MachineBefore[operation], backward.MachineBefore[operation]);
        Link(forward, backward, before, operation);
        Link(forward, backward, operation, after);
        int[]? order = SortAsLinked();
        if (order is not null)
        {
            shop.Choose(operation, mode);
        }

        Load(order ?? Order);
        return order is not null;
    }

    /// <summary>Moves an operation to just behind a later one of its machine, as seen from one side. False if that makes a cycle.</summary>
    public bool TryMove(bool isForward, int moved, int target)
    {
        (ShopSide side, ShopSide other, int direction) = isForward ? (shop.Forward, shop.Backward, 1) : (shop.Backward, shop.Forward, -1);
        (int start, int end) = (places[moved], places[target]);
        int successor = other.MachineBefore[moved];
        MarkDragged(side, moved, successor, end, direction);
        bool isAcyclic = !isDragged[target];
        if (isAcyclic)
        {
            Reorder(start, end, direction);
            Link(side, other, side.MachineBefore[moved], successor);
            Link(side, other, moved, other.MachineBefore[target]);
            Link(side, other, target, moved);
            Update(Math.Min(start, end), Math.Max(start, end));
        }

        foreach (int operation in dragged)
        {
            isDragged[operation] = false;
        }

        return isAcyclic;
    }

    private static void Link(ShopSide side, ShopSide other, int before, int after)
    {
        if (after != ShopSide.None)
        {
            side.MachineBefore[after] = before;
        }

        if (before != ShopSide.None)
        {
            other.MachineBefore[before] = after;
        }
    }

    private int[]? SortAsLinked()
    {
        (int[] order, int[] waiting, int count) = (new int[Order.Length], new int[Order.Length], 0);
        void Release(int operation)
        {
            if (operation != ShopSide.None && --waiting[operation] == 0)
            {
                order[count++] = operation;
            }
        }

        foreach (int operation in Order)
        {
            waiting[operation] = 1 + shop.Forward.FixedBefore[operation].Length + (shop.Forward.MachineBefore[operation] == ShopSide.None ? 0 : 1);
            Release(operation);
        }

        for (int next = 0; next < count; next++)
        {
            Release(shop.Backward.MachineBefore[order[next]]);
            foreach ((int after, _) in shop.Backward.FixedBefore[order[next]])
            {
                Release(after);
            }
        }

        return count == order.Length ? order : null;
    }

    /// <summary>Marks what must still follow the moved operation, up to the target's place.</summary>
    private void MarkDragged(ShopSide side, int moved, int successor, int end, int direction)
    {
        dragged.Clear();
        for (int place = places[moved]; place != end + direction; place += direction)
        {
            int operation = Order[place];
            bool follows = operation == moved || (operation != successor && side.MachineBefore[operation] is var before and not ShopSide.None && isDragged[before]);
            foreach ((int fixedBefore, _) in side.FixedBefore[operation])
            {
                follows |= isDragged.At(fixedBefore);
            }

            if (follows)
            {
                isDragged[operation] = true;
                dragged.Add(operation);
            }
        }
    }

    private void Reorder(int start, int end, int direction)
    {
        int next = start;
        for (int place = start; place != end + direction; place += direction)
        {
            if (!isDragged[Order[place]])
            {
                places[Order[next] = Order[place]] = next;
                next += direction;
            }
        }

        foreach (int operation in dragged)
        {
            places[Order[next] = operation] = next;
            next += direction;
        }
    }

    private void Update(int firstChanged, int lastChanged)
    {
        shop.Forward.Update(Order, firstChanged, 1);
        shop.Backward.Update(Order, lastChanged, -1);
        (long[] heads, long[] durations, long[] tails) = (shop.Forward.Starts, shop.Durations, shop.Backward.Starts);
        long lateness = long.MinValue;
        for (int operation = 0; operation < heads.Length; operation++)
        {
            lateness = Math.Max(lateness, heads[operation] + durations.At(operation) + tails.At(operation));
        }

        Lateness = lateness;
    }
}
