using System.Runtime.CompilerServices;
using DlSmt.Theory.Numbers;

namespace DlSmt.Frontend.Syntax;

/// <summary>One s-expression, flat and in prefix order. The reader reuses one tree for every command.</summary>
internal sealed class Tree
{
    private readonly List<Rational> numbers = [];
    private Node[] nodes;

    public Tree(int capacity = 256) => nodes = new Node[capacity];

    public int Count { get; private set; }

    public ref Node this[int index] => ref nodes[index];

    /// <summary>The index of the first node after this one and its descendants.</summary>
    public int After(int index) => nodes[index].Kind == NodeKind.List ? nodes[index].Value : index + 1;

    public Rational NumberAt(int index) => nodes[index].Kind == NodeKind.SmallNumeral ? nodes[index].Value : numbers[nodes[index].Value];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Node node)
    {
        if (Count == nodes.Length)
        {
            Grow();
        }

        nodes[Count++] = node;
    }

    public void AddNumber(NodeKind kind, Rational number, int offset)
    {
        Add(new Node(kind, numbers.Count, offset));
        numbers.Add(number);
    }

    public void Clear()
    {
        Count = 0;
        numbers.Clear();
    }

    /// <summary>The subtree at an index, as a tree of its own.</summary>
    public Tree Copy(int root)
    {
        var copy = new Tree(After(root) - root);
        for (int index = root; index < After(root); index++)
        {
            Node node = nodes[index];
            if (node.Kind is NodeKind.Numeral or NodeKind.Decimal)
            {
                copy.AddNumber(node.Kind, NumberAt(index), node.Offset);
            }
            else
            {
                copy.Add(node.Kind == NodeKind.List ? new Node(NodeKind.List, node.Value - root, node.Offset) : node);
            }
        }

        return copy;
    }

    private void Grow()
    {
        if (Count == Node.MaxValue)
        {
            throw new UnreadableInputException("a command passes the limit of 268 million tokens");
        }

        Node[] wider = GC.AllocateUninitializedArray<Node>(Math.Min(Node.MaxValue, Count * 4));
        nodes.CopyTo(wider, 0);
        nodes = wider;
    }
}
