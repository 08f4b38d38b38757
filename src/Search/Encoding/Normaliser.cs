using DlSmt.Theory.Collections;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Models;
using DlSmt.Theory.Numbers;

namespace DlSmt.Search.Encoding;

/// <summary>
/// Copies formulas into a private store, with each equation split into two bounds and a Boolean in place of each large
/// distinct. The caller's store is never written to.
/// </summary>
internal sealed class Normaliser(FormulaStore source, Effort effort)
{
    // Both hold the copy's code or index plus one, so that 0 means not copied yet.
    private readonly ScopedArray<int> nodeCopies = new();
    private readonly ScopedArray<int> variableCopies = new();
    private readonly Stack<(StoreMark Mark, int OriginalCount, int DistinctCount)> scopes = new();
    private Vec<Variable> originals = new();
    private Vec<Formula> pending = new();
    private Vec<Formula> operands = new();

    public FormulaStore Target { get; } = new();

    /// <summary>The Boolean of the target that stands for each distinct, with its points in the source.</summary>
    public List<(Formula Flag, Point[] Points)> Distincts { get; } = [];

    /// <summary>Call before copying much of the source.</summary>
    public void Reserve()
    {
        Target.ReserveFor(source);
        nodeCopies.Reserve(source.NodeCount);
    }

    public void Push()
    {
        scopes.Push((Target.Mark(), originals.Count, Distincts.Count));
        nodeCopies.Push();
        variableCopies.Push();
    }

    public void Pop()
    {
        (StoreMark mark, int originalCount, int distinctCount) = scopes.Pop();
        Distincts.RemoveRange(distinctCount, Distincts.Count - distinctCount);
        Target.Rollback(mark);
        originals.SetCount(originalCount);
        nodeCopies.Pop();
        variableCopies.Pop();
    }

    /// <summary>The atom over the target's variables.</summary>
    public Atom Rewrite(Atom atom) => new(Copy(atom.Left), Copy(atom.Right), atom.Constant);

    public Formula Rewrite(Formula formula)
    {
        pending.Add(formula);
        while (pending.Count > 0)
        {
            Formula top = pending.Last;
            if (nodeCopies[top.Node] != 0)
            {
                pending.Pop();
            }
            else if (!PushUncopiedOperands(top))
            {
                effort.Spend(80);
                nodeCopies[top.Node] = Build(top).Code + 1;
            }
        }

        return CopyOf(formula);
    }

    /// <summary>Every variable of the source that has been copied, with its copy.</summary>
    public IEnumerable<(Variable Original, Variable Copy)> Copies() => originals.Span.ToArray().Select(original => (original, Copy(original)));

    /// <summary>The model of the source's variables, given the values of the target's.</summary>
    public Model BuildModel(Func<Variable, Rational> valueOfCopy)
    {
        var model = new Model(source.VariableCount);
        foreach (Variable original in originals)
        {
            model[original] = valueOfCopy(Copy(original));
        }

        model.ShiftToZero(source);
        return model;
    }

    public Point Copy(Point point) => point with { Variable = Copy(point.Variable) };

    public Variable Copy(Variable original)
    {
        if (variableCopies[original.Index] == 0)
        {
            variableCopies[original.Index] = Target.NewVariable(source.SortOf(original)).Index + 1;
            originals.Add(original);
        }

        return new Variable(variableCopies[original.Index] - 1);
    }

    private Formula CopyOf(Formula formula) => new Formula(nodeCopies[formula.Node] - 1).NegatedIf(formula.IsNegated);

    private bool PushUncopiedOperands(Formula formula)
    {
        int before = pending.Count;
        ReadOnlySpan<Formula> inputs = source.OperandsOf(formula);
        for (int i = inputs.Length - 1; i >= 0; i--)
        {
            if (nodeCopies[inputs[i].Node] == 0)
            {
                pending.Add(inputs[i]);
            }
        }

        return pending.Count > before;
    }

    private Formula Build(Formula node)
    {
        operands.Clear();
        foreach (Formula operand in source.OperandsOf(node))
        {
            operands.Add(CopyOf(operand));
        }

        switch (source.KindOf(node))
        {
            case FormulaKind.Boolean:
                return Target.Boolean(Copy(source.VariableOf(node)));
            case FormulaKind.AtMost:
                Atom bound = Rewrite(source.AtomOf(node));
                return Target.AtMost(bound.Left, bound.Right, bound.Constant);
            case FormulaKind.Equal:
                (Variable left, Variable right, Rational constant) = Rewrite(source.AtomOf(node));
                return Target.And(Target.AtMost(left, right, constant), Target.AtMost(right, left, -constant));
            case FormulaKind.Distinct:
                Array.ForEach(source.VariablesOf(node), variable => Copy(variable));
                Distincts.Add((Target.Boolean(Target.NewVariable(Sort.Bool)), [.. source.PointsOf(node)]));
                return Distincts[^1].Flag;
            case FormulaKind.Count:
                return Target.Rebuild(source, node, operands.Span);
            default:
                // Conjunctions keep their operands in the order of first use, which is the order in which the search first decides them.
                operands.Span[..(source.KindOf(node) == FormulaKind.And ? operands.Count : 0)].Sort();
                return operands.Count == 0 ? Formula.True : Target.AppendGate(source.KindOf(node), operands.Span);
        }
    }
}
