using DlSmt.Cnf.Differences;
using DlSmt.Theory.Collections;
using DlSmt.Theory.Formulas;

namespace DlSmt.Cnf.Simplification;

/// <summary>Replaces the leaves of formulas, without recursion. A node with nothing changed under it is kept as it is.</summary>
internal static class Rewriter
{
    /// <summary>Rewrites the facts in place, and counts those that changed.</summary>
    /// <param name="replace">Given an unsigned leaf, or a gate whose operands are done, gives what it equals and why.</param>
    public static int Rewrite(FormulaStore store, Span<Fact> facts, Func<Formula, Fact> replace, Meter meter)
    {
        var roots = new Formula[facts.Length];
        for (int i = 0; i < roots.Length; i++)
        {
            roots[i] = facts[i].Formula;
        }

        var copies = new Fact[store.NodeCount];
        var operands = new Vec<Formula>();
        foreach (Formula node in store.Reachable(roots))
        {
            operands.Clear();
            Grounds? grounds = null;
            foreach (Formula operand in store.OperandsOf(node))
            {
                operands.Add(copies[operand.Node].Formula.NegatedIf(operand.IsNegated));
                grounds = Grounds.Join(grounds, copies[operand.Node].Grounds);
            }

            bool isSame = operands.Span.SequenceEqual(store.OperandsOf(node));
            meter.Spend(isSame ? 40 : 150);
            Formula built = isSame ? node : store.Rebuild(store, node, operands.Span);

            // A gate that collapsed to one of its operands has been replaced once already.
            Fact replaced = built.Node == 0 || (!isSame && store.KindOf(built) < FormulaKind.And) ? new Fact(built.Positive) : replace(built.Positive);
            copies[node.Node] = new Fact(replaced.Formula.NegatedIf(built.IsNegated), Grounds.Join(grounds, replaced.Grounds));
        }

        int changed = 0;
        foreach (ref Fact fact in facts)
        {
            Fact copy = copies[fact.Formula.Node];
            changed += copy.Formula == fact.Formula.Positive ? 0 : 1;
            fact = new Fact(copy.Formula.NegatedIf(fact.Formula.IsNegated), Grounds.Join(fact.Grounds, copy.Grounds));
        }

        return changed;
    }
}
