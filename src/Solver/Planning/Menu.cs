using DlSmt.Cnf.Clauses;
using DlSmt.Cnf.Structures;
using DlSmt.Cnf.Values;
using DlSmt.Search.Counting;
using DlSmt.Search.Local;
using DlSmt.Search.Tabu;
using DlSmt.Search.ValueEncoding;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;

namespace DlSmt.Solver.Planning;

/// <summary>Chooses the strategies for a part by its structures, and their shares of one thread.</summary>
internal sealed class Menu
{
    // Shares, beside 1 for the leading complete search.
    private const double LeanShare = 0.2;
    private const double LeastLocalShare = 0.05;
    private const double NeighbourhoodShare = 0.4;
    private const double LeastTabuShare = 0.3;
    private const double ShareBesideSmallDomains = 0.03;
    private const int LinksPerChoice = 4;
    private const double ClausesForEqualLocalShare = 5000;

    // Steps that a strategy gets before the others start, or waits while they run.
    private const long TabuLead = 3_000_000;
    private const long LocalLead = 900_000;
    private const long LeanDelay = 300_000;
    private const long DelayPerExclusion = 5000;
    private const long DelayPerValueClause = 30;
    private const long EliminationDelayPerNode = 3000;

    private readonly Attack attack;
    private readonly EngineOptions options;

    public Menu(Attack attack, EngineOptions options)
    {
        (this.attack, this.options) = (attack, options);
        bool hasSmallDomains = false;
        if (attack.Values is { } values)
        {
            hasSmallDomains = options.Uses(Technique.SmallDomains) && AddSmallDomains(values);
            AddLocalSearch(values, mayBeShop: !hasSmallDomains || options.Lead == StrategyKind.TabuSearch);
        }

        AddPaperAlgorithms();
        AddWeighing(attack.Part);
        AddNeighbourhoods();
        AddClauseLearning(hasSmallDomains ? ShareBesideSmallDomains : 1);
    }

    public List<Offer> Offers { get; } = [];

    private bool AddSmallDomains(ValueProblem values)
    {
        var domains = new Domains(values);
        if (SmallDomains.Find(values, domains) is not { } small)
        {
            return false;
        }

        Colouring? colouring = options.Uses(Technique.ValueSymmetry) ? Colouring.Recognise(values, domains) : null;
        if (colouring is not null)
        {
            Add(StrategyKind.Colouring, $"{colouring.Problem.ClauseCount} disequalities over {colouring.Colours.Length} interchangeable values", 1, colouring.Size, worker =>
                ValueSearch.Of(colouring, worker.Options, worker.Effort, worker.Bias));
        }

        if (colouring is not { IsFaithful: true, IsEverything: true } || !values.IsExact)
        {
            Add(StrategyKind.SmallDomains, $"{small.Count} variables have few values", colouring is { IsFaithful: true } ? LeanShare : 1, small.Size, worker =>
                ValueSearch.Of(values, small, worker.Options, worker.Effort, worker.Bias));
        }

        return true;

        void Add(StrategyKind kind, string reason, double share, long size, Func<Worker, ValueSearch> create) => Offers.Add(new(kind, reason, share, worker =>
        {
            ValueSearch search = create(worker);
            search.Port = attack.RingFor(kind)?.Connect();
            return attack.Advising(search, worker);
        })
        { Debt = DelayPerValueClause * size });
    }

    /// <summary>The larger the problem, the less a complete search can hope for, and the more time local search gets.</summary>
    private void AddLocalSearch(ValueProblem values, bool mayBeShop)
    {
        double share = Math.Clamp(values.ClauseCount / ClausesForEqualLocalShare, LeastLocalShare, 1);
        bool isPlainShop = false;
        if (mayBeShop && options.Uses(Technique.TabuSearch) && options.Lead != StrategyKind.LocalSearch && attack.Structures!.Queues is var queues && IsShop(values, queues))
        {
            Offers.Add(new(StrategyKind.TabuSearch, $"most choices are the order of tasks on {queues.Count} machine{(queues.Count == 1 ? "" : "s")}", Math.Max(share, LeastTabuShare) * attack.Freshness, worker =>
                Counted("tabu-searches", attack.Advising(new ShopSearch(values, queues, attack.Hint, worker.Effort, worker.Random), worker)))
            { Debt = -TabuLead, SeeksModels = true });
            isPlainShop = queues.TrueForAll(queue => queue.OptionalTasks == 0);
        }

        if (!isPlainShop && options.Uses(Technique.LocalSearch) && ForLocalSearch(values) is { ClauseCount: > 0 } part)
        {
            Offers.Add(new(StrategyKind.LocalSearch, $"{part.ClauseCount} clauses are mostly over atoms", share, worker =>
                Counted("local-searches", attack.Advising(new LocalSearch(part, attack.Hint, worker.Effort, worker.Random), worker)))
            { Debt = -LocalLead, SeeksModels = true });
        }
    }

    /// <summary>The queues must settle a good part of the choices, and have room for their tasks at full length.</summary>
    private static bool IsShop(ValueProblem values, List<Machine> queues) =>
        queues.Count > 0 && 5 * queues.Sum(queue => queue.Tasks.Length * (queue.Tasks.Length - 1L)) >= 4L * ChoicesOfAtoms(values) && queues.TrueForAll(queue => Overload.Find(values, queue) is null);

