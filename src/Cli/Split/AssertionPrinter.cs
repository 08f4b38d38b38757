using System.Text;
using DlSmt.Frontend.Syntax;
using DlSmt.Theory.Formulas;

namespace DlSmt.Cli.Split;

/// <summary>Prints formulas as standard SMT-LIB, without recursion and in linear size: a connective used twice is bound by a let.</summary>
/// <param name="store">Holds the formulas.</param>
/// <param name="nameOf">The symbol of each variable.</param>
/// <param name="freshPrefix">No variable's symbol starts with it.</param>
internal sealed class AssertionPrinter(FormulaStore store, Func<Variable, string> nameOf, string freshPrefix)
{
    private readonly StringBuilder text = new();
    private readonly HashSet<int> bound = [];

    /// <summary>Commands that assert all of the formulas.</summary>
    public string Print(IReadOnlyList<Formula> formulas)
    {
        text.Clear();
        List<List<Formula>> layers = BindSharedNodes(formulas);
        if (layers.Count == 0)
        {
            foreach (Formula formula in formulas)
            {
                Append("(assert ", formula, ")\n");
            }

            return text.ToString();
        }

        text.Append("(assert\n");
        foreach (List<Formula> layer in layers)
        {
            text.Append("(let (");
            foreach (Formula node in layer)
            {
                bound.Remove(node.Node);
                Append($"({freshPrefix}{node.Node} ", node, ")\n");
                bound.Add(node.Node);
            }

            text.Append(")\n");
        }

        text.Append("(and true");
        foreach (Formula formula in formulas)
        {
            Append("\n", formula, "");
        }

        return text.Append(')', layers.Count + 2).Append('\n').ToString();
    }

    /// <summary>The shared connectives, in layers that each mention only earlier layers.</summary>
    private List<List<Formula>> BindSharedNodes(IReadOnlyList<Formula> roots)
    {
        List<Formula> nodes = store.Reachable(roots);
        int[] uses = new int[store.NodeCount];
        foreach (Formula used in roots.Concat(nodes.SelectMany(node => store.OperandsOf(node).ToArray())))
        {
            uses[used.Node]++;
        }

        bound.Clear();
        int[] layersNeeded = new int[store.NodeCount];
        var layers = new List<List<Formula>>();
        foreach (Formula node in nodes.Where(node => !store.OperandsOf(node).IsEmpty))
        {
            int layer = layersNeeded[node.Node] = store.OperandsOf(node).ToArray().Max(operand => layersNeeded[operand.Node]);
            if (uses[node.Node] > 1)
            {
                if (layer == layers.Count)
                {
                    layers.Add([]);
                }

                layers[layer].Add(node);
                bound.Add(node.Node);
                layersNeeded[node.Node]++;
            }
        }

        return layers;
    }

    private void Append(string before, Formula root, string after)
    {
        // An entry is a formula that follows its text, or the text alone.
        var pending = new Stack<(string Text, Formula? Formula)>([(after, null), (before, root)]);
        while (pending.TryPop(out (string Text, Formula? Formula) next))
        {
            text.Append(next.Text);
            if (next.Formula is not { } formula)
            {
                continue;
            }

            ReadOnlySpan<Formula> operands = store.OperandsOf(formula);
            if (operands.IsEmpty || bound.Contains(formula.Node))
            {
                text.Append(Leaf(formula));
                continue;
            }

            (string connective, bool negateFirst, bool negateRest) = (store.KindOf(formula), formula.IsNegated) switch
            {
                (FormulaKind.And, false) => ("(and", false, false),
                (FormulaKind.And, true) => ("(or", true, true),
                (FormulaKind.Xor, bool negated) => (negated ? "(=" : "(xor", false, false),
                (_, bool negated) => ("(ite", false, negated),
            };
            text.Append(connective);
            pending.Push((")", null));
            for (int i = operands.Length - 1; i >= 0; i--)
            {
                pending.Push((" ", operands[i].NegatedIf(i == 0 ? negateFirst : negateRest)));
            }
        }
    }

    private string Leaf(Formula formula) => store.KindOf(formula) switch
    {
        FormulaKind.True => formula.IsNegated ? "false" : "true",
        FormulaKind.AtMost => Compare(store.AtomOf(formula), formula.IsNegated ? (">", "<") : ("<=", ">=")),
        _ when formula.IsNegated => $"(not {Leaf(!formula)})",
        FormulaKind.Equal => Compare(store.AtomOf(formula), ("=", "=")),
        FormulaKind.Boolean => nameOf(store.VariableOf(formula)),
        _ => $"{freshPrefix}{formula.Node}",
    };

    private string Compare(Atom atom, (string Forward, string Mirrored) comparison)
    {
        Sort sort = store.SortOf(atom.Left);
        return atom.Left.IsZero ? $"({comparison.Mirrored} {nameOf(atom.Right)} {Numbers.Format(-atom.Constant, sort)})"
            : atom.Right.IsZero ? $"({comparison.Forward} {nameOf(atom.Left)} {Numbers.Format(atom.Constant, sort)})"
            : $"({comparison.Forward} (- {nameOf(atom.Left)} {nameOf(atom.Right)}) {Numbers.Format(atom.Constant, sort)})";
    }
}
