using DlSmt.Theory;

namespace DlSmt.Search;

/// <summary>
/// One thread's whole attack. Clause learning goes first and settles the easy checks. If it does not, the problem is
/// examined for structure, and the strategies that fit it share the time until the assertions or assumptions change.
/// </summary>
internal sealed class Worker(FormulaStore store, AssertionStack stack, EngineOptions options)
{
    private static readonly long HeadStart = Tune.Get("HEAD", 500_000);
    private static readonly double LocalShare = Tune.Get("LSHARE", 30) / 100.0;

    private readonly Effort effort = new();
    private readonly Rng random = new(options.Seed);
    private ClauseSearch? search;
    private ClauseSearch? fullSearch;
    private Model? lastModel;
    private (long Version, Formula[] Assumptions) question = (-1, []);
    private long headStartLeft;
    private IStrategy? strategy;

    public void OnPop()
    {
        search?.OnPop();
        fullSearch?.OnPop();
    }

    public Outcome Check(IReadOnlyList<Formula> assumptions, Budget budget, long steps)
    {
        effort.Budget = budget;
        try
        {
            budget.ThrowIfExhausted();
            Load(assumptions);
            Outcome? outcome = Run(effort.After(steps));
            lastModel = outcome?.Model ?? lastModel;
            question = outcome is null ? question : (-1, []);
            return outcome ?? Outcome.Stopped(StopReason.Effort);
        }
        catch (BudgetExhaustedException stop)
        {
            return Outcome.Stopped(stop.Reason);
        }
    }

    private void Load(IReadOnlyList<Formula> assumptions)
    {
        long start = effort.Steps;
        bool isNew = search is null || question.Version != stack.Version || !question.Assumptions.SequenceEqual(assumptions);

        if (isNew)
        {
            Load(ref search, assumptions, isFull: !options.Uses(Technique.Polarity));
            question = (stack.Version, [.. assumptions]);
            headStartLeft = options.Eager ? 0 : HeadStart + (2 * (effort.Steps - start));
            strategy = null;
        }
    }

    private ClauseSearch Load(ref ClauseSearch? slot, IReadOnlyList<Formula> assumptions, bool isFull)
    {
        // A search that is interrupted while it loads is lost.
        ClauseSearch loading = slot ?? new ClauseSearch(store, stack, options, effort, isFull);
        slot = null;
        loading.Load(assumptions);
        return slot = loading;
    }

    private Outcome? Run(long limit)
    {
        if (headStartLeft > 0)
        {
            long start = effort.Steps;
            Outcome? outcome = search!.Run(Math.Min(headStartLeft, limit - start));
            headStartLeft -= effort.Steps - start;
            if (outcome is not null || effort.Steps >= limit)
            {
                return outcome;
            }
        }

        if (strategy is null)
        {
            ValueProblem? problem = new ValueProblemReader(store, effort).Read([.. stack.Assertions, .. question.Assumptions]);
            if (problem is not null && IsOverloaded(problem))
            {
                return Outcome.Unsat;
            }

            strategy = problem is null ? Plan(search!) : Plan(problem, search!);
        }

        return strategy!.Run(limit - effort.Steps);
    }

    private bool IsOverloaded(ValueProblem problem)
    {
        if (!options.Uses(Technique.BoxPacking) || new BoxPacking(problem, effort).FindOverload() is not { } boxes)
        {
            return false;
        }

        if (options.CheckLemmas)
        {
            PackingChecker.Check(problem, boxes);
        }

        options.Statistics.Add("overloaded-packings");
        return true;
    }

    private IStrategy Plan(ClauseSearch lean)
    {
        if (!options.Uses(Technique.FullEncoding) || !lean.IsLean)
        {
            return lean;
        }

        var portfolio = new Portfolio(effort, shortestSlice: options.Eager ? 1000 : 2_000_000);
        portfolio.Add(() => Load(ref fullSearch, question.Assumptions, isFull: true), () => 1);
        portfolio.Add(() => lean, () => Tune.Get("LEAN", 15) / 100.0);
        return portfolio;
    }

    private Portfolio Plan(ValueProblem problem, ClauseSearch clauseSearch)
    {
        var portfolio = new Portfolio(effort, shortestSlice: options.Eager ? 1000 : 500_000);
        if (options.Uses(Technique.TabuSearch) && TabuSearch.For(problem, lastModel, effort, random) is { } tabu)
        {
            options.Statistics.Add("tabu-searches");
            portfolio.Add(() => tabu, () => LocalShare);
        }
        else if (options.Uses(Technique.LocalSearch))
        {
            options.Statistics.Add("local-searches");
            portfolio.Add(() => new LocalSearch(problem, lastModel, effort, random), () => LocalShare);
        }

        long? clauseCount = options.Uses(Technique.SmallDomains) ? SmallDomainSearch.SizeOf(problem) : null;
        if (clauseCount is not null)
        {
            portfolio.Add(() => new SmallDomainSearch(problem, options, effort), () => 1, debt: options.Eager ? 0 : 30 * clauseCount.Value);
        }

        portfolio.Add(() => clauseSearch, () => clauseCount is null ? 1 : 0.05, debt: options.Eager ? 1 : HeadStart);
        return portfolio;
    }
}
