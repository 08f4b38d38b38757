using DlSmt.Cnf;
using DlSmt.Theory;

namespace DlSmt.Solving;

/// <summary>
/// Groups constraints into parts that share no variable. The zero variables do not connect parts: every model has
/// them at 0, so the parts' models agree on them.
/// </summary>
internal sealed class Partition
{
    private readonly FormulaStore store;
    private readonly Remainder constraints;
    private readonly List<Formula> nodes;

    // A union-find forest on variables, and for each node one variable under it.
    private readonly int[] parents;
    private readonly int[] witnesses;

    /// <param name="store">The store of the constraints.</param>
    /// <param name="constraints">What is to be grouped; no constant is among them.</param>
    /// <param name="separate">If false, everything is one part.</param>
    public Partition(FormulaStore store, Remainder constraints, bool separate)
    {
        (this.store, this.constraints) = (store, constraints);
        nodes = store.Reachable(constraints.Conjuncts);
        parents = separate ? [.. Enumerable.Range(0, store.VariableCount)] : new int[store.VariableCount];
        witnesses = new int[store.NodeCount];
        nodes.ForEach(node => witnesses[node.Node] = Connect(node));
        constraints.Summaries.ForEach(summary => Connect(summary.Pair));

        int[] sizes = new int[store.VariableCount];
        nodes.ForEach(node => sizes[Find(witnesses[node.Node])]++);
        Count = sizes.Count(size => size > 0);
        LargestShare = (double)sizes.Max() / Math.Max(nodes.Count, 1);
    }

    /// <summary>The number of parts with a conjunct in them.</summary>
    public int Count { get; }

    /// <summary>The fraction of all nodes that is in the largest part.</summary>
    public double LargestShare { get; }

    /// <summary>Copies each part into a store of its own, so that its engine pays for its size only. Smallest first.</summary>
    public List<Part> Copy(Budget budget)
    {
        var parts = new Part?[store.VariableCount];
        Part PartOf(int variable) => parts[Find(variable)] ??= new Part(store);
        var copies = new Formula[store.NodeCount];
        foreach (Formula node in nodes)
        {
            budget.Spend(4);
            copies[node.Node] = PartOf(witnesses[node.Node]).Copy(node, copies);
        }

        constraints.Conjuncts.ForEach(conjunct => PartOf(witnesses[conjunct.Node]).Assert(copies[conjunct.Node].NegatedIf(conjunct.IsNegated)));
        constraints.Summaries.ForEach(summary => PartOf(summary.Left).Assert(summary));
        return [.. parts.OfType<Part>().OrderBy(part => part.Size)];
    }

    private int Connect(Formula node)
    {
        ReadOnlySpan<Formula> operands = store.OperandsOf(node);
        if (operands.IsEmpty)
        {
            return Connect(PairReader.VariablesOf(store, node));
        }

        int root = Find(witnesses[operands[0].Node]);
        foreach (Formula operand in operands)
        {
            parents[Find(witnesses[operand.Node])] = root;
        }

        return root;
    }

    private int Connect((int Left, int Right) pair)
    {
        (int earlier, int later) = (Math.Min(pair.Left, pair.Right), Math.Max(pair.Left, pair.Right));
        if (!new Variable(earlier).IsZero)
        {
            parents[Find(later)] = Find(earlier);
        }

        return later;
    }

    private int Find(int variable)
    {
        while (parents[variable] != variable)
        {
            variable = parents[variable] = parents[parents[variable]];
        }

        return variable;
    }
}
