using DlSmt.Theory;

namespace DlSmt.Search;

/// <summary>
/// One thread's whole attack. Clause learning goes first and settles the easy checks. If it does not, the problem is
/// examined for structure, and the strategies that fit it share the time for as long as the question stays the same.
/// </summary>
internal sealed class Worker
{
    private const long HeadStart = 300_000;
    private const int HeadStartConflicts = 8;
    private const int ManyEquations = 500;

    private readonly FormulaStore store;
    private readonly AssertionStack stack;
    private readonly EngineOptions options;
    private readonly Effort effort = new();
    private readonly ClauseSearches searches;
    private readonly Planner planner;
    private Question? loaded;
    private long headStartLeft;
    private Portfolio? portfolio;

    public Worker(FormulaStore store, AssertionStack stack, EngineOptions options, Bias bias, ClauseExchange? exchange)
    {
        (this.store, this.stack, this.options) = (store, stack, options);
        searches = new ClauseSearches(store, stack, options, effort, bias, exchange);
        planner = new Planner(searches, options, effort, bias, exchange);
    }

    public void OnPop() => searches.OnPop();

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
        if (searches.Main is not null || !IsMostlyEquations())
        {
            searches.LoadMain(question);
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

        return others == 0 && (options.Eager || equations > ManyEquations) && 5 * equations > store.NodeCount;
    }

    private Outcome? RunHeadStart(long limit)
    {
        Outcome? outcome = null;
        while (outcome is null && headStartLeft > 0 && effort.Steps < limit)
        {
            long start = effort.Steps;
            outcome = searches.Main!.Run(Math.Min(headStartLeft, limit - start));
            headStartLeft -= effort.Steps - start;

            // A search that meets hardly any conflict is on its way to a model, however large the problem.
            headStartLeft = searches.Main.Conflicts < HeadStartConflicts ? Math.Max(headStartLeft, HeadStart) : headStartLeft;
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

            portfolio = planner.Plan(question, problem);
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
}
