using DlSmt.Cnf.Differences;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Numbers;

namespace DlSmt.Cnf.Simplification;

/// <summary>How the facts use each numeric variable, which shows the variables whose best value is plain without a search.</summary>
internal sealed class Occurrences
{
    private readonly FormulaStore store;
    private readonly Use[] uses;

    // By code: whether the facts may need the signed node to hold.
    private readonly bool[] isWanted;

    // The bounds that are facts, or members of one, with the sign that they are asserted with.
    private readonly List<Fact> bounds = [];

    public Occurrences(FormulaStore store, List<Fact> facts, Meter meter)
    {
        (this.store, uses, isWanted) = (store, new Use[store.VariableCount], new bool[2 * store.NodeCount]);
        bool[] isAsserted = new bool[store.NodeCount];
        foreach (Fact fact in facts)
        {
            isWanted[fact.Formula.Code] = true;
            foreach (Formula member in !fact.Formula.IsNegated && store.KindOf(fact.Formula) == FormulaKind.And ? store.OperandsOf(fact.Formula) : [fact.Formula])
            {
                if (store.KindOf(member) == FormulaKind.AtMost)
                {
                    isAsserted[member.Node] = true;
                    bounds.Add(fact with { Formula = member });
                }
            }
        }

        for (int index = store.NodeCount - 1; index > 0; index--)
        {
            Formula node = Formula.OfNode(index);
            if (isWanted[node.Code] || isWanted[(!node).Code])
            {
                meter.Spend(15);
                Visit(node, isAsserted[index]);
            }
        }
    }

    /// <summary>
    /// Each unsigned bound that is as free as a Boolean, by the variable that makes it so: one that is otherwise only in
    /// asserted bounds on the same pair, which allow the constant and the constant plus one.
    /// </summary>
    public Dictionary<Formula, Variable> Choices(bool[] isKept)
    {
        bool[] isOut = [.. isKept];
        foreach (Fact bound in bounds)
        {
            Atom atom = store.AtomOf(bound.Formula);
            foreach (Variable variable in (ReadOnlySpan<Variable>)[atom.Left, atom.Right])
            {
                isOut[variable.Index] |= uses[variable.Index].Open != 1 || !LeavesOpen(bound.Formula, uses[variable.Index].LastOpen);
            }
        }

        var choices = new Dictionary<Formula, Variable>();
        for (int index = 0; index < uses.Length; index++)
        {
            if (!isOut[index] && uses[index].Open == 1 && store.KindOf(uses[index].LastOpen) == FormulaKind.AtMost)
            {
                choices[uses[index].LastOpen] = new Variable(index);
            }
        }

        return choices;
    }

    /// <summary>
    /// The variables that just one bound holds back in one direction, with the point where it stops them. Nothing else minds if
    /// such a variable goes all the way: the end of a task that is only said to come after its start may come right then.
    /// </summary>
    public List<(Variable Moved, Point Stop, Grounds? Grounds)> Slack(bool[] isKept)
    {
        (bool[] isMoved, bool[] stays) = (new bool[uses.Length], [.. isKept]);
        var found = new List<(Variable, Point, Grounds?)>();
        foreach (Fact bound in bounds)
        {
            Atom atom = store.AtomOf(bound.Formula);
            (Variable upper, Variable lower, Rational constant) = bound.Formula.IsNegated ? new Atom(atom.Right, atom.Left, -atom.Constant - Rational.One) : atom;
            bool CanMove(Variable variable, int limits) => limits == 1 && !stays[variable.Index];
            bool isTight = !bound.Formula.IsNegated || store.SortOf(upper) == Sort.Int;
            if (isTight && !isMoved[upper.Index] && !isMoved[lower.Index]
                && (CanMove(lower, uses[lower.Index].Below) ? lower : CanMove(upper, uses[upper.Index].Above) ? upper : (Variable?)null) is { } moved)
            {
                (isMoved[moved.Index], stays[upper.Index], stays[lower.Index]) = (true, true, true);
                found.Add((moved, moved == upper ? new Point(lower, constant) : new Point(upper, -constant), bound.Grounds));
            }
        }

        return found;
    }

    private bool LeavesOpen(Formula bound, Formula open)
    {
        if (store.KindOf(open) != FormulaKind.AtMost)
        {
            return false;
        }

        (Atom limit, Atom choice) = (store.AtomOf(bound), store.AtomOf(open));
        bool Allows(Rational difference) => (limit.Left == choice.Left ? difference : -difference) <= limit.Constant != bound.IsNegated;
        return ((limit.Left, limit.Right) == (choice.Left, choice.Right) || (limit.Left, limit.Right) == (choice.Right, choice.Left))
            && Allows(choice.Constant) && Allows(choice.Constant + Rational.One);
    }

    private void Visit(Formula node, bool isAsserted)
    {
        (bool positive, bool negative) = (isWanted[node.Code], isWanted[(!node).Code]);
        FormulaKind kind = store.KindOf(node);
        if (kind == FormulaKind.AtMost)
        {
            Atom atom = store.AtomOf(node);
            uses[atom.Left.Index].Count(node, positive, negative, isAsserted);
            uses[atom.Right.Index].Count(node, negative, positive, isAsserted);
        }
        else if (kind is FormulaKind.Equal or FormulaKind.Distinct)
        {
            Array.ForEach(store.VariablesOf(node), variable => uses[variable.Index].Count(node, true, true, false));
        }

        ReadOnlySpan<Formula> operands = store.OperandsOf(node);
        for (int i = 0; i < operands.Length; i++)
        {
            bool isBothWays = kind == FormulaKind.Xor || (kind == FormulaKind.Ite && i == 0);
            isWanted[operands[i].Code] |= positive || isBothWays;
            isWanted[(!operands[i]).Code] |= negative || isBothWays;
        }
    }

    /// <summary>How many atoms may limit a variable from above and from below, and how many are not asserted.</summary>
    private record struct Use(int Above, int Below, int Open, Formula LastOpen)
    {
        public void Count(Formula atom, bool limitsAbove, bool limitsBelow, bool isAsserted) =>
            this = new Use(Above + (limitsAbove ? 1 : 0), Below + (limitsBelow ? 1 : 0), Open + (isAsserted ? 0 : 1), isAsserted ? LastOpen : atom);
    }
}
