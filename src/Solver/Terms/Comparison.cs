using DlSmt.Theory.Formulas;
using DlSmt.Theory.Numbers;

namespace DlSmt.Solver.Terms;

/// <summary>Term = 0, or Term &lt;= 0.</summary>
internal readonly record struct Comparison(Term Term, bool IsEquation)
{
    /// <summary>The atom for a term without choices.</summary>
    /// <exception cref="NotDifferenceException">The term is no multiple of a difference.</exception>
    public Formula ToAtom(FormulaStore store) => ToAtom(store, Term, IsEquation);

    /// <inheritdoc cref="ToAtom(FormulaStore)"/>
    public static Formula ToAtom(FormulaStore store, in Term term, bool isEquation)
    {
        if (!term.IsPlain)
        {
            Term unit = term.Times(Rational.One / term.Parts[0].Coefficient.Abs());
            return unit.IsPlain ? ToAtom(store, unit, isEquation) : throw new NotDifferenceException("it is not a difference constraint");
        }

        (Variable left, Variable right) = term.Ends(store);
        if (store.SortOf(left) != store.SortOf(right))
        {
            throw new NotDifferenceException("it compares an Int variable with a Real one");
        }

        return isEquation ? store.Equal(left, right, -term.Offset) : store.AtMost(left, right, -term.Offset);
    }
}
