using DlSmt.Theory.Formulas;

namespace DlSmt.Solver.Terms;

/// <summary>
/// Writes a count as a reduced decision diagram, on which unit propagation finds every literal that the count forces.
/// A node says that the summands from some level on fit in some room, and serves the whole interval of rooms that mean the same.
/// </summary>
internal sealed class CountDiagram
{
    private readonly FormulaStore store;
    private readonly Step[][] summands;
    private readonly long[] mostFrom;
    private readonly List<Node>?[] levels;
    private readonly List<Formula> conjuncts = [];

    private CountDiagram(FormulaStore store, Step[][] summands)
    {
        (this.store, this.summands) = (store, summands);
        (mostFrom, levels) = (new long[summands.Length + 1], new List<Node>[summands.Length]);
        for (int level = summands.Length - 1; level >= 0; level--)
        {
            mostFrom[level] = mostFrom[level + 1] + summands[level][^1].Weight;
        }
    }

    /// <summary>Null, with nothing built, if it would take more gates than allowed.</summary>
    public static Formula? Build(FormulaStore store, Count count, long mostGates)
    {
        StoreMark mark = store.Mark();
        var diagram = new CountDiagram(store, count.Summands);
        var pending = new Stack<(int Level, long Room)>();
        Node root;
        while (!diagram.TryFind(0, count.Limit, pending, out root))
        {
            while (pending.TryPeek(out (int Level, long Room) top))
            {
                if (diagram.TryAdd(top.Level, top.Room, pending) && (mostGates -= count.Summands[pending.Pop().Level].Length + 1) < 0)
                {
                    store.Rollback(mark);
                    return null;
                }
            }
        }

        return root.Formula;
    }

    /// <summary>False if a child must be built first.</summary>
    private bool TryAdd(int level, long room, Stack<(int, long)> pending)
    {
        if (!TryFind(level + 1, room, pending, out Node node))
        {
            return false;
        }

        conjuncts.Clear();
        conjuncts.Add(node.Formula);
        foreach (Step step in summands[level])
        {
            if (!TryFind(level + 1, room - step.Weight, pending, out Node child))
            {
                return false;
            }

            conjuncts.Add(child.Formula == node.Formula ? Formula.True : store.Implies(step.Reached, child.Formula));
            node = node with { Least = Math.Max(node.Least, child.Least + step.Weight), Most = Math.Min(node.Most, child.Most + step.Weight) };
        }

        List<Node> nodes = levels[level] ??= [];
        nodes.Insert(PlaceOf(nodes, room), node with { Formula = store.And([.. conjuncts]) });
        return true;
    }

    /// <summary>Gives the node if it is at hand, and otherwise puts it on the stack.</summary>
    private bool TryFind(int level, long room, Stack<(int, long)> pending, out Node node)
    {
        const long Endless = 1L << 62;
        node = room < 0 ? new Node(-Endless, -1, Formula.False)
            : room >= mostFrom[level] ? new Node(mostFrom[level], Endless, Formula.True)
            : levels[level] is { } nodes && PlaceOf(nodes, room) is var place && place < nodes.Count ? nodes[place]
            : new Node(Endless, Endless, default);
        if (node.Least > room)
        {
            pending.Push((level, room));
        }

        return node.Least <= room;
    }

    /// <summary>The first node that does not end below the room.</summary>
    private static int PlaceOf(List<Node> nodes, long room)
    {
        int low = 0;
        for (int high = nodes.Count; low < high;)
        {
            int middle = (low + high) / 2;
            (low, high) = nodes[middle].Most < room ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    private readonly record struct Node(long Least, long Most, Formula Formula);
}
