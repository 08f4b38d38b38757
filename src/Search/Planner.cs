using DlSmt.Theory;

namespace DlSmt.Search;

/// <summary>Chooses the strategies for a problem by its structure, and their shares of one thread.</summary>
internal sealed class Planner(ClauseSearches searches, EngineOptions options, Effort effort, Bias bias, ClauseExchange? exchange)
{
    private const long ShortestSlice = 500_000;

    // Shares, beside 1 for the leading complete search.
    private const double LeanShare = 0.2;
    private const double LeastLocalShare = 0.05;
    private const double LeastTabuShare = 0.3;
    private const double ShareBesideSmallDomains = 0.03;
    private const double ClausesForEqualLocalShare = 5000;

    // Steps that a strategy gets before the others start, or waits while they run.
    private const long TabuLead = 3_000_000;
    private const long LocalLead = 900_000;
    private const long MainDelay = 300_000;
    private const long DelayPerClauseToLoad = 5000;
    private const long DelayPerSmallDomainClause = 30;

    private readonly Rng random = new(options.Seed);

    /// <summary>Scales the shares of the strategies that are mainly good for finding models.</summary>
    private double ModelWeight => bias == Bias.Neither ? 1 : bias == Bias.Model ? 2 : 0.05;

    /// <param name="question">The check to plan for.</param>
    /// <param name="problem">The same check as clauses over values, or null if it is not of that form.</param>
    public Portfolio Plan(Question question, ValueProblem? problem)
    {
        var plan = new Portfolio(effort, options.Eager ? 1000 : ShortestSlice);
        if (problem is null)
        {
            AddEncodings(plan, question);
            return plan;
        }

        long? clauseCount = options.Uses(Technique.SmallDomains) ? SmallDomainSearch.SizeOf(problem) : null;
        AddLocalSearch(plan, question, problem, mayBeShop: clauseCount is null || options.Eager);
        AddCompleteSearches(plan, question, problem, clauseCount);
        return plan;
    }

    private void AddEncodings(Portfolio plan, Question question)
    {
        ClauseSearch lean = searches.LoadMain(question);
        if (options.Uses(Technique.FullEncoding) && lean.IsLean)
        {
            plan.Add(() => searches.LoadFull(question), 1);
        }

        plan.Add(() => lean, LeanShare * ModelWeight);
    }

    /// <summary>The larger the problem, the less a complete search can hope for, and the more time local search gets.</summary>
    private void AddLocalSearch(Portfolio plan, Question question, ValueProblem problem, bool mayBeShop)
    {
        double share = Math.Clamp(problem.ClauseCount / ClausesForEqualLocalShare, LeastLocalShare, 1) * ModelWeight;
        if (mayBeShop && options.Uses(Technique.TabuSearch) && TabuSearch.For(problem, question.Hint, effort, random) is { } tabu)
        {
            options.Statistics.Add("tabu-searches");
            plan.Add(() => Guiding(tabu, question), Math.Max(share, LeastTabuShare * ModelWeight), debt: options.Eager ? 0 : -TabuLead);
        }
        else if (options.Uses(Technique.LocalSearch))
        {
            options.Statistics.Add("local-searches");
            plan.Add(() => Guiding(new LocalSearch(problem, question.Hint, effort, random), question), share, debt: options.Eager ? 0 : -LocalLead);
        }
    }

    private GuidingSearch Guiding(ILocalSearch local, Question question) => new(local, model =>
    {
        if (options.Uses(Technique.GuidedPhases) && searches.Main?.Question == question)
        {
            searches.Main.Guide(model);
        }
    });

    private void AddCompleteSearches(Portfolio plan, Question question, ValueProblem problem, long? clauseCount)
    {
        if (clauseCount is not null)
        {
            plan.Add(
                () => new SmallDomainSearch(problem, options, effort, bias, exchange?.Connect(question, EncodingKind.SmallDomain)),
                1,
                debt: options.Eager ? 0 : DelayPerSmallDomainClause * clauseCount.Value);
        }

        // Exclusions are what local search is good at. Plain equations are not, and must not wait for it.
        long loading = searches.Main is null ? DelayPerClauseToLoad * Math.Min(problem.ClauseCount, problem.Clauses.Items.Count(gap => gap.IsOutside)) : 0;
        plan.Add(() => searches.LoadMain(question), clauseCount is null ? 1 : ShareBesideSmallDomains, debt: options.Eager ? 1 : MainDelay + loading);
    }
}
