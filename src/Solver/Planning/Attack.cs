using DlSmt.Cnf.Differences;
using DlSmt.Cnf.Simplification;
using DlSmt.Cnf.Structures;
using DlSmt.Cnf.Values;
using DlSmt.Search.Checking;
using DlSmt.Search.Learning;
using DlSmt.Search.Sat;
using DlSmt.Search.Strategies;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Models;

namespace DlSmt.Solver.Planning;

/// <summary>One question's work on one part: first the refutations that counting gives at once, then the strategies that fit it.</summary>
internal sealed class Attack
{
    private readonly Part part;
    private readonly List<Fact> bounds;
    private readonly Formula[] boundFormulas;
    private readonly Crew crew;
    private readonly Grounds? refutationGrounds;
    private readonly Dictionary<StrategyKind, ClauseRing> rings = [];
    private readonly ClauseSearch?[] leanSearches;
    private readonly Lock gate = new();
    private List<Portfolio>? portfolios;
    private (Model? Model, long Cost) nearest = (null, long.MaxValue);

    /// <param name="bounds">What the question adds to the part.</param>
    /// <param name="rival">The incremental search, if it is to run beside this part's strategies.</param>
    public Attack(Part part, List<Fact> bounds, Model? hint, Rival? rival, Crew crew)
    {
        (this.part, this.bounds, this.crew, Hint, Rival) = (part, bounds, crew, hint, rival);
        (boundFormulas, leanSearches) = ([.. bounds.Select(bound => bound.Formula)], new ClauseSearch?[crew.Options.Threads]);
        var meter = new Meter(crew.First.Effort);
        Freshness = part.FreshnessOf(hint);
        Structures = part.Examine(crew.First.Effort);
        Values = Structures?.ValuesWith(bounds, meter) is { Ranges.IsEmpty: false } values ? values : null;
        (Refutation, refutationGrounds) = Values is null ? default : FindOverload(Values, meter) ?? FindOverfullPacking(Values, meter) ?? default;
        Offers = Refutation is null ? new Menu(this, crew.Options).Offers : [];
        if (Refutation is null && rival is { Share: 0 } && !ReusesRival)
        {
            rival.Dismiss();
        }
    }

    public Part Part => part;

    public IReadOnlyList<Fact> Bounds => bounds;

    public Model? Hint { get; }

    /// <inheritdoc cref="Part.FreshnessOf"/>
    public double Freshness { get; }

    public Rival? Rival { get; }

    public Structures? Structures { get; }

    /// <summary>Null if the part has no numbers, or its bounds alone contradict each other.</summary>
    public ValueProblem? Values { get; }

    /// <summary>Why no search is needed, if none is.</summary>
    public string? Refutation { get; }

    public List<Offer> Offers { get; }

    /// <summary>Whether the incremental search stands in for the first thread's lean one.</summary>
    public bool ReusesRival => Rival is { IsAsGoodAsNew: true } && Structures?.AddsNothing != false && (!Rival.IsMuchChanged || !IsMostlyNumeric);

    /// <summary>Whether most clauses have atoms only.</summary>
    public bool IsMostlyNumeric => Values is not null && 2 * Enumerable.Range(0, Values.ClauseCount).Count(clause => Values.FlagsIn(clause) == 0) >= Structures!.View.ClauseCount - Values.VariableCount;

    /// <summary>Null until a strategy has given the verdict.</summary>
    public StrategyKind? Winner => portfolios?.Select(portfolio => portfolio.Winner).FirstOrDefault(kind => kind is not null);

    /// <summary>With Unsat, the core is in the question's own assumptions.</summary>
    public Outcome Run(Budget budget, long steps)
    {
        if (Refutation is not null)
        {
            return Outcome.Unsat with { Core = [.. Grounds.AssumptionsOf(refutationGrounds)] };
        }

        Outcome outcome = Team.Race(portfolios ??= [.. crew.All.Select(worker => new Portfolio(Offers, worker))], budget, steps);
        if (outcome.Verdict != Verdict.Unsat || Rival?.Answer is not null)
        {
            return outcome;
        }

        IEnumerable<Fact> used = part.Facts.Concat(bounds.Where(bound => outcome.Core?.Contains(bound.Formula) != false));
        return outcome with { Core = [.. Grounds.AssumptionsOf(Grounds.Join(used.Select(fact => fact.Grounds)))] };
    }

