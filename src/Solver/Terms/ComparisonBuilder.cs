using DlSmt.Theory.Collections;
using DlSmt.Theory.Engines;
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
        reader = new CountReader(choices, Lifter);
    }

    public ChoiceLifter Lifter { get; }

    /// <summary>What the formulas that were built as counts say.</summary>
    public ScopedMap<Formula, Count> Counts { get; } = new();

    public EngineOptions Options { get; set; } = new();

    /// <summary>The formula for a term without choices.</summary>
    /// <param name="defers">Whether one that is no difference gets a Boolean, or is refused.</param>
    public Formula Atom(Term term, bool isEquation, bool defers) =>
        Comparison.AsAtom(store, term, isEquation)
        ?? (!defers ? throw new NotDifferenceException(Comparison.Objection(term))
            : store.And(Comparison.Defer(store, fresh, term), isEquation ? Comparison.Defer(store, fresh, -term) : Formula.True));

    /// <summary>May make fresh variables, which the caller must define.</summary>
    public Formula Compare(in Comparison comparison, bool defers)
    {
        Term flat = choices.Flatten(comparison.Term);
        if (AsCount(flat, isStrict: false) is { } atMost && (comparison.IsEquation ? AsCount(-flat, isStrict: false) : Formula.True) is { } atLeast)
        {
            return store.And(atMost, atLeast);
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

    /// <summary>Null unless the term, which has no groups, is a sum of choices among constants with a diagram of fair size.</summary>
    public Formula? AsCount(in Term flat, bool isStrict)
    {
        if (!Options.Uses(Technique.CountDiagrams) || !reader.Fits(flat) || reader.Read(flat, isStrict) is not { } count
            || CountDiagram.Build(store, count, Options.Tuning.GatesPerSummand * count.Summands.Length) is not { } formula)
        {
            return null;
        }

        Counts.Add(formula, count);
        return formula;
    }
}
