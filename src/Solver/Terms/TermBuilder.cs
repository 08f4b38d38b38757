using DlSmt.Theory.Formulas;
using DlSmt.Theory.Numbers;

namespace DlSmt.Solver.Terms;

/// <summary>The size of a builder and its store at some moment.</summary>
internal readonly record struct TermMark(StoreMark Store, int Choices, int Lifted, int Fresh);

/// <summary>
/// Builds terms, and turns comparisons of them into difference formulas, without recursion. What a formula cannot hold
/// gets a fresh variable. A session asserts the definitions of those, and tells cases apart for the deferred ones.
/// </summary>
internal sealed class TermBuilder
{
    private const int MostPartsInline = 16;
    private const int MostNamesAtOnce = 2_000_000;

    // A term is made a group once its numbers are longer than this; the second is above any numeral that a script can hold.
    private const int MostBitsInCoefficient = 128;
    private const int MostBitsInOffset = 40_000;

    private readonly List<Formula> definitions = [];
    private readonly bool defers;
    private bool isDefining;

    /// <param name="defers">Whether what is no difference is left for a check to settle, or refused at once.</param>
    public TermBuilder(FormulaStore store, bool defers = false)
    {
        (Store, this.defers) = (store, defers);
        (Choices, Fresh) = (new ChoiceTable(store), new FreshVariables(store));
        Comparisons = new ComparisonBuilder(store, Choices, Fresh);
    }

    public FormulaStore Store { get; }

    public ChoiceTable Choices { get; }

    public FreshVariables Fresh { get; }

    public ComparisonBuilder Comparisons { get; }

    /// <summary>One for each fresh variable, True if it has none. They are total: any values of the other variables extend to satisfy them.</summary>
    public IReadOnlyList<Formula> Definitions => definitions;

    /// <summary>Int if every value of the term is whole.</summary>
    public Sort SortOf(in Term term) => Choices.ShapeOf(term).IsIntegral ? Sort.Int : Sort.Real;

    /// <summary>The term that a deferred Boolean, with its sign, says is at most 0. Over Real its negation says more. Null for other formulas.</summary>
    public Term? SumOf(Formula literal) =>
        Store.KindOf(literal) == FormulaKind.Boolean && Fresh.IndexOf(Store.VariableOf(literal)) is var index and >= 0
        && Fresh[index].Derivation is { Operation: Operation.Bound, Operands: [var sum] }
            ? !literal.IsNegated ? sum : Term.Of(SortOf(sum) == Sort.Int ? 1 : 0).Merge(-sum)
            : null;

