using DlSmt.Cnf.Clauses;
using DlSmt.Cnf.Differences;
using DlSmt.Cnf.Simplification;
using DlSmt.Cnf.Values;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Numbers;

namespace DlSmt.Cnf.Structures;

/// <summary>The clause view of some facts, and what is found in it that stays true whatever bounds are added to them.</summary>
internal sealed class Structures
{
    private readonly List<Fact> facts;
    private readonly PairReader pairs;
    private readonly ValueProblem problem;

    /// <summary>Adds to the store.</summary>
    public Structures(FormulaStore store, List<Fact> facts, PairReader pairs, EngineOptions options, Meter meter)
    {
        (this.facts, this.pairs) = (facts, pairs);
        View = new ClauseView(store, facts.ConvertAll(fact => fact.Formula), meter, pairs);
        Ranking = options.Uses(Technique.Rankings) ? new RankingFinder(View, meter).Find() : null;
        problem = Read([], meter);
        if (problem.Ranges.IsEmpty)
        {
            return;
        }

        ImpliedBounds = options.Uses(Technique.ImpliedBounds) ? new ImpliedBounds(problem, meter).Find() : [];
        problem = ImpliedBounds.Count > 0 ? Read([], meter) : problem;

        // Disequalities are machines too, but over few values it is the values that count.
        if (!problem.Ranges.IsEmpty && (options.Uses(Technique.OverloadChecking) || options.Uses(Technique.TabuSearch))
            && !(options.Uses(Technique.SmallDomains) && SmallDomains.Find(problem, new Domains(problem)) is { IsMostlyDisequalities: true }))
        {
            var finder = new MachineFinder(problem, meter);
            (Machines, Queues) = (finder.Machines, finder.Queues);
        }

        DistinctMachines = [.. facts.Where(fact => store.KindOf(fact.Formula) == FormulaKind.Distinct && !fact.Formula.IsNegated).Select(AsMachine).OfType<Machine>()];
    }

    public ClauseView View { get; }

    public Ranking? Ranking { get; }

    /// <summary>Whether a search that knows these structures is no better off than one that does not.</summary>
    public bool AddsNothing => this is { Machines: [], ImpliedBounds: [], Ranking: null };

    public List<Fact> ImpliedBounds { get; } = [];

    public List<Machine> Machines { get; } = [];

    /// <inheritdoc cref="MachineFinder.Queues"/>
    public List<Machine> Queues { get; } = [];

    /// <summary>Each large distinct over Int, as tasks of length 1.</summary>
    public List<Machine> DistinctMachines { get; } = [];

    /// <summary>The facts in whole numbers, together with some bounds.</summary>
    public ValueProblem ValuesWith(IReadOnlyList<Fact> bounds, Meter meter) => bounds.Count == 0 ? problem : Read(bounds, meter);

    private ValueProblem Read(IEnumerable<Fact> bounds, Meter meter) =>
        new(View, conjunct => facts[conjunct].Grounds, [.. ImpliedBounds.Concat(bounds).Select(bound => new Bound(pairs.Read(bound.Formula)!.Value, bound.Grounds))], meter);

    private Machine? AsMachine(Fact distinct) => View.Store.PointsOf(distinct.Formula).ToArray() is var points && View.Store.SortOf(points[0].Variable) == Sort.Int
        ? new Machine(Array.ConvertAll(points, point => new Operation(point, Rational.One, Formula.True, point.Variable, Rational.Zero)), distinct.Grounds)
        : null;
}
