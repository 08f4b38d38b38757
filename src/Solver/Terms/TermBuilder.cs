using DlSmt.Solver.Optimisation;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Numbers;

namespace DlSmt.Solver.Terms;

/// <summary>The size of a builder and its store at some moment.</summary>
internal readonly record struct TermMark(StoreMark Store, int Choices, int Lifted, int Names);

/// <summary>
/// Builds linear terms with if-then-else, and turns comparisons of them into difference formulas, without recursion.
/// Small choices are lifted out of their atoms. Large ones are named by fresh variables, and the caller must assert
/// every formula of <see cref="Definitions"/>, at any level, before a check.
/// </summary>
internal sealed class TermBuilder
{
    private const int MostPartsInline = 16;
    private const int MostCasesLifted = 32;
    private const int MostNamesAtOnce = 2_000_000;

    // A term is made a group once its numbers are longer than this; the second is above any numeral that a script can hold.
    private const int MostBitsInCoefficient = 128;
    private const int MostBitsInOffset = 40_000;

    private readonly ChoiceLifter lifter;
    private readonly List<Formula> definitions = [];

    public TermBuilder(FormulaStore store)
    {
        Store = store;
        Choices = new ChoiceTable(store);
        Names = new ChoiceNamer(store, Choices);
        lifter = new ChoiceLifter(store, Choices);
    }

    public FormulaStore Store { get; }

    public ChoiceTable Choices { get; }

    public ChoiceNamer Names { get; }

    /// <summary>One for each fresh variable. They are total: any values of the other variables extend to satisfy them.</summary>
    public IReadOnlyList<Formula> Definitions => definitions;

    /// <exception cref="NotDifferenceException">Neither factor is a constant, or the product is enormous.</exception>
    public Term Multiply(in Term a, in Term b)
    {
        if (!a.IsConstant && !b.IsConstant)
        {
            return MultiplyByChoice(a, b) ?? MultiplyByChoice(b, a) ?? throw new NotDifferenceException("it is not linear");
        }

        Term product = a.IsConstant ? Scale(b, a.Offset) : Scale(a, b.Offset);
        NumberSize.Check(product.Offset);
        return product;
    }

    public Term Add(in Term a, in Term b) =>
        a.IsPlain && b.IsPlain && a.Offset.TryGetInt64(out _) ? a.Merge(b) : Shorten(a).Merge(Shorten(b));

    public Term Subtract(in Term a, in Term b) => Add(a, -b);

    public Term Ite(Formula condition, in Term then, in Term otherwise) =>
        condition == Formula.True || then == otherwise ? then
        : condition == Formula.False ? otherwise
        : Choices.Intern(condition.IsNegated ? new Choice(!condition, otherwise, then) : new Choice(condition, then, otherwise));

    /// <exception cref="NotDifferenceException">The sign of the term is not a difference constraint.</exception>
    public Term Abs(in Term a) => Ite(AtMost(default, a), a, -a);

    /// <exception cref="NotDifferenceException">The comparison is outside difference logic. Nothing has changed.</exception>
    public Formula AtMost(in Term a, in Term b) => Compare(Subtract(a, b), isEquation: false);

    /// <inheritdoc cref="AtMost"/>
    public Formula LessThan(in Term a, in Term b) => !AtMost(b, a);

    /// <inheritdoc cref="AtMost"/>
    public Formula Equal(in Term a, in Term b) => Compare(Subtract(a, b), isEquation: true);

    /// <inheritdoc cref="AtMost"/>
    public Formula Distinct(Term[] terms)
    {
        if (terms.Length > FormulaStore.FewPoints && (AsPoints(terms) ?? AsPoints(Array.ConvertAll(terms, term => -term))) is { } points)
        {
            return Store.Distinct(points);
        }

        var pairs = new List<Formula>();
        for (int later = 1; later < terms.Length; later++)
        {
            for (int earlier = 0; earlier < later; earlier++)
            {
                pairs.Add(!Equal(terms[earlier], terms[later]));
            }
        }

        return Store.And([.. pairs]);
    }

    /// <summary>Null unless the term is a variable or a difference, perhaps plus a constant.</summary>
    public DifferenceObjective? AsObjective(in Term term, bool maximises) =>
        TryFlatten(term) is { IsPlain: true, IsConstant: false } plain && plain.Ends(Store) is var (left, right) && Store.SortOf(left) == Store.SortOf(right)
            ? new DifferenceObjective(left, right, plain.Offset, maximises)
            : null;

