using DlSmt.Theory.Formulas;

namespace DlSmt.Solver.Terms;

/// <summary>
/// Turns comparisons with choices into formulas. A sum of choices among constants is a count. A few cases are lifted out
/// of their atom, and many are named by fresh variables.
/// </summary>
internal sealed class ComparisonBuilder
{
    private const int MostCasesLifted = 32;

    private readonly FormulaStore store;
    private readonly ChoiceTable choices;
    private readonly FreshVariables fresh;
    private readonly ChoiceNamer namer;
    private readonly CountReader reader;

    public ComparisonBuilder(FormulaStore store, ChoiceTable choices, FreshVariables fresh)
    {
        (this.store, this.choices, this.fresh) = (store, choices, fresh);
        (namer, Lifter) = (new ChoiceNamer(choices, fresh), new ChoiceLifter(choices, store, Atom));
        reader = new CountReader(store, choices, Lifter);
    }

    public ChoiceLifter Lifter { get; }

    /// <summary>Whether Count nodes may be built. Only clause learning takes them.</summary>
    public bool BuildsCounts { get; set; }

    /// <summary>The formula for a term without choices.</summary>
    /// <param name="defers">Whether one that is no difference gets a Boolean, or is refused.</param>
    public Formula Atom(Term term, bool isEquation, bool defers) => defers && SoleProduct(term) is { } product
        ? store.And(DeferProduct(term, product), isEquation ? DeferProduct(-term, product with { Coefficient = -product.Coefficient }) : Formula.True)
        : LinearAtom(term, isEquation, defers);

    /// <summary>The same, with a product taken as a variable like any other.</summary>
    public Formula LinearAtom(Term term, bool isEquation, bool defers) =>
        Comparison.AsAtom(store, term, isEquation)
        ?? (!defers ? throw new NotDifferenceException(Comparison.Objection(term))
            : store.And(Comparison.Defer(store, fresh, term), isEquation ? Comparison.Defer(store, fresh, -term) : Formula.True));

    /// <summary>May make fresh variables, which the caller must define.</summary>
    public Formula Compare(in Comparison comparison, bool defers)
    {
        Term flat = choices.Flatten(comparison.Term);
        if (!flat.HasChoice)
        {
            return Atom(flat, comparison.IsEquation, defers);
        }

        if (BuildsCounts && reader.Read(flat, comparison.IsEquation) is { } count)
        {
            return count;
        }

        bool isSmall = choices.ShapeOf(flat).Cases <= MostCasesLifted;
        if (!isSmall && namer.TryReplace(flat, out Term plain))
        {
            return Atom(plain, comparison.IsEquation, defers);
        }

        try
        {
            return Lifter.Lift(comparison with { Term = flat }, defers && isSmall);
        }
        catch (NotDifferenceException) when (defers && !isSmall)
        {
            return Atom(namer.NameEach(flat), comparison.IsEquation, defers);
        }
    }

    private Summand? SoleProduct(in Term term) =>
        fresh.HasDeferred && Array.FindAll(term.Parts.ToArray(), part => DerivationOf(part)?.Operation is Operation.Product or Operation.Ratio) is [var only] ? only : null;

    private Derivation? DerivationOf(Summand part) => fresh.IndexOf(new Variable(part.Key)) is var index and >= 0 ? fresh[index].Derivation : null;

    // k * x <= 5 is a bound once k has a value, but z <= 5 with z = k * x would not be difference logic.
    private Formula DeferProduct(in Term term, Summand product)
    {
        Derivation factors = DerivationOf(product)!;
        Term rest = term.Merge(-Term.Of([product], 0));
        return store.Boolean(fresh.Intern(factors with { Sort = Sort.Bool, Operands = [factors.Operands[0].Times(product.Coefficient), factors.Operands[1], rest] }));
    }
}
