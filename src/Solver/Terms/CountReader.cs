using DlSmt.Theory.Formulas;
using DlSmt.Theory.Numbers;

namespace DlSmt.Solver.Terms;

/// <summary>Reads a comparison of a sum of choices among constants as a count. A choice gives one summand for each step between its values.</summary>
internal sealed class CountReader(FormulaStore store, ChoiceTable choices, ChoiceLifter lifter)
{
    private const int LeastChoices = 3;
    private const int MostCasesInChoice = 256;

    // An equation with heavier weights is a subset sum, which elimination solves on a chain of differences.
    private const int HeaviestInEquation = 100;

    /// <summary>Null unless the term, which has no groups, is such a sum, with weights of fair size.</summary>
    public Formula? Read(in Term flat, bool isEquation)
    {
        foreach (Summand part in flat.Parts)
        {
            if (choices.ShapeOf(part) is not { IsConstant: true, Cases: <= MostCasesInChoice })
            {
                return null;
            }
        }

        var steps = new List<(Formula Reached, Rational Height)>();
        Rational room = -flat.Offset;
        foreach (Summand part in flat.PartCount < LeastChoices ? [] : flat.Parts)
        {
            room -= AddSteps(part, steps);
        }

        Rational unit = Rational.CommonUnit(steps.Select(step => step.Height));
        Rational total = steps.Aggregate(Rational.Zero, (sum, step) => sum + step.Height.Abs());
        if (unit.IsZero || total / unit > Counts.LargestTotal / 4 || (isEquation && total / unit > HeaviestInEquation * steps.Count))
        {
            return null;
        }

        long Whole(Rational amount) => (long)Rational.Max(-(total / unit) - 1, Rational.Min((total / unit) + 1, (amount / unit).Ceiling())).Numerator;
        Formula atMost = store.AtLeast(steps.ConvertAll(step => (step.Reached, -Whole(step.Height))), Whole(-room));
        return isEquation ? store.And(atMost, store.AtLeast(steps.ConvertAll(step => (step.Reached, Whole(step.Height))), Whole(room))) : atMost;
    }

    /// <summary>Gives the value that the steps start from.</summary>
    private Rational AddSteps(Summand part, List<(Formula, Rational)> steps)
    {
        if (choices[part] is { Then.IsConstant: true, Otherwise.IsConstant: true } choice)
        {
            steps.Add((choice.Condition, (choice.Then.Offset - choice.Otherwise.Offset) * part.Coefficient));
            return choice.Otherwise.Offset * part.Coefficient;
        }

        Term summand = Term.Of([part], 0);
        Rational[] values = [.. ValuesOf(summand).Order()];
        steps.AddRange(values.Zip(values.Skip(1), (low, high) => (lifter.Lift(new Comparison(Term.Of(high).Merge(-summand), IsEquation: false), defers: false), high - low)));
        return values[0];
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
