using DlSmt.Theory.Formulas;

namespace DlSmt.Theory.Models;

/// <summary>
/// Evaluates formulas as written: no clause form, no auxiliary variables and no recursion.
/// Each shared node is evaluated once, so the model must not change while an evaluator is in use.
/// </summary>
internal sealed class Evaluator(FormulaStore store, Model model)
{
    private const byte Unknown = 0;
    private const byte KnownFalse = 1;
    private const byte KnownTrue = 2;

    private readonly Stack<Formula> pending = new();
    private byte[] states = new byte[store.NodeCount];

    public bool Holds(Formula formula)
    {
        if (formula.Node >= states.Length)
        {
            Array.Resize(ref states, Math.Max(store.NodeCount, states.Length * 2));
        }

        pending.Push(formula);
        while (pending.TryPeek(out Formula top))
        {
            if (states[top.Node] == Unknown)
            {
                if (PushUnknownOperands(top))
                {
                    continue;
                }

                states[top.Node] = Compute(top) ? KnownTrue : KnownFalse;
            }

            pending.Pop();
        }

        return Known(formula);
    }

    public bool HoldsAll(IReadOnlyList<Formula> formulas)
    {
        for (int i = 0; i < formulas.Count; i++)
        {
            if (!Holds(formulas[i]))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Whether the zero variables are 0 and every Int variable is whole.</summary>
    public bool IsWellSorted()
    {
        for (int index = 0; index < store.VariableCount; index++)
        {
            var variable = new Variable(index);
            if (variable.IsZero ? !model[variable].IsZero : store.SortOf(variable) == Sort.Int && !model[variable].IsInteger)
            {
                return false;
            }
        }

        return true;
    }

    private bool Known(Formula formula) => (states[formula.Node] == KnownTrue) != formula.IsNegated;

    private bool Reaches(ReadOnlySpan<Formula> operands, ReadOnlySpan<long> weights)
    {
        long sum = 0;
        for (int i = 0; i < operands.Length; i++)
        {
            sum += Known(operands[i]) ? weights[i] : 0;
        }

        return sum >= weights[^1];
    }

    private bool PushUnknownOperands(Formula formula)
    {
        int before = pending.Count;
        foreach (Formula operand in store.OperandsOf(formula))
        {
            if (states[operand.Node] == Unknown)
            {
                pending.Push(operand);
            }
        }

        return pending.Count > before;
    }

    private bool Compute(Formula node)
    {
        ReadOnlySpan<Formula> operands = store.OperandsOf(node);
        switch (store.KindOf(node))
        {
            case FormulaKind.Boolean:
                return model.IsTrue(store.VariableOf(node));
            case FormulaKind.AtMost:
                Atom bound = store.AtomOf(node);
                return model[bound.Left] - model[bound.Right] <= bound.Constant;
            case FormulaKind.Equal:
                Atom equation = store.AtomOf(node);
                return model[equation.Left] - model[equation.Right] == equation.Constant;
            case FormulaKind.Distinct:
                return store.PointsOf(node).ToArray().DistinctBy(point => model[point]).Count() == store.PointsOf(node).Length;
            case FormulaKind.Count:
                return Reaches(operands, store.WeightsOf(node));
            case FormulaKind.Xor:
                return Known(operands[0]) != Known(operands[1]);
            case FormulaKind.Ite:
                return Known(Known(operands[0]) ? operands[1] : operands[2]);
            default:
                // True is the conjunction of nothing.
                foreach (Formula operand in operands)
                {
                    if (!Known(operand))
                    {
                        return false;
                    }
                }

                return true;
        }
    }
}
