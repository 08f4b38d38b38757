using DlSmt.Solver.Terms;
using DlSmt.Theory.Formulas;

namespace DlSmt.Frontend.Terms;

[Flags]
internal enum Traits : byte
{
    None = 0,

    /// <summary>Has a quantifier replaced by fresh variables, which is right only if the formula is asserted.</summary>
    OnlyPositive = 1,

    /// <summary>The same, if its negation is asserted.</summary>
    OnlyNegative = 2,

    /// <summary>Well formed, but outside the language that we decide.</summary>
    Undecidable = 4,
}

/// <summary>
/// The meaning of a term. One that we cannot decide is a value too, and spreads to whatever uses it: so the rest of its
/// command is still checked, and a definition or a let that is never used does no harm.
/// </summary>
/// <param name="Number">For Int and Real, and the position of a value in its enumeration.</param>
/// <param name="Code">For Bool, the formula; for an array, its number in <see cref="Tables"/>. If undecidable, the offset of the term to blame.</param>
/// <param name="Sort">May also be <see cref="Sorts.Foreign"/>.</param>
/// <param name="Traits">What limits its use.</param>
/// <param name="Reason">If undecidable, why, as numbered by <see cref="Reasons"/>.</param>
internal readonly record struct Value(Term Number, int Code, Sort Sort, Traits Traits, byte Reason)
{
    public Formula Formula => new(Code);

    public bool IsUndecidable => (Traits & Traits.Undecidable) != 0;

    /// <summary>The traits of the negation.</summary>
    public Traits Opposite => (Traits)((((int)Traits & 1) << 1) | (((int)Traits >> 1) & 1));

    public static Value Of(Formula formula, Traits traits = Traits.None) => new(default, formula.Code, Sort.Bool, traits, 0);

    public static Value Of(in Term number, Sort sort) => new(number, 0, sort, Traits.None, 0);

    /// <summary>The formula, for a use with both signs, under which its quantifiers cannot be replaced by fresh variables.</summary>
    /// <exception cref="NotDifferenceException">It has one.</exception>
    public Formula BothWays() => Traits == Traits.None ? Formula : throw new NotDifferenceException(Reasons.Quantifier);

    /// <summary>The formula's truth in a model. Values of fresh variables can confirm an exists but not refute it, so it may be unknown.</summary>
    public bool? TruthIn(TermEvaluator model) =>
        model.Holds(Formula) is var holds && (Traits & (holds ? Traits.OnlyNegative : Traits.OnlyPositive)) == 0 ? holds : null;
}

/// <summary>Numbers the few fixed explanations of why a term is undecidable, so that a value need not hold a reference.</summary>
internal sealed class Reasons
{
    public const string Quantifier = "the only quantifier that is decided is exists in positive position";
    public const string Refused = "its declaration was refused, or is outside difference logic";
    public const string ForeignSort = "the only sorts are Bool, Int, Real, enumerations and arrays of those";
    public const string Operator = "difference logic does not have this operator";

    private readonly List<string> known = [];

    public string this[in Value value] => known[value.Reason];

    public Value Undecidable(Sort sort, int offset, string reason)
    {
        if (!known.Contains(reason))
        {
            known.Add(reason);
        }

        return new Value(default, offset, sort, Traits.Undecidable, (byte)known.IndexOf(reason));
    }
}
