using DlSmt.Search.Sat;
using DlSmt.Theory.Collections;
using DlSmt.Theory.Formulas;

namespace DlSmt.Search.Encoding;

/// <summary>What the clause encoder knows of each node: how it is used, its literal, and which directions are defined.</summary>
internal sealed class NodeStates(FormulaStore store)
{
    private const byte BothSigns = 3;

    private readonly ScopedArray<State> states = new();
    private Vec<Formula> pending = new();

    public void Push() => states.Push();

    public void Pop() => states.Pop();

    /// <summary>Counts one more use of the formula, and notes the signs with which everything under it is needed.</summary>
    public void Survey(Formula root)
    {
        states.Reserve(store.NodeCount > states.Capacity ? store.NodeCount + (store.NodeCount / 4) : 0);
        CountUse(root);
        pending.Add(root);
        while (pending.Count > 0)
        {
            Formula formula = pending.Pop();
            State state = states[formula.Node];
            if ((state.Needed & SignBit(formula)) == 0)
            {
                states[formula.Node] = state with { Needed = (byte)(state.Needed | SignBit(formula)) };
                SurveyOperands(formula, isFirstVisit: state.Needed == 0);
            }
        }
    }

    /// <summary>Whether the formula has one user and no literal, so that its user can take it in.</summary>
    public bool IsPrivate(Formula formula) => states[formula.Node] is { Uses: 1, HasLiteral: false } && store.KindOf(formula) != FormulaKind.Boolean;

    public bool IsNeededWithOneSign(Formula formula) => states[formula.Node].Needed != BothSigns;

    public bool HasLiteral(Formula formula) => states[formula.Node].HasLiteral;

    public Literal LiteralOf(Formula formula) => states[formula.Node].Literal.NegatedIf(formula.IsNegated);

    public void SetLiteral(Formula formula, Literal literal) =>
        states[formula.Node] = states[formula.Node] with { HasLiteral = true, Literal = literal.NegatedIf(formula.IsNegated) };

    public bool IsDefined(Formula formula) => (states[formula.Node].Defined & SignBit(formula)) != 0;

    /// <summary>Notes that the formula's literal is being made to imply it. False if that was so already.</summary>
    public bool MarkDefined(Formula formula)
    {
        State state = states[formula.Node];
        if ((state.Defined & SignBit(formula)) != 0)
        {
            return false;
        }

        states[formula.Node] = state with { Defined = (byte)(state.Defined | SignBit(formula)) };
        return true;
    }

    private static int SignBit(Formula formula) => formula.IsNegated ? 2 : 1;

    private void SurveyOperands(Formula formula, bool isFirstVisit)
    {
        FormulaKind kind = store.KindOf(formula);
        ReadOnlySpan<Formula> operands = store.OperandsOf(formula);
        for (int i = 0; i < operands.Length; i++)
        {
            if (isFirstVisit)
            {
                CountUse(operands[i]);
            }

            pending.Add(operands[i].NegatedIf(formula.IsNegated));
            if (kind == FormulaKind.Xor || (kind == FormulaKind.Ite && i == 0))
            {
                pending.Add(operands[i].NegatedIf(!formula.IsNegated));
            }
        }
    }

    private void CountUse(Formula formula)
    {
        State state = states[formula.Node];
        if (state.Uses < 2)
        {
            states[formula.Node] = state with { Uses = (byte)(state.Uses + 1) };
        }
    }

    private readonly record struct State(Literal Literal, bool HasLiteral, byte Uses, byte Needed, byte Defined);
}
