using DlSmt.Theory.Numbers;

namespace DlSmt.Theory.Formulas;

/// <summary>
/// Hash-consed nodes in flat arrays. Every bucket chains from its newest node to its oldest,
/// so the newest nodes can be removed in constant time each. A bucket also has a bit for each hash in its chain,
/// which spares most new nodes a walk through memory.
/// </summary>
internal sealed class NodeTable
{
    private const int Unlisted = -1;

    // Node 0 is True; it is in no bucket, so 0 also ends a chain.
    private Node[] nodes = new Node[256];
    private Bucket[] buckets = new Bucket[256];
    private Formula[] operands = new Formula[256];
    private Rational[] constants = new Rational[64];
    private List<Point[]> pointSets = [];
    private List<long[]> weightSets = [];
    private int operandCount;
    private int constantCount;
    private int unlistedCount;

    public int Count { get; private set; } = 1;

    public int OperandCount => operandCount;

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

    public ReadOnlySpan<long> WeightsOf(int node) => weightSets[nodes[node].Constant];

    public NodeTable Clone()
    {
        var copy = (NodeTable)MemberwiseClone();
        static T[] Used<T>(T[] items, int count) => items[..Math.Min(items.Length, count + (count / 4) + 64)];
        (copy.nodes, copy.operands, copy.constants) = (Used(nodes, Count), Used(operands, operandCount), Used(constants, constantCount));
        (copy.buckets, copy.pointSets, copy.weightSets) = ([.. buckets], [.. pointSets], [.. weightSets]);
        return copy;
    }

    public Formula InternDistinct(Point[] points)
    {
        int hash = points.Aggregate((int)FormulaKind.Distinct, (mixed, point) => Mix(Mix(mixed, point.Variable.Index), point.Offset.GetHashCode()));
        for (int node = ChainFor(hash); node != 0; node = nodes[node].Next)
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
        for (int node = ChainFor(hash); node != 0; node = nodes[node].Next)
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
        for (int node = ChainFor(hash); node != 0; node = nodes[node].Next)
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

        for (int node = ChainFor(hash); node != 0; node = nodes[node].Next)
        {
            if (nodes[node].Hash == hash && nodes[node].Kind == kind && OperandsOf(node).SequenceEqual(inputs))
            {
                return Formula.OfNode(node);
            }
        }

        return AddGate(kind, inputs, hash, isListed: true);
    }

    public Formula InternCount(Formula[] inputs, long[] weights)
    {
        int hash = inputs.Aggregate(weights.Aggregate((int)FormulaKind.Count, (mixed, weight) => Mix(mixed, (int)weight)), (mixed, input) => Mix(mixed, input.Code));
        for (int node = ChainFor(hash); node != 0; node = nodes[node].Next)
        {
            if (nodes[node].Hash == hash && nodes[node].Kind == FormulaKind.Count && OperandsOf(node).SequenceEqual(inputs) && WeightsOf(node).SequenceEqual(weights))
            {
                return Formula.OfNode(node);
            }
        }

        Formula added = AddGate(FormulaKind.Count, inputs, hash, isListed: true);
        nodes[added.Node].Constant = weightSets.Count;
        weightSets.Add(weights);
        return added;
    }

    /// <summary>A gate that is not looked for, and will not be found.</summary>
    public Formula AppendGate(FormulaKind kind, ReadOnlySpan<Formula> inputs) => AddGate(kind, inputs, 0, isListed: false);

    /// <summary>Makes room in one step, which touches far less fresh memory than doubling.</summary>
    public void Reserve(int nodeCount, int inputCount)
    {
        if (nodeCount > nodes.Length)
        {
            Array.Resize(ref nodes, nodeCount);
        }

        if (inputCount > operands.Length)
        {
            Array.Resize(ref operands, inputCount);
        }
    }

    private Formula AddGate(FormulaKind kind, ReadOnlySpan<Formula> inputs, int hash, bool isListed)
    {
        if (operandCount + inputs.Length > operands.Length)
        {
            Array.Resize(ref operands, (operandCount + inputs.Length) * 2);
        }

        inputs.CopyTo(operands.AsSpan(operandCount));
        Formula added = Add(new Node { Kind = kind, First = operandCount, Second = inputs.Length, Hash = hash, Next = isListed ? 0 : Unlisted });
        operandCount += inputs.Length;
        return added;
    }

    public void Truncate(int count)
    {
        while (Count > count)
        {
            ref Node entry = ref nodes[--Count];
            if (entry.Next != Unlisted)
            {
                ref Bucket bucket = ref BucketOf(entry.Hash);
                bucket = new Bucket(entry.Next, entry.Next == 0 ? 0 : bucket.Filter);
            }

            unlistedCount -= entry.Next == Unlisted ? 1 : 0;
            if (entry.Kind >= FormulaKind.And)
            {
                operandCount = entry.First;
                if (entry.Kind == FormulaKind.Count)
                {
                    weightSets.RemoveAt(entry.Constant);
                }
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

    private static uint BitOf(int hash) => 1u << (hash >>> 27);

    private ref Bucket BucketOf(int hash) => ref buckets[hash & (buckets.Length - 1)];

    private int ChainFor(int hash) => BucketOf(hash) is var bucket && (bucket.Filter & BitOf(hash)) != 0 ? bucket.Newest : 0;

    private Formula Add(Node node)
    {
        if (Count == nodes.Length)
        {
            Array.Resize(ref nodes, Count * 2);
        }

        if (Count - unlistedCount >= 2 * buckets.Length)
        {
            buckets = new Bucket[buckets.Length * 4];
            for (int existing = 1; existing < Count; existing++)
            {
                Link(existing);
            }
        }

        nodes[Count] = node;
        unlistedCount += node.Next == Unlisted ? 1 : 0;
        Link(Count);
        return Formula.OfNode(Count++);
    }

    private void Link(int node)
    {
        ref Node entry = ref nodes[node];
        if (entry.Next != Unlisted)
        {
            ref Bucket bucket = ref BucketOf(entry.Hash);
            (entry.Next, bucket) = (bucket.Newest, new Bucket(node, bucket.Filter | BitOf(entry.Hash)));
        }
    }

    private readonly record struct Bucket(int Newest, uint Filter);

    // First and Second are the variables of an atom, or the start and count of a gate's operands. Constant also numbers a count's weights.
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
