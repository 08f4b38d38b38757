using DlSmt.Theory.Formulas;

namespace DlSmt.Theory.Cd;

/// <summary>The point of a <see cref="Box"/> where every variable is at its lower end and every open Boolean is false.</summary>
internal sealed class Corner(Circuit circuit, Box box)
{
    private readonly bool[] values = new bool[circuit.Nodes.Count];
    private readonly bool[] blamed = new bool[circuit.Nodes.Count];
    private readonly List<int> culprits = [];

    public bool Holds(Formula formula) => values[formula.Node] != formula.IsNegated;

    /// <summary>The undecided leaves to blame for the assertions that fail here. After propagation, none means that none fails.</summary>
    public List<int> Culprits()
    {
        for (int node = 0; node < values.Length; node++)
        {
            values[node] = Evaluate(node);
        }

        Array.Clear(blamed);
        culprits.Clear();
        circuit.Roots.ForEach(Blame);
        for (int node = values.Length - 1; node >= 0; node--)
        {
            if (blamed[node])
            {
                PassBlame(node);
            }
        }

        return culprits;
    }

    private bool Evaluate(int index)
    {
        Circuit.Node node = circuit.Nodes[index];
        return node.Kind switch
        {
            FormulaKind.Boolean => box.TruthOf(Formula.OfNode(index)) == true,
            FormulaKind.AtMost => box.Low(node.Left) - box.Low(node.Right) <= node.Constant,
            FormulaKind.Xor => Holds(node.Operands[0]) != Holds(node.Operands[1]),
            FormulaKind.Ite => Holds(node.Operands[Holds(node.Operands[0]) ? 1 : 2]),
            _ => HoldsAll(node.Operands),
        };
    }

    private bool HoldsAll(Formula[] operands)
    {
        foreach (Formula operand in operands)
        {
            if (!Holds(operand))
            {
                return false;
            }
        }

        return true;
    }

    // A node that the box has settled to its value here cannot be changed by any split.
    private void Blame(Formula formula) => blamed[formula.Node] |= box.TruthOf(formula) != Holds(formula);

    private void PassBlame(int index)
    {
        Circuit.Node node = circuit.Nodes[index];
        if (node.Kind < FormulaKind.And)
        {
            culprits.Add(index);
        }

        for (int i = 0; i < node.Operands.Length; i++)
        {
            bool matters = node.Kind switch
            {
                FormulaKind.And => Holds(node.Operands[i]) == values[index],
                FormulaKind.Ite => i != (Holds(node.Operands[0]) ? 2 : 1),
                _ => true,
            };
            if (matters)
            {
                Blame(node.Operands[i]);
            }
        }
    }
}
