using DlSmt.Cnf.Differences;

namespace DlSmt.Cnf.Treewidth;

internal enum NiceKind : byte
{
    Leaf,
    Introduce,
    Forget,
    Join,
}

/// <summary>A node with its sorted bag. Vertex is the one that a leaf holds, or that is introduced or forgotten.</summary>
internal readonly record struct NiceNode(NiceKind Kind, int[] Bag, int Vertex = -1, int Child = -1, int OtherChild = -1);

/// <summary>A decomposition of the same width in which each node changes its bag by one vertex, or joins two equal bags.</summary>
internal sealed class NiceDecomposition
{
    private readonly Meter meter;
    private long entries;

    /// <summary>The graph must have a vertex.</summary>
    public NiceDecomposition(TreeDecomposition tree, Meter meter)
    {
        this.meter = meter;
        int?[] gathered = new int?[tree.Bags.Count];
        for (int i = 0; i < tree.Bags.Count; i++)
        {
            int[] bag = tree.Bags[i];
            int parent = tree.Parents[i];
            int[] shared = parent < 0 ? [] : Array.FindAll(bag, vertex => Array.BinarySearch(tree.Bags[parent], vertex) >= 0);
            int own = bag.Except(shared).First();
            int node = Reshape(Reshape(gathered[i] ?? Add(new NiceNode(NiceKind.Leaf, [own], own)), bag), shared);
            if (parent >= 0)
            {
                gathered[parent] = gathered[parent] is { } sibling ? Join(sibling, node) : node;
            }
        }
    }

    /// <summary>Children first. The last is the root, and its bag is empty.</summary>
    public List<NiceNode> Nodes { get; } = [];

    private int Join(int left, int right)
    {
        int[] bag = [.. Nodes[left].Bag.Union(Nodes[right].Bag).Order()];
        return Add(new NiceNode(NiceKind.Join, bag, Child: Reshape(left, bag), OtherChild: Reshape(right, bag)));
    }

    private int Reshape(int node, int[] bag)
    {
        foreach (int vertex in Nodes[node].Bag.Except(bag))
        {
            node = Add(new NiceNode(NiceKind.Forget, Array.FindAll(Nodes[node].Bag, other => other != vertex), vertex, node));
        }

        foreach (int vertex in bag.Except(Nodes[node].Bag))
        {
            node = Add(new NiceNode(NiceKind.Introduce, [.. Nodes[node].Bag.Append(vertex).Order()], vertex, node));
        }

        return node;
    }

    private int Add(NiceNode node)
    {
        meter.Spend(200 + (50L * node.Bag.Length));
        meter.Hold(sizeof(int) * (entries += node.Bag.Length));
        Nodes.Add(node);
        return Nodes.Count - 1;
    }
}