    private static int ChoicesOfAtoms(ValueProblem values) =>
        Enumerable.Range(0, values.ClauseCount).Count(clause => values.FlagsIn(clause) == 0 && values.Clauses[clause] is not [{ IsOutside: false }]);

    /// <summary>Everything if Booleans are few; the clauses of atoms if they are most of what is said about numbers; or null.</summary>
    private ValueProblem? ForLocalSearch(ValueProblem values)
    {
        // Moving one variable at a time gets nowhere in a web of fixed precedences.
        int links = values.Units.Count(gap => !gap.IsOutside);
        if (links > LinksPerChoice * (values.ClauseCount - links))
        {
            return null;
        }

        if (attack.IsMostlyNumeric)
        {
            return values;
        }

        int mixed = Enumerable.Range(0, values.ClauseCount).Count(clause => values.FlagsIn(clause) is var flags and > 0 && flags < values.Clauses[clause].Length);
        return ChoicesOfAtoms(values) > mixed ? values.Where(clause => values.FlagsIn(clause) == 0) : null;
    }

    /// <summary>On a shop they lose to tabu search.</summary>
    private void AddNeighbourhoods()
    {
        if (options.Uses(Technique.Neighbourhoods) && !Offers.Exists(offer => offer.Kind == StrategyKind.TabuSearch) && attack.Values is { } values && attack.HasCentre)
        {
            Offers.Add(new(StrategyKind.Neighbourhoods, "a model is known that breaks only the bounds", NeighbourhoodShare, worker =>
                new NeighbourhoodStrategy(attack.Part, attack.Hint!, attack.LoadLean(worker), worker))
            { Debt = LeanDelay + (DelayPerExclusion * values.ClauseCount / 10), SeeksModels = true });
        }
    }

    private void AddWeighing(Part part)
    {
        if (options.Uses(Technique.Weighing) && part.Facts.Count(fact => part.Store.KindOf(fact.Formula) == FormulaKind.Count) is var counts and > 1)
        {
            Offers.Add(new(StrategyKind.Weighing, $"{counts} counts may ask for more than they allow", LeanShare, worker =>
                new Weighing(part.Store, part.Facts.Select(fact => fact.Formula), worker.Effort))
            { RunsOnce = true });
        }
    }

    private void AddPaperAlgorithms()
    {
        if (options.Uses(Technique.PointAlgebra) && attack.Structures is { } structures && attack.Bounds.Count == 0 && IsPointAlgebra(structures.View))
        {
            Offers.Add(new(StrategyKind.PointAlgebra, "every constraint compares two variables, which takes linear time", 1, worker => new PointAlgebraStrategy(attack.Part, worker))
            { Debt = -TabuLead, RunsOnce = true });
        }
        else if ((options.Uses(Technique.Elimination) || options.Uses(Technique.Fringe)) && attack.Structures is not null)
        {
            Offers.Add(new(StrategyKind.Elimination, "some variables may have low width", 1, worker => new EliminationStrategy(attack, worker))
            { Debt = EliminationDelayPerNode * attack.Part.Size, RunsOnce = true });
        }
    }

    private void AddClauseLearning(double share)
    {
        bool addsFull = options.Uses(Technique.FullEncoding) && options.Uses(Technique.Polarity)
            && (options.Lead == StrategyKind.Full || (!attack.IsMostlyNumeric && attack.Rival?.IsLean != false && !Offers.Exists(offer => offer.Kind == StrategyKind.TabuSearch)));
        if (addsFull)
        {
            Offers.Add(new(StrategyKind.Full, "the formula has Boolean structure", share, attack.LoadFull));
        }

        // Exclusions are what local search is good at, so an encoding that is costly to load waits for it.
        bool waits = Offers.Exists(offer => offer.SeeksModels);
        long loading = waits && !attack.ReusesRival ? DelayPerExclusion * Math.Min(attack.Values!.ClauseCount, attack.Values.Clauses.Items.Count(gap => gap.IsOutside)) / (attack.Rival is null ? 1 : 10) : 0;
        Offers.Add(new(StrategyKind.Lean, "it suits every problem", addsFull ? LeanShare * share : share, worker => attack.ReusesRival && worker.Index == 0 ? attack.Rival! : attack.LoadLean(worker))
        { Debt = waits ? LeanDelay + loading : 0, SeeksModels = addsFull });
        if (attack.Rival is { Share: > 0 } rival && !attack.ReusesRival)
        {
            Offers.Add(new(StrategyKind.Incremental, "it keeps what it has learned, and names small cores", rival.Share, _ => rival) { RunsOnce = true });
        }
    }

    private Advisor Counted(string counter, Advisor advisor)
    {
        options.Statistics.Add(counter);
        return advisor;
    }

    private static bool IsPointAlgebra(ClauseView view) => view.BlockCount == view.ConjunctCount && !Enumerable.Range(0, view.BlockCount).Any(view.IsOpaque)
        && Enumerable.Range(0, view.ClauseCount).All(clause => view[clause] is [var only] && only.Set.LargestConstant(allowStrict: true).IsZero);
}
