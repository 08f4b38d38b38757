using System.Numerics;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Numbers;

namespace DlSmt.Solver.Terms;

/// <summary>Reads a comparison of choices among constants as a <see cref="Count"/>.</summary>
internal sealed class CountReader(ChoiceTable choices, ChoiceLifter lifter)
{
    private const int LeastSummands = 3;
    private const int MostCasesInSummand = 256;
    private const long LargestTotal = 1L << 60;

    /// <summary>Whether a term without groups is such a sum.</summary>
    public bool Fits(in Term flat)
    {
        foreach (Summand part in flat.Parts)
        {
            if (choices.ShapeOf(part) is not { IsConstant: true, Cases: <= MostCasesInSummand })
            {
                return false;
            }
        }

        return flat.PartCount >= LeastSummands;
    }

    /// <summary>The count that says term &lt;= 0, or term &lt; 0. Null if its numbers are too large.</summary>
    public Count? Read(in Term flat, bool isStrict)
    {
        var summands = new List<(Formula Reached, Rational Weight)[]>();
        (Rational room, Rational total, BigInteger scale) = (-flat.Offset, 0, 1);
        foreach (Summand part in flat.Parts)
        {
            Term summand = Term.Of([part], 0);
            Rational[] values = [.. ValuesOf(summand).Order()];
            summands.Add(Array.ConvertAll(values[1..], value => (lifter.Lift(new Comparison(Term.Of(value).Merge(-summand), false), defers: false), value - values[0])));
            (room, total) = (room - values[0], total + values[^1] - values[0]);
            scale = summands[^1].Aggregate(scale, (common, step) => Rational.WithDenominatorOf(common, step.Weight));
        }

        if (total * scale > LargestTotal)
        {
            return null;
        }

        static long Whole(Rational value) => (long)value.Numerator;
        Rational limit = isStrict ? (room * scale).Ceiling() - 1 : (room * scale).Floor();
        IEnumerable<Step[]> scaled = summands.Where(steps => steps.Length > 0).Select(steps => Array.ConvertAll(steps, step => new Step(step.Reached, Whole(step.Weight * scale))));
        return new Count([.. scaled.OrderByDescending(steps => steps[^1].Weight)], Whole(Rational.Max(-1, Rational.Min(limit, total * scale))));
    }

    // The recursion is no deeper than the term has cases.
    private HashSet<Rational> ValuesOf(in Term term)
    {
        Term flat = choices.Flatten(term);
        HashSet<Rational> sums = [flat.Offset];
        foreach (Summand part in flat.Parts)
        {
            Rational[] values = [.. ValuesOf(choices[part].Then), .. ValuesOf(choices[part].Otherwise)];
            sums = [.. sums.SelectMany(sum => values.Select(value => sum + (value * part.Coefficient)))];
        }

        return sums;
    }
}