    /// <exception cref="NotDifferenceException">The product is enormous, or is not linear and cannot be deferred.</exception>
    public Term Multiply(in Term a, in Term b)
    {
        if (!a.IsConstant && !b.IsConstant)
        {
            return MultiplyByChoice(a, b) ?? MultiplyByChoice(b, a)
                ?? this.Derive(Operation.Product, SortOf(a) == Sort.Int ? SortOf(b) : Sort.Real, a, b);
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
    public Formula AtMost(in Term a, in Term b) => Compare(Subtract(a, b), isEquation: false, defers);

    /// <inheritdoc cref="AtMost"/>
    public Formula LessThan(in Term a, in Term b) => !AtMost(b, a);

    /// <summary>For lemmas: a &lt;= b with nothing deferred, and with a product as a variable like any other.</summary>
    /// <inheritdoc cref="AtMost" path="/exception"/>
    public Formula PlainAtMost(in Term a, in Term b) => Compare(Subtract(a, b), isEquation: false, defers: false);

    /// <summary>For lemmas: that a difference has a value.</summary>
    public Formula Pin(in Term difference, Rational value) => Compare(Subtract(difference, Term.Of(value)), isEquation: true, defers: false);

    /// <summary>That a fresh variable has a value, which has no choice.</summary>
    public Formula Tie(Variable variable, Term value) => WithDefinitions(Subtract(Term.Of(variable), value), term => Comparisons.LinearAtom(Choices.Flatten(term), isEquation: true, defers));

    /// <summary>The variable for a derivation. The operands of a deferred one are named, unless they are short and have no choice.</summary>
    /// <inheritdoc cref="AtMost" path="/exception"/>
    public Variable Derive(Derivation derivation) => !defers && derivation.Operation is not (Operation.Cell or Operation.Choice)
        ? throw new NotDifferenceException(Applications.NotLinear)
        : WithDefinitions(derivation, wanted => Fresh.Intern(wanted.IsDeferred ? wanted with { Operands = Array.ConvertAll(wanted.Operands, Simple) } : wanted));

    /// <inheritdoc cref="AtMost"/>
    public Formula Equal(in Term a, in Term b) => Compare(Subtract(a, b), isEquation: true, defers);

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

    public TermMark Mark() => new(Store.Mark(), Choices.Count, Comparisons.Lifter.Count, Fresh.Count);

    /// <summary>Forgets every term, definition, variable and formula made since the mark.</summary>
    public void Rollback(in TermMark mark)
    {
        Store.Rollback(mark.Store);
        Choices.Truncate(mark.Choices);
        Comparisons.Lifter.Truncate(mark.Lifted);
        Fresh.Truncate(mark.Fresh);
        definitions.RemoveRange(mark.Fresh, definitions.Count - mark.Fresh);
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

    private Term Simple(Term term) => !term.HasChoice && term.PartCount <= 2 ? term : Term.Of(Fresh.Intern(new Derivation(Operation.Name, SortOf(term), [term])));

    private Formula Compare(in Term term, bool isEquation, bool defers) =>
        (term.HasChoice || Fresh.HasDeferred ? null : Comparison.AsAtom(Store, term, isEquation))
        ?? WithDefinitions((Builder: Comparisons, Comparison: new Comparison(term, isEquation), Defers: defers), static job => job.Builder.Compare(job.Comparison, job.Defers));

    /// <summary>Builds something, and defines the fresh variables that this makes. A definition may make more, which wait their turn.</summary>
    private TResult WithDefinitions<TInput, TResult>(TInput input, Func<TInput, TResult> build)
    {
        if (isDefining)
        {
            return build(input);
        }

        TermMark start = Mark();
        try
        {
            isDefining = true;
            TResult result = build(input);
            while (definitions.Count < Fresh.Count)
            {
                definitions.Add(Fresh.Count - start.Fresh <= MostNamesAtOnce
                    ? Define(Fresh[definitions.Count].Variable, Fresh[definitions.Count].Derivation)
                    : throw new NotDifferenceException("its numeric ite terms have too many cases"));
            }

            return result;
        }
        catch (NotDifferenceException)
        {
            Rollback(start);
            throw;
        }
        finally
        {
            isDefining = false;
        }
    }

    private Formula Define(Variable variable, Derivation derivation)
    {
        (Term self, Term[] operands) = (Term.Of(variable), derivation.Operands);
        switch (derivation.Operation)
        {
            case Operation.Choice:
                Summand part = operands[0].Parts[0];
                (Formula condition, Term then, Term otherwise) = Choices[part];
                return Store.Ite(condition, Equal(then.Times(part.Coefficient).Merge(operands[1]), self), Equal(otherwise.Times(part.Coefficient).Merge(operands[1]), self));
            case Operation.Name:
                return Equal(operands[0], self);
            case Operation.Floor:
                return Store.And(AtMost(self, operands[0]), LessThan(operands[0], self.Merge(Term.Of(Rational.One))));
            case Operation.Quotient or Operation.Remainder when !derivation.IsDeferred:
                (Term quotient, Term remainder) = (this.Quotient(operands[0], operands[1]), this.Remainder(operands[0], operands[1]));
                Formula isSmall = Store.And(AtMost(default, remainder), LessThan(remainder, Term.Of(operands[1].Offset.Abs())));
                return Store.And(isSmall, Equal(operands[0], quotient.Times(operands[1].Offset).Merge(remainder)));
            case Operation.Cell or Operation.Read when derivation.Table!.ValueCount is { } count:
                return Store.And(AtMost(default, self), LessThan(self, Term.Of(count)));
            default:
                return Formula.True;
        }
    }
}
