using DlSmt.Theory.Numbers;

namespace DlSmt.Theory.Formulas;

/// <summary>
/// Hash-consed nodes in flat arrays. Every bucket chains from its newest node to its oldest,
/// so the newest nodes can be removed in constant time each.
/// </summary>
internal sealed class NodeTable
{
    // Node 0 is True; it is in no bucket, so 0 also ends a chain.
    private Node[] nodes = new Node[256];
    private int[] buckets = new int[256];
    private Formula[] operands = new Formula[256];
    private Rational[] constants = new Rational[64];
    private List<Point[]> pointSets = [];
    private int operandCount;
    private int constantCount;

    public int Count { get; private set; } = 1;

    public bool HasDistinct => pointSets.Count > 0;

    public FormulaKind KindOf(int node) => nodes[node].Kind;

    public Variable VariableOf(int node) => new(nodes[node].First);

    public Atom AtomOf(int node)
    {
        ref Node entry = ref nodes[node];
        return new Atom(new Variable(entry.First), new Variable(entry.Second), constants[entry.Constant]);
    }

    public ReadOnlySpan<Formula> OperandsOf(int node)
    {
        ref Node entry = ref nodes[node];
        return entry.Kind >= FormulaKind.And ? operands.AsSpan(entry.First, entry.Second) : default;
    }

    public ReadOnlySpan<Point> PointsOf(int node) => pointSets[nodes[node].First];

    public NodeTable Clone()
    {
        var copy = (NodeTable)MemberwiseClone();
        (copy.nodes, copy.buckets, copy.operands, copy.constants, copy.pointSets) = ([.. nodes], [.. buckets], [.. operands], [.. constants], [.. pointSets]);
        return copy;
    }

    public Formula InternDistinct(Point[] points)
    {
        int hash = points.Aggregate((int)FormulaKind.Distinct, (mixed, point) => Mix(Mix(mixed, point.Variable.Index), point.Offset.GetHashCode()));
        for (int node = Bucket(hash); node != 0; node = nodes[node].Next)
        {
            if (nodes[node].Hash == hash && nodes[node].Kind == FormulaKind.Distinct && PointsOf(node).SequenceEqual(points))
            {
                return Formula.OfNode(node);
            }
        }

        Formula added = Add(new Node { Kind = FormulaKind.Distinct, First = pointSets.Count, Hash = hash });
        pointSets.Add(points);
        return added;
    }

    public Formula InternBoolean(Variable variable)
    {
        int hash = Mix((int)FormulaKind.Boolean, variable.Index);
        for (int node = Bucket(hash); node != 0; node = nodes[node].Next)
        {
            if (nodes[node].Kind == FormulaKind.Boolean && nodes[node].First == variable.Index)
            {
                return Formula.OfNode(node);
            }
        }

        return Add(new Node { Kind = FormulaKind.Boolean, First = variable.Index, Hash = hash });
    }

    public Formula InternAtom(FormulaKind kind, Variable left, Variable right, Rational constant)
    {
        int hash = Mix(Mix(Mix((int)kind, left.Index), right.Index), constant.GetHashCode());
        for (int node = Bucket(hash); node != 0; node = nodes[node].Next)
        {
            ref Node entry = ref nodes[node];
            if (entry.Hash == hash && entry.Kind == kind && entry.First == left.Index && entry.Second == right.Index
                && constants[entry.Constant] == constant)
            {
                return Formula.OfNode(node);
            }
        }

        if (constantCount == constants.Length)
        {
            Array.Resize(ref constants, constantCount * 2);
        }

        constants[constantCount] = constant;
        Formula added = Add(new Node { Kind = kind, First = left.Index, Second = right.Index, Constant = constantCount, Hash = hash });
        constantCount++;
        return added;
    }

    public Formula InternGate(FormulaKind kind, ReadOnlySpan<Formula> inputs)
    {
        int hash = (int)kind;
        foreach (Formula input in inputs)
        {
            hash = Mix(hash, input.Code);
        }

        for (int node = Bucket(hash); node != 0; node = nodes[node].Next)
        {
            if (nodes[node].Hash == hash && nodes[node].Kind == kind && OperandsOf(node).SequenceEqual(inputs))
            {
                return Formula.OfNode(node);
            }
        }

        if (operandCount + inputs.Length > operands.Length)
        {
            Array.Resize(ref operands, (operandCount + inputs.Length) * 2);
        }

        inputs.CopyTo(operands.AsSpan(operandCount));
        Formula added = Add(new Node { Kind = kind, First = operandCount, Second = inputs.Length, Hash = hash });
        operandCount += inputs.Length;
        return added;
    }

    public void Truncate(int count)
    {
        while (Count > count)
        {
            ref Node entry = ref nodes[--Count];
            Bucket(entry.Hash) = entry.Next;
            if (entry.Kind >= FormulaKind.And)
            {
                operandCount = entry.First;
            }
            else if (entry.Kind == FormulaKind.Distinct)
            {
                pointSets.RemoveRange(entry.First, pointSets.Count - entry.First);
            }
            else if (entry.Kind != FormulaKind.Boolean)
            {
                constantCount = entry.Constant;
            }
        }
    }

    private static int Mix(int hash, int value) => (int)((((ulong)(uint)hash << 32 | (uint)value) * 0x9E3779B97F4A7C15UL) >> 32) ^ hash;

    private ref int Bucket(int hash) => ref buckets[hash & (buckets.Length - 1)];

    private Formula Add(Node node)
    {
        if (Count == nodes.Length)
        {
            int[] wider = new int[Count * 2];
            Array.Resize(ref nodes, Count * 2);
            buckets = wider;
            for (int existing = 1; existing < Count; existing++)
            {
                Link(existing);
            }
        }

        nodes[Count] = node;
        Link(Count);
        return Formula.OfNode(Count++);
    }

    private void Link(int node)
    {
        ref int head = ref Bucket(nodes[node].Hash);
        nodes[node].Next = head;
        head = node;
    }

    // First and Second are the variables of an atom, or the start and count of a gate's operands.
    private struct Node
    {
        public int First;
        public int Second;
        public int Constant;
        public int Hash;
        public int Next;
        public FormulaKind Kind;
    }
}
