using DlSmt.Theory;

namespace DlSmt.Search;

/// <summary>
/// Copies formulas into a private store, with solved variables replaced and each equation split into two bounds.
/// Atoms that differed only in spelling become one node, and the caller's store is never written to.
/// </summary>
internal sealed class Normaliser(FormulaStore source, Effort effort)
{
    private readonly EqualityClasses equalities = new();

    // Both hold the copy's code or index plus one, so that 0 means not copied yet.
    private readonly ScopedMap<int> nodeCopies = new();
    private readonly ScopedMap<int> variableCopies = new();
    private readonly Stack<(StoreMark Mark, int OriginalCount)> scopes = new();
    private Vec<Variable> originals = new();
    private Vec<Formula> pending = new();
    private Vec<Formula> operands = new();

    public FormulaStore Target { get; } = new();

    public void Push()
    {
        scopes.Push((Target.Mark(), originals.Count));
        nodeCopies.Push();
        variableCopies.Push();
    }

    public void Pop()
    {
        (StoreMark mark, int originalCount) = scopes.Pop();
        Target.Rollback(mark);
        originals.SetCount(originalCount);
        nodeCopies.Pop();
        variableCopies.Pop();
    }

    /// <summary>Solves an equation that holds for good, if one side has not been copied yet. It then rewrites to True.</summary>
    public bool TrySolve(Atom equation)
    {
        (Variable left, Variable right, Rational constant) = Substitute(equation);
        if (left != right && variableCopies[left.Index] == 0)
        {
            equalities.Solve(left, right, constant);
        }
        else if (left != right && variableCopies[right.Index] == 0)
        {
            equalities.Solve(right, left, -constant);
        }
        else
        {
            return false;
        }

        return true;
    }

    /// <summary>The atom over the target's variables. They may be one and the same.</summary>
    public Atom Rewrite(Atom atom)
    {
        (Variable left, Variable right, Rational constant) = Substitute(atom);
        return new Atom(Copy(left), Copy(right), constant);
    }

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

        foreach (Variable solved in equalities.Solved)
        {
            (Variable representative, Rational offset) = equalities.Find(solved);
            model[solved] = model[representative] + offset;
        }

        model.ShiftToZero(source);
        return model;
    }

    private Atom Substitute(Atom atom)
    {
        (Variable left, Rational leftOffset) = equalities.Find(atom.Left);
        (Variable right, Rational rightOffset) = equalities.Find(atom.Right);
        return new Atom(left, right, atom.Constant - leftOffset + rightOffset);
    }

    private Variable Copy(Variable original)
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
            default:
                return Target.Gate(source.KindOf(node), operands.Span);
        }
    }
}
