using DlSmt.Cnf.Differences;
using DlSmt.Cnf.Simplification;
using DlSmt.Cnf.Structures;
using DlSmt.Search.Learning;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;

namespace DlSmt.Solver.Planning;

/// <summary>
/// A basis of assertions and assumptions, simplified and cut into parts. It is kept, with all that its parts have found and
/// learned, for as long as questions only add bounds to that basis: the bounds of an optimisation, or a deadline in a scope.
/// </summary>
internal sealed class Study
{
    // So many bounds are kept out of a new basis, and so many may later be assumed beside it.
    private const int FewBounds = 32;
    private const int MostBounds = 256;

    private readonly FormulaStore source;
    private readonly int assertionCount;
    private readonly HashSet<Formula> assumed;
    private readonly Partition? partition;

    /// <param name="wanted">Variables that later questions will bound.</param>
    public Study(FormulaStore source, AssertionStack stack, IReadOnlyList<Formula> assumptions, EngineOptions options, Effort effort, IReadOnlyList<Variable>? wanted = null)
    {
        this.source = source;
        int scope = stack.Depth;
        while (scope > 0 && AreFewBounds(stack.Range(stack.EndOf(scope - 1), stack.Assertions.Count)))
        {
            scope--;
        }

        assertionCount = stack.EndOf(scope);
        assumed = AreFewBounds(assumptions) ? [] : [.. assumptions];
        IsUnconditional = assumed.Count == 0 && assertionCount == stack.EndOf(0);
        List<Fact> basis = [.. stack.Assertions.Take(assertionCount).Select(assertion => new Fact(assertion)), .. assumptions.Where(assumed.Contains).Select(Assumed)];
        var meter = new Meter(effort);
        List<Variable> bounded = [.. Added(stack, assumptions).SelectMany(bound => source.VariablesOf(bound.Formula)), .. wanted?.Where(variable => source.SortOf(variable) != Sort.Bool) ?? []];
        Simplifier = new Simplifier(source, [.. basis], bounded, options, meter);
        IsMuchChanged = 20 * (Store.NodeCount - source.NodeCount) > source.NodeCount;
        options.Statistics.Add("solved-equalities", Simplifier.SolvedEqualities);
        options.Statistics.Add("projected-flags", Simplifier.ProjectedFlags);
        if (options.CheckLemmas)
        {
            var checker = new FactChecker(Store, basis, options, effort);
            HashSet<Fact> given = [.. basis.SelectMany(fact => Store.Conjuncts([fact.Formula]).Select(conjunct => fact with { Formula = conjunct }))];
            Simplifier.Facts.FindAll(fact => !given.Contains(fact)).ForEach(checker.Check);
        }

        if (!Simplifier.IsRefuted)
        {
            // A bound that joins two parts, or brings in a variable of none, would never fit.
            List<Fact> bounds = BoundsBeside(stack, assumptions)!.FindAll(bound => bound.Formula.Node != 0);
            partition = new Partition(Store, Simplifier.Facts, bounds.ConvertAll(bound => bound.Formula), options.Uses(Technique.Components) ? options.Tuning.LeastPartSize : null, meter);
            Parts = partition.Parts.ConvertAll(piece => new Part(Simplifier, piece, options));
        }
    }

    public Simplifier Simplifier { get; }

    public FormulaStore Store => Simplifier.Store;

    /// <summary>Roughly the smallest first. None if the simplifier refuted the basis.</summary>
    public List<Part> Parts { get; } = [];

    /// <summary>Whether the basis is just the assertions outside every scope.</summary>
    public bool IsUnconditional { get; }

    public bool IsMuchChanged { get; }

    public bool HasAssumptions => assumed.Count > 0;

    /// <summary>Whether the basis is still there after a pop, which may have taken the nodes of assumptions with it.</summary>
    public bool Survives(AssertionStack stack) => assumed.Count == 0 && assertionCount <= stack.Assertions.Count;

    /// <summary>What a question adds to the basis, over the simplified variables; null if it is not the basis and some bounds.</summary>
    public List<Fact>? Fit(AssertionStack stack, IReadOnlyList<Formula> assumptions) =>
        assumed.IsSubsetOf(assumptions) && BoundsBeside(stack, assumptions) is { } bounds
        && (partition is null || bounds.TrueForAll(bound => bound.Formula.Node == 0 || PartOf(bound) is not null))
            ? bounds
            : null;

    /// <summary>The part of a bound that is no constant.</summary>
    public Part? PartOf(Fact bound) => Store.AtomOf(bound.Formula) is var (left, right, _) && partition!.PartOf(left, right) is { } index ? Parts[index] : null;

    private static Fact Assumed(Formula assumption) => new(assumption, new Grounds(assumption));

    private bool AreFewBounds(IReadOnlyList<Formula> formulas) => formulas.Count <= FewBounds && formulas.All(formula => source.KindOf(formula) == FormulaKind.AtMost);

    private List<Fact> Added(AssertionStack stack, IReadOnlyList<Formula> assumptions) =>
        [.. stack.Range(assertionCount, stack.Assertions.Count).Select(assertion => new Fact(assertion)), .. assumptions.Where(assumption => !assumed.Contains(assumption)).Select(Assumed)];

    private List<Fact>? BoundsBeside(AssertionStack stack, IReadOnlyList<Formula> assumptions)
    {
        if (stack.Assertions.Count - assertionCount + assumptions.Count - assumed.Count > MostBounds + assumed.Count)
        {
            return null;
        }

        List<Fact> added = Added(stack, assumptions);
        bool IsKnown(Variable variable) => variable.Index < Store.VariableCount && Store.SortOf(variable) == source.SortOf(variable) && !Simplifier.HasChosen(variable);
        if (added.Count > MostBounds || !added.TrueForAll(fact => source.KindOf(fact.Formula) == FormulaKind.AtMost && Array.TrueForAll(source.VariablesOf(fact.Formula), IsKnown)))
        {
            return null;
        }

        return added.ConvertAll(fact => Simplifier.Translate(source.AtomOf(fact.Formula), fact.Formula.IsNegated) is var bound ? bound with { Grounds = Grounds.Join(bound.Grounds, fact.Grounds) } : fact);
    }
}
