using DlSmt.Theory;

namespace DlSmt.Search;

/// <summary>
/// One thread's whole attack. Clause learning goes first and settles the easy checks. If it does not, the problem is
/// examined for structure, and the strategies that fit it share the time for as long as the question stays the same.
/// </summary>
internal sealed class Worker(FormulaStore store, AssertionStack stack, EngineOptions options, Bias bias, ClauseExchange? exchange)
{
    private const long HeadStart = 300_000;
    private const int HeadStartConflicts = 8;
    private const double LeanShare = 0.2;

    private readonly Effort effort = new();
    private readonly Rng random = new(options.Seed);
    private ClauseSearch? search;
    private ClauseSearch? fullSearch;
    private Question? loaded;
    private long headStartLeft;
    private Portfolio? portfolio;

    /// <summary>Scales the shares of the strategies that are mainly good for finding models.</summary>
    private double ModelWeight => bias == Bias.Neither ? 1 : bias == Bias.Model ? 2 : 0.05;

    public void OnPop()
    {
        search?.OnPop();
        fullSearch?.OnPop();
    }

    public Outcome Check(Question question, Budget budget, long steps, bool headStartOnly = false)
    {
        effort.Budget = budget;
        try
        {
            budget.ThrowIfExhausted();
            if (loaded != question)
            {
                Open(question);
            }

            long limit = effort.After(steps);
            Outcome? outcome = RunHeadStart(limit);
            return outcome ?? (headStartOnly || effort.Steps >= limit ? null : RunStrategies(question, limit)) ?? Outcome.Stopped(StopReason.Effort);
        }
        catch (BudgetExhaustedException stop)
        {
            return Outcome.Stopped(stop.Reason);
        }
    }

    private void Open(Question question)
    {
        long start = effort.Steps;
        (loaded, portfolio) = (null, null);
        headStartLeft = 0;
        if (search is not null || !IsMostlyEquations())
        {
            LoadMain(question);
            headStartLeft = options.Eager ? 0 : HeadStart + (effort.Steps - start);
        }

        loaded = question;
    }

    /// <summary>Purely numeric problems that are largely disequalities are usually settled by their structure, so that is tried before any encoding.</summary>
    private bool IsMostlyEquations()
    {
        int equations = 0;
        int others = 0;
        for (int node = 0; node < store.NodeCount; node++)
        {
            FormulaKind kind = store.KindOf(Formula.OfNode(node));
            equations += kind == FormulaKind.Equal ? 1 : 0;
            others += kind is FormulaKind.Boolean or FormulaKind.Xor or FormulaKind.Ite ? 1 : 0;
        }

        return others == 0 && (options.Eager || equations > 500) && 5 * equations > store.NodeCount;
    }

    private ClauseSearch LoadMain(Question question) =>
        Load(ref search, question, options.Uses(Technique.Polarity) ? EncodingKind.Lean : EncodingKind.Full, bias);

    private ClauseSearch Load(ref ClauseSearch? slot, Question question, EncodingKind kind, Bias searchBias)
    {
        if (slot?.Question == question)
        {
            return slot;
        }

        ClauseRing.Port? port = slot is null ? exchange?.Connect(question, kind) : null;
        ClauseSearch loading = slot ?? new ClauseSearch(store, stack, options, effort, kind == EncodingKind.Full, searchBias);

        // A search that is interrupted while it loads is lost.
        slot = null;
        loading.Load(question, port);
        return slot = loading;
    }

    private Outcome? RunHeadStart(long limit)
    {
        Outcome? outcome = null;
        while (outcome is null && headStartLeft > 0 && effort.Steps < limit)
        {
            long start = effort.Steps;
            outcome = search!.Run(Math.Min(headStartLeft, limit - start));
            headStartLeft -= effort.Steps - start;

            // A search that meets hardly any conflict is on its way to a model, however large the problem.
            headStartLeft = search.Conflicts < HeadStartConflicts ? Math.Max(headStartLeft, HeadStart) : headStartLeft;
        }

        return outcome;
    }

    private Outcome? RunStrategies(Question question, long limit)
    {
        if (portfolio is null)
        {
            ValueProblem? problem = new ValueProblemReader(store, effort).Read([.. stack.Assertions, .. question.Assumptions]);
            if (problem is not null && IsOverloaded(problem))
            {
                return Outcome.Unsat;
            }

            var plan = new Portfolio(effort, shortestSlice: options.Eager ? 1000 : 500_000);
            if (problem is null)
            {
                AddEncodings(plan, question, LoadMain(question));
            }
            else
            {
                long? clauseCount = options.Uses(Technique.SmallDomains) ? SmallDomainSearch.SizeOf(problem) : null;
                AddLocalSearch(plan, question, problem, mayBeShop: clauseCount is null || options.Eager);
                AddCompleteSearches(plan, question, problem, clauseCount);
            }

            portfolio = plan;
        }

        return portfolio.Run(limit - effort.Steps);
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

    private void AddEncodings(Portfolio plan, Question question, ClauseSearch lean)
    {
        if (options.Uses(Technique.FullEncoding) && lean.IsLean)
        {
            plan.Add(() => Load(ref fullSearch, question, EncodingKind.Full, bias == Bias.Model ? Bias.Neither : Bias.Refutation), 1);
        }

        plan.Add(() => lean, LeanShare * ModelWeight);
    }

    /// <summary>The larger the problem, the less a complete search can hope for, and the more time local search gets.</summary>
    private void AddLocalSearch(Portfolio plan, Question question, ValueProblem problem, bool mayBeShop)
    {
        double share = Math.Clamp(problem.ClauseCount / 5000.0, 0.05, 1) * ModelWeight;
        if (mayBeShop && options.Uses(Technique.TabuSearch) && TabuSearch.For(problem, question.Hint, effort, random) is { } tabu)
        {
            options.Statistics.Add("tabu-searches");
            plan.Add(() => Guiding(tabu, question), Math.Max(share, 0.3 * ModelWeight), debt: options.Eager ? 0 : -10 * HeadStart);
        }
        else if (options.Uses(Technique.LocalSearch))
        {
            options.Statistics.Add("local-searches");
            plan.Add(() => Guiding(new LocalSearch(problem, question.Hint, effort, random), question), share, debt: options.Eager ? 0 : -3 * HeadStart);
        }
    }

    private GuidingSearch Guiding(ILocalSearch local, Question question) => new(local, model =>
    {
        if (options.Uses(Technique.GuidedPhases) && search?.Question == question)
        {
            search.Guide(model);
        }
    });

    private void AddCompleteSearches(Portfolio plan, Question question, ValueProblem problem, long? clauseCount)
    {
        if (clauseCount is not null)
        {
            plan.Add(
                () => new SmallDomainSearch(problem, options, effort, bias, exchange?.Connect(question, EncodingKind.SmallDomain)),
                1,
                debt: options.Eager ? 0 : 30 * clauseCount.Value);
        }

        long loadingCost = search is null ? 5000L * problem.ClauseCount : 0;
        plan.Add(() => LoadMain(question), clauseCount is null ? 1 : 0.03, debt: options.Eager ? 1 : HeadStart + loadingCost);
    }
}
