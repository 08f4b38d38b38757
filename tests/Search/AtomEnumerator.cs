using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Numbers;

namespace DlSmt.Tests.Search;

/// <summary>The simple oracle: tries the truth values of the leaves in turn, and tests the bounds chosen with Bellman-Ford.</summary>
internal sealed class AtomEnumerator(FormulaStore store, IReadOnlyList<Formula> assertions)
{
    private readonly List<Formula> nodes = store.Reachable(assertions);
    private readonly Dictionary<int, bool> leaves = [];
    private readonly List<(Atom Atom, bool IsStrict)> bounds = [];

    public Verdict Decide() => Search() ? Verdict.Sat : Verdict.Unsat;

    private bool Search()
    {
        bool?[] values = Evaluate();
        if (assertions.Any(root => values[root.Node] == root.IsNegated) || !IsFeasible())
        {
            return false;
        }

        Formula[] open = [.. assertions.Where(root => values[root.Node] is null)];
        if (open.Length == 0)
        {
            return true;
        }

        Formula leaf = open[0];
        while (!store.OperandsOf(leaf).IsEmpty)
        {
            leaf = store.OperandsOf(leaf).ToArray().First(operand => values[operand.Node] is null);
        }

        return Branch(leaf);
    }

    private bool Branch(Formula leaf)
    {
        if (store.KindOf(leaf) == FormulaKind.Boolean)
        {
            return Try(leaf, true) || Try(leaf, false);
        }

        Atom atom = store.AtomOf(leaf);
        var opposite = new Atom(atom.Right, atom.Left, -atom.Constant);
        return store.KindOf(leaf) == FormulaKind.AtMost
            ? Try(leaf, true, (atom, false)) || Try(leaf, false, (opposite, true))
            : Try(leaf, true, (atom, false), (opposite, false)) || Try(leaf, false, (atom, true)) || Try(leaf, false, (opposite, true));
    }

    private bool Try(Formula leaf, bool value, params (Atom, bool)[] added)
    {
        leaves[leaf.Node] = value;
        bounds.AddRange(added);
        bool isSatisfiable = Search();
        bounds.RemoveRange(bounds.Count - added.Length, added.Length);
        leaves.Remove(leaf.Node);
        return isSatisfiable;
    }

    private bool?[] Evaluate()
    {
        bool?[] values = new bool?[store.NodeCount];
        foreach (Formula node in nodes)
        {
            bool?[] inputs = [.. store.OperandsOf(node).ToArray().Select(operand => values[operand.Node] ^ operand.IsNegated)];
            values[node.Node] = store.KindOf(node) switch
            {
                FormulaKind.True or FormulaKind.And => inputs.Aggregate((bool?)true, (all, input) => all & input),
                FormulaKind.Xor => inputs[0] ^ inputs[1],
                FormulaKind.Ite => inputs[0] is { } condition ? inputs[condition ? 1 : 2] : null,
                _ => leaves.TryGetValue(node.Node, out bool value) ? value : null,
            };
        }

        return values;
    }

    private bool IsFeasible()
    {
        var values = new (Rational Value, int Epsilons)[store.VariableCount];
        for (int round = 0; round <= values.Length; round++)
        {
            bool hasChanged = false;
            foreach (((Variable left, Variable right, Rational constant), bool isStrict) in bounds)
            {
                (Rational value, int epsilons) = values[right.Index];
                (Rational, int) limit = !isStrict ? (value + constant, epsilons)
                    : store.SortOf(left) == Sort.Int ? (value + constant - 1, epsilons) : (value + constant, epsilons - 1);
                if (limit.CompareTo(values[left.Index]) < 0)
                {
                    values[left.Index] = limit;
                    hasChanged = true;
                }
            }

            if (!hasChanged)
            {
                return true;
            }
        }

        return false;
    }
}
