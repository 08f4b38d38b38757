using DlSmt.Theory.Collections;
using DlSmt.Theory.Formulas;

namespace DlSmt.Solver.Terms;

/// <summary>
/// Moves choices out of a comparison: (ite c a b) &lt;= 0 becomes (ite c (a &lt;= 0) (b &lt;= 0)).
/// Results are remembered, so a shared choice is split once for each distinct rest of the sum.
/// </summary>
internal sealed class ChoiceLifter(ChoiceTable choices, FormulaStore store, Func<Term, bool, bool, Formula> atomOf)
{
    // Sums of many choices can have exponentially many cases. Only those that cannot be named come this far.
    private const int WorkLimit = 3_000_000;

    private readonly ScopedMap<(Comparison, bool Defers), Formula> lifted = new();
    private readonly Stack<Comparison> pending = new();
    private bool defers;

    public int Count => lifted.Count;

    public void Truncate(int count) => lifted.Truncate(count);

    /// <summary>The comparison must have no groups.</summary>
    /// <param name="defers">Whether a case may be other than a difference constraint.</param>
    /// <exception cref="NotDifferenceException">A case is not a difference constraint, or there are too many.</exception>
    public Formula Lift(in Comparison root, bool defers)
    {
        this.defers = defers;
        pending.Clear();
        Formula result;
        for (int work = 0; !Resolve(root, out result);)
        {
            while (pending.TryPeek(out Comparison top))
            {
                if ((work += top.Term.PartCount) > WorkLimit)
                {
                    throw new NotDifferenceException("its numeric ite terms have too many cases");
                }

                Split(top);
            }
        }

        return result;
    }

    private void Split(in Comparison top)
    {
        Formula condition = choices[top.Term.Parts[0]].Condition;
        if (Resolve(top with { Term = Assume(top.Term, condition, true) }, out Formula then)
            && Resolve(top with { Term = Assume(top.Term, condition, false) }, out Formula otherwise))
        {
            lifted.Add((pending.Pop(), defers), store.Ite(condition, then, otherwise));
        }
    }

    /// <summary>Gives the formula if it is at hand, and otherwise puts the comparison on the stack.</summary>
    private bool Resolve(in Comparison comparison, out Formula formula)
    {
        if (!comparison.Term.HasChoice)
        {
            formula = atomOf(comparison.Term, comparison.IsEquation, defers);
        }
        else if (!lifted.TryGet((comparison, defers), out formula))
        {
            pending.Push(comparison);
            return false;
        }

        return true;
    }

    // All choices on the condition are made together, so that cases which cannot occur are not looked at.
    private Term Assume(in Term term, Formula condition, bool holds)
    {
        var kept = new List<Summand>(term.PartCount);
        Term chosen = default;
        foreach (Summand part in term.Parts)
        {
            if (part.IsChoice && choices[part] is var choice && choice.Condition == condition)
            {
                chosen = chosen.Merge((holds ? choice.Then : choice.Otherwise).Times(part.Coefficient));
            }
            else
            {
                kept.Add(part);
            }
        }

        return choices.Flatten(Term.Of([.. kept], term.Offset).Merge(chosen));
    }
}