    /// <summary>Where the threads' searches of one kind exchange clauses; null if they do not.</summary>
    public ClauseRing? RingFor(StrategyKind kind)
    {
        lock (rings)
        {
            return crew.Options.Threads > 1 && crew.Options.Uses(Technique.ClauseSharing) ? rings.GetValueOrDefault(kind) ?? (rings[kind] = new ClauseRing()) : null;
        }
    }

    /// <summary>Whether the question only tightens bounds on a model that is known.</summary>
    public bool HasCentre => bounds.Count > 0 && Hint is not null && Satisfies(Hint, []);

    public ClauseSearch LoadLean(Worker worker) => leanSearches[worker.Index] ??= part.Load(worker, isFull: false, boundFormulas, RingFor(StrategyKind.Lean));

    public ClauseSearch LoadFull(Worker worker) => part.Load(worker, isFull: true, boundFormulas, RingFor(StrategyKind.Full));

    public Advisor Advising(IPartialSearch search, Worker worker) => new(search, model => Satisfies(model, bounds), (model, isCandidate) =>
    {
        lock (gate)
        {
            nearest = !isCandidate && search.BestCost <= nearest.Cost ? (model, search.BestCost) : nearest;
        }

        return Guide(worker, model, isCandidate);
    }, worker.Effort);

    /// <summary>The best values of local search since the last call, if they satisfy the facts and all bounds but the assumed ones.</summary>
    public Model? TakeNearMiss()
    {
        (Model? model, nearest) = (nearest.Model, (null, long.MaxValue));
        return model is not null && Satisfies(model, bounds.Where(bound => bound.Grounds is null)) ? model : null;
    }

    private bool Satisfies(Model model, IEnumerable<Fact> more) => new Evaluator(part.Store, model) is var evaluator && evaluator.IsWellSorted() && part.Facts.Concat(more).All(fact => evaluator.Holds(fact.Formula));

    private Outcome? Guide(Worker worker, Model model, bool isCandidate)
    {
        const long StepsPerLiteral = 1000;
        if (!isCandidate && !crew.Options.Uses(Technique.GuidedPhases))
        {
            return null;
        }

        if (ReusesRival && worker.Index == 0)
        {
            Rival!.Guide(model, isCandidate);
            return isCandidate ? Rival.Run(StepsPerLiteral * Rival.Size) : null;
        }

        ClauseSearch? lean = isCandidate ? LoadLean(worker) : leanSearches[worker.Index];
        lean?.Guide(model, restarts: isCandidate);
        return isCandidate ? lean!.Run(StepsPerLiteral * lean.Size) : null;
    }

    private (string, Grounds?)? FindOverload(ValueProblem values, Meter meter)
    {
        foreach (Machine machine in crew.Options.Uses(Technique.OverloadChecking) ? Structures!.Machines.Concat(Structures.DistinctMachines) : [])
        {
            meter.Spend(300L * machine.Tasks.Length);
            if (Overload.Find(values, machine) is { } windows)
            {
                if (crew.Options.CheckLemmas)
                {
                    part.Checker(bounds, crew.First.Effort).Check(values, windows);
                }

                crew.Options.Statistics.Add("overloaded-machines");
                return ($"{windows.Count} tasks of one machine need more time than they have", Grounds.Join(windows.Select(window => values.Ranges.GroundsOf(window.Variable)).Append(machine.Grounds)));
            }
        }

        return null;
    }

    private (string, Grounds?)? FindOverfullPacking(ValueProblem values, Meter meter)
    {
        var packing = new BoxPacking(values, meter);
        if (!crew.Options.Uses(Technique.BoxPacking) || packing.FindOverload() is not { } boxes)
        {
            return null;
        }

        if (crew.Options.CheckLemmas)
        {
            PackingChecker.Check(values, boxes);
        }

        crew.Options.Statistics.Add("overloaded-packings");
        return ($"{boxes.Count} boxes need more area than they have", packing.GroundsOf(boxes));
    }
}
