namespace DlSmt.Search;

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
        Order = new int[order.Length];
        places = new int[order.Length];
        isDragged = new bool[order.Length];
        Load(order);
    }

    public int[] Order { get; }

    /// <summary>By how much the worst deadline is missed. At 0 or below, the forward starts are a solution.</summary>
    public long Lateness { get; private set; }

    public void Load(int[] order)
    {
        order.CopyTo(Order, 0);
        int[] last = [.. Enumerable.Repeat(ShopSide.None, order.Length)];
        for (int place = 0; place < order.Length; place++)
        {
            int operation = order[place];
            places[operation] = place;
            Link(shop.Forward, shop.Backward, last[shop.MachineOf[operation]], operation);
            Link(shop.Forward, shop.Backward, operation, ShopSide.None);
            last[shop.MachineOf[operation]] = operation;
        }

        Update(0, order.Length - 1);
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
