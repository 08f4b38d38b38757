using DlSmt.Cnf.Differences;
using DlSmt.Cnf.Simplification;
using DlSmt.Theory.Collections;
using DlSmt.Theory.Formulas;

namespace DlSmt.Cnf.Structures;

/// <summary>
/// Groups facts into parts that share no variable. The zero variables do not connect parts: every model has them at 0, so
/// the parts' models agree on them. Each part's search pays for the size of the store, so small components share a part.
/// </summary>
internal sealed class Partition
{
    // The parts times the nodes of the store stay below this.
    private const long MostNodeCopies = 1_000_000;
    private const int NoPart = -1;

    private readonly int[] partOf;

    /// <param name="links">Atoms whose variables must be in one part besides.</param>
    /// <param name="leastSize">In nodes. With null, everything is one part.</param>
    public Partition(FormulaStore store, List<Fact> facts, List<Formula> links, long? leastSize, Meter meter)
    {
        var components = new DisjointSets(store.VariableCount);
        int[] witnesses = new int[store.NodeCount];
        List<Formula> nodes = store.Reachable([.. facts.Select(fact => fact.Formula), .. links]);
        foreach (Formula node in nodes)
        {
            meter.Spend(30);
            witnesses[node.Node] = Connect(store, node, witnesses, components);
        }

        int[] sizes = new int[store.VariableCount];
        nodes.ForEach(node => sizes[components.Find(witnesses[node.Node])]++);
        leastSize = Math.Max(leastSize ?? long.MaxValue, (long)nodes.Count * store.NodeCount / MostNodeCopies);
        partOf = [.. Enumerable.Repeat(NoPart, store.VariableCount)];
        foreach (int root in Enumerable.Range(0, sizes.Length).Where(root => sizes[root] > 0).OrderBy(root => sizes[root]))
        {
            if (Parts.Count == 0 || Parts[^1].Size >= leastSize || sizes[root] >= leastSize)
            {
                Parts.Add(new Piece());
            }

            partOf[root] = Parts.Count - 1;
            Parts[^1].Size += sizes[root];
        }

        facts.ForEach(fact => Parts[partOf[components.Find(witnesses[fact.Formula.Node])]].Facts.Add(fact));
        foreach (int index in Enumerable.Range(0, partOf.Length).Where(index => (partOf[index] = partOf[components.Find(index)]) != NoPart))
        {
            Parts[partOf[index]].Variables.Add(new Variable(index));
        }
    }

    /// <summary>Roughly the smallest first.</summary>
    public List<Piece> Parts { get; } = [];

    /// <summary>The one part that has both variables, a zero variable aside; or null.</summary>
    public int? PartOf(Variable a, Variable b) =>
        (a.IsZero ? partOf[b.Index] : partOf[a.Index]) is var part and not NoPart && (b.IsZero || partOf[b.Index] == part) ? part : null;

    private static int Connect(FormulaStore store, Formula node, int[] witnesses, DisjointSets components)
    {
        ReadOnlySpan<Formula> operands = store.OperandsOf(node);
        foreach (Formula operand in operands)
        {
            components.Join(witnesses[operand.Node], witnesses[operands[0].Node]);
        }

        return store.KindOf(node) switch
        {
            FormulaKind.Boolean => store.VariableOf(node).Index,
            FormulaKind.AtMost or FormulaKind.Equal => Connect(store.AtomOf(node).Left, store.AtomOf(node).Right, components),
            FormulaKind.Distinct => store.VariablesOf(node).Aggregate((a, b) => new Variable(Connect(a, b, components))).Index,
            _ => witnesses[operands[0].Node],
        };
    }

    private static int Connect(Variable a, Variable b, DisjointSets components)
    {
        if (!a.IsZero && !b.IsZero)
        {
            components.Join(a.Index, b.Index);
        }

        return Math.Max(a.Index, b.Index);
    }

    internal sealed class Piece
    {
        public List<Fact> Facts { get; } = [];

        public List<Variable> Variables { get; } = [];

        /// <summary>In nodes.</summary>
        public int Size { get; set; }
    }
}
