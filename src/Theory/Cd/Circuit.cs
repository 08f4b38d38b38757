using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Numbers;

namespace DlSmt.Theory.Cd;

/// <summary>
/// A formula as written, renumbered for <see cref="Box"/>: operands first, constants in steps of CD(n,k), and each
/// equation as its two bounds. The handles in it are <see cref="Formula"/> values over its own numbering.
/// </summary>
internal sealed class Circuit
{
    public Circuit(Problem problem, Budget budget)
    {
        FormulaStore store = problem.Store;
        List<Formula> conjuncts = store.Conjuncts(problem.Assertions);
        List<Formula> reached = store.Reachable(conjuncts);
        Measures = [SortMeasure.Of(store, reached, Sort.Int, budget), SortMeasure.Of(store, reached, Sort.Real, budget)];
        BoundsOn = new List<int>[store.VariableCount];
        Array.ForEach(Measures, measure => measure.Variables.ForEach(variable => BoundsOn[variable.Index] = []));

        var copies = new Formula[store.NodeCount];
        Formula CopyOf(Formula formula) => copies[formula.Node].NegatedIf(formula.IsNegated);
        foreach (Formula node in reached)
        {
            budget.Spend(8);
            copies[node.Node] = store.KindOf(node) switch
            {
                FormulaKind.AtMost or FormulaKind.Equal => AddAtom(store, node),
                FormulaKind.Boolean => Add(new(FormulaKind.Boolean, []) { Left = store.VariableOf(node).Index }),
                FormulaKind.True => Add(new(FormulaKind.And, [])),
                var kind => Add(new(kind, Array.ConvertAll(store.OperandsOf(node).ToArray(), CopyOf))),
            };
        }

        Roots = conjuncts.ConvertAll(CopyOf);
    }

    /// <summary>For Int, then for Real.</summary>
    public SortMeasure[] Measures { get; }

    public List<Node> Nodes { get; } = [];

    public List<Formula> Roots { get; }

    /// <summary>The AtMost nodes of each numeric variable that occurs.</summary>
    public List<int>[] BoundsOn { get; }

    private Formula AddAtom(FormulaStore store, Formula node)
    {
        (Variable left, Variable right, Rational constant) = store.AtomOf(node);
        SortMeasure measure = Measures[store.SortOf(left) == Sort.Int ? 0 : 1];
        constant *= measure.Scale * measure.Domain.Denominator;
        bool equation = store.KindOf(node) == FormulaKind.Equal;
        Formula Bound(Variable from, Variable to, Rational limit)
        {
            BoundsOn[from.Index].Add(Nodes.Count);
            BoundsOn[to.Index].Add(Nodes.Count);
            return Add(new(FormulaKind.AtMost, []) { Left = from.Index, Right = to.Index, Constant = limit, IsHalfOfEquation = equation });
        }

        return equation ? Add(new(FormulaKind.And, [Bound(left, right, constant), Bound(right, left, -constant)])) : Bound(left, right, constant);
    }

    private Formula Add(Node node)
    {
        Array.ForEach(node.Operands, operand => Nodes[operand.Node].Users.Add(Nodes.Count));
        Nodes.Add(node);
        return Formula.OfNode(Nodes.Count - 1);
    }

    /// <summary>A gate, the bound Left - Right &lt;= Constant, or the Boolean variable Left.</summary>
    internal sealed record Node(FormulaKind Kind, Formula[] Operands)
    {
        public int Left { get; init; }

        public int Right { get; init; }

        public Rational Constant { get; init; }

        public bool IsHalfOfEquation { get; init; }

        public List<int> Users { get; } = [];
    }
}