    /// <summary>The term with its groups opened, or null if that makes an enormous number.</summary>
    public Term? TryFlatten(in Term term)
    {
        try
        {
            return Choices.Flatten(term);
        }
        catch (NotDifferenceException)
        {
            return null;
        }
    }

    public TermMark Mark() => new(Store.Mark(), Choices.Count, lifter.Count, Names.Count);

    /// <summary>Forgets every term, definition, variable and formula made since the mark.</summary>
    public void Rollback(in TermMark mark)
    {
        Store.Rollback(mark.Store);
        Choices.Truncate(mark.Choices);
        lifter.Truncate(mark.Lifted);
        Names.Truncate(mark.Names);
        definitions.RemoveRange(mark.Names, definitions.Count - mark.Names);
    }

    /// <summary>Null unless the terms are variables of one sort, or constants, once a variable that all of them subtract is left out.</summary>
    private Point[]? AsPoints(Term[] terms)
    {
        int first = terms.Max(term => term.Plus);
        Sort sort = first == 0 ? Sort.Real : Store.SortOf(new Variable(first));
        bool IsPoint(Term term) => term.IsPlain && term.Minus == terms[0].Minus && (sort == Sort.Real || term.Offset.IsInteger)
            && (term.Plus == 0 || Store.SortOf(new Variable(term.Plus)) == sort);
        return Array.TrueForAll(terms, IsPoint)
            ? Array.ConvertAll(terms, term => new Point(term.Plus == 0 ? Variable.ZeroOf(sort) : new Variable(term.Plus), term.Offset))
            : null;
    }

    private Term Scale(in Term term, Rational factor) => (term.IsConstant ? term : Shorten(term)).Times(factor);

    // (* (ite c 1 0) x) is linear in each case.
    private Term? MultiplyByChoice(in Term factor, in Term other)
    {
        if (factor.Parts is not [{ IsChoice: true } part] || Choices[part] is not { Then.IsConstant: true, Otherwise.IsConstant: true } choice)
        {
            return null;
        }

        Term then = Multiply(Term.Of((choice.Then.Offset * part.Coefficient) + factor.Offset), other);
        return Ite(choice.Condition, then, Multiply(Term.Of((choice.Otherwise.Offset * part.Coefficient) + factor.Offset), other));
    }

    // Copying a long sum, or long numbers, at each step of a nest would take quadratic time and memory.
    private Term Shorten(in Term term)
    {
        bool isLong = term.PartCount > MostPartsInline || NumberSize.BitsOf(term.Offset) > MostBitsInOffset;
        foreach (Summand part in term.IsPlain || isLong ? [] : term.Parts)
        {
            isLong |= NumberSize.BitsOf(part.Coefficient) > MostBitsInCoefficient;
        }

        return isLong ? Choices.Intern(new Choice(Formula.True, term, default)) : term;
    }

    private Formula Compare(in Term term, bool isEquation) =>
        term.HasChoice ? CompareChoices(new Comparison(term, isEquation)) : Comparison.ToAtom(Store, term, isEquation);

    private Formula CompareChoices(in Comparison comparison)
    {
        TermMark start = Mark();
        try
        {
            Formula result = LiftOrName(comparison);
            while (definitions.Count < Names.Count)
            {
                definitions.Add(Names.Count - start.Names <= MostNamesAtOnce
                    ? Define(definitions.Count)
                    : throw new NotDifferenceException("its numeric ite terms have too many cases"));
            }

            return result;
        }
        catch (NotDifferenceException)
        {
            Rollback(start);
            throw;
        }
    }

    private Formula LiftOrName(in Comparison comparison)
    {
        Term flat = Choices.Flatten(comparison.Term);
        return Choices.ShapeOf(flat).Cases > MostCasesLifted && Names.TryReplace(flat, out Term plain)
            ? Comparison.ToAtom(Store, plain, comparison.IsEquation)
            : lifter.Lift(comparison with { Term = flat });
    }

    // May name further choices, which the caller's loop then defines.
    private Formula Define(int index)
    {
        (Variable variable, Summand part, Term anchor) = Names.NameAt(index);
        Choice choice = Choices[part];
        Term rest = anchor.Merge(-Term.Of(variable));
        Formula then = LiftOrName(new Comparison(choice.Then.Times(part.Coefficient).Merge(rest), IsEquation: true));
        Formula otherwise = LiftOrName(new Comparison(choice.Otherwise.Times(part.Coefficient).Merge(rest), IsEquation: true));
        return Store.Ite(choice.Condition, then, otherwise);
    }
}
