using DlSmt.Theory.Formulas;
using DlSmt.Theory.Numbers;

namespace DlSmt.Solver.Terms;

/// <summary>
/// Replaces choices by fresh variables. A choice among variables plus constants gets a variable equal to it.
/// A choice among constants is added onto an anchor variable, so that a sum of many is a chain of differences.
/// </summary>
internal sealed class ChoiceNamer(ChoiceTable choices, FreshVariables fresh)
{
    /// <summary>The term, which must have no groups, with a variable for each choice.</summary>
    public Term NameEach(in Term term)
    {
        Summand Named(Summand part) => !part.IsChoice ? part
            : part with { Key = Name(part with { Coefficient = 1 }, 0, choices.ShapeOf(part).IsIntegral ? Sort.Int : Sort.Real) };
        IEnumerable<Summand> parts = Array.ConvertAll(term.Parts.ToArray(), Named).GroupBy(part => part.Key)
            .Select(same => new Summand(same.Key, same.Aggregate(Rational.Zero, (sum, part) => sum + part.Coefficient)));
        return Term.Of([.. parts.Where(part => !part.Coefficient.IsZero).OrderBy(part => part.Key)], term.Offset);
    }

    /// <summary>Finds a plain term with the sign of the given one, which must have no groups. On failure nothing is named.</summary>
    public bool TryReplace(in Term term, out Term plain)
    {
        plain = default;
        Term unit = term.Times(Rational.One / ScaleOf(term));
        if (SortOfNames(unit) is not { } sort)
        {
            return false;
        }

        int plus = 0, minus = 0;
        foreach (Summand part in unit.Parts)
        {
            if (!choices.ShapeOf(part).IsConstant)
            {
                (part.Coefficient.Sign > 0 ? ref plus : ref minus) = part.IsChoice ? Name(part with { Coefficient = 1 }, 0, sort) : part.Key;
            }
        }

        // A chain that starts from nothing is shared by all comparisons; oldest first, so that longer sums share its start.
        bool ontoMinus = plus != 0 && minus == 0;
        ref int end = ref ontoMinus ? ref minus : ref plus;
        ReadOnlySpan<Summand> parts = unit.Parts;
        for (int i = parts.Length - 1; i >= 0; i--)
        {
            if (choices.ShapeOf(parts[i]).IsConstant)
            {
                end = Name(ontoMinus ? parts[i] with { Coefficient = -parts[i].Coefficient } : parts[i], end, sort);
            }
        }

        plain = Term.Of(new Variable(plus)).Merge(-Term.Of(new Variable(minus))).Merge(Term.Of(unit.Offset));
        return true;
    }

    private Rational ScaleOf(in Term term)
    {
        foreach (Summand part in term.Parts)
        {
            if (!choices.ShapeOf(part).IsConstant)
            {
                return part.Coefficient.Abs();
            }
        }

        return 1;
    }

    /// <summary>Null unless the names would make the term a difference, and Int names would have whole values.</summary>
    private Sort? SortOfNames(in Term unit)
    {
        Sort sort = Sort.Bool;
        bool whole = true, hasPlus = false, hasMinus = false;
        foreach (Summand part in unit.Parts)
        {
            Shape shape = choices.ShapeOf(part);
            whole &= shape.IsWhole && part.Coefficient.IsInteger;
            if (!shape.IsConstant)
            {
                ref bool taken = ref part.Coefficient.Sign > 0 ? ref hasPlus : ref hasMinus;
                if (taken || !shape.IsNameable || part.Coefficient.Abs() != 1 || (sort != Sort.Bool && sort != shape.Sort))
                {
                    return null;
                }

                (taken, sort) = (true, shape.Sort);
            }
        }

        return sort == Sort.Real ? sort : whole ? Sort.Int : sort == Sort.Bool ? Sort.Real : null;
    }

    private int Name(Summand part, int anchor, Sort sort) =>
        fresh.Intern(new Derivation(Operation.Choice, sort, [Term.Of([part], 0), Term.Of(new Variable(anchor))])).Index;
}
