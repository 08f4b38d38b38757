using DlSmt.Theory.Formulas;
using DlSmt.Theory.Numbers;

namespace DlSmt.Solver.Terms;

/// <summary>Term = 0, or Term &lt;= 0.</summary>
internal readonly record struct Comparison(Term Term, bool IsEquation)
{
    /// <summary>The atom for a term without choices, or null if that is no multiple of a difference of one sort.</summary>
    public static Formula? AsAtom(FormulaStore store, in Term term, bool isEquation)
    {
        if (!term.IsPlain)
        {
            Term unit = term.Times(Rational.One / term.Parts[0].Coefficient.Abs());
            return unit.IsPlain ? AsAtom(store, unit, isEquation) : null;
        }

        (Variable left, Variable right) = term.Ends(store);
        return store.SortOf(left) != store.SortOf(right) ? null
            : isEquation ? store.Equal(left, right, -term.Offset)
            : store.AtMost(left, right, -term.Offset);
    }

    /// <summary>Why a term without choices gives no atom.</summary>
    public static string Objection(in Term term) =>
        term.Times(Rational.One / term.Parts[0].Coefficient.Abs()).IsPlain ? "it compares an Int variable with a Real one" : "it is not a difference constraint";

    /// <summary>A Boolean that stands for term &lt;= 0. Multiples share it, and over Int so does the complement.</summary>
    public static Formula Defer(FormulaStore store, FreshVariables fresh, in Term term)
    {
        Summand[] parts = term.Parts.ToArray();
        bool isWhole = parts.All(part => store.SortOf(new Variable(part.Key)) == Sort.Int);
        Term normal = term.Times(1 / Rational.CommonUnit(parts.Select(part => part.Coefficient)));
        bool isComplement = isWhole && normal.Parts[0].Coefficient.Sign < 0;
        normal = !isWhole ? normal : isComplement ? Term.Of((-normal).Parts, 1 - normal.Offset.Ceiling()) : Term.Of(normal.Parts, normal.Offset.Ceiling());
        return store.Boolean(fresh.Intern(new Derivation(Operation.Bound, Sort.Bool, [normal]))).NegatedIf(isComplement);
    }
}
