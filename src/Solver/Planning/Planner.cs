using DlSmt.Search.Learning;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Models;

namespace DlSmt.Solver.Planning;

/// <summary>
/// Takes every question the same way. The incremental search has a short head start, which settles easy checks. What it
/// leaves is studied, and the strategies that fit each part share the time. Every share is counted in steps, so one thread repeats exactly.
/// </summary>
internal sealed class Planner(FormulaStore store, AssertionStack stack, EngineOptions options, Effort? shared = null)
{
    private const long HeadStart = 300_000;
    private const long HeadStartPerNode = 300;
    private const int FewConflicts = 8;
    private const int MostExtensions = 8;
    private const int ManyEquations = 500;
    private const double ShareForCores = 0.1;

    private readonly Crew crew = new(options, shared ?? new Effort());
    private ClauseSearch? incremental;
    private Question? open;
    private Study? study;

    // Studies in a row that did not pay. Each doubles the head start, so a long session pays for few of them.
    private int setbacks;
    private bool hasRivalWon;

    /// <summary>Where local searches start: the last model, unless the caller has a better one.</summary>
    public Model? Hint { get; set; }

    /// <summary>Variables that later questions will bound.</summary>
    public IReadOnlyList<Variable> Wanted { get; init; } = [];

    /// <summary>Until the next pop.</summary>
    public bool SkipsHeadStart { get; set; }

    public long Steps => Effort.Steps;

    private Effort Effort => crew.First.Effort;

    /// <summary>Call after the stack has popped.</summary>
    public void OnPop()
    {
        incremental?.OnPop();
        (SkipsHeadStart, open, study) = (false, null, study?.Survives(stack) == true ? study : null);
    }

    /// <summary>
    /// Decides the assertions with the assumptions. After <paramref name="steps"/> (roughly nanoseconds) the answer is
    /// Unknown for Effort, and a later call resumes. A spent budget gives Unknown too, never an exception.
    /// </summary>
    public Outcome Check(IReadOnlyList<Formula> assumptions, Budget budget, long steps = long.MaxValue)
    {
        Question question = open = open?.Is(stack.Version, assumptions) == true && !(SkipsHeadStart && open.Plan is null) ? open : new Question(stack.Version, [.. assumptions]) { Hint = Hint };
        Effort.Budget = budget;
        try
        {
            budget.ThrowIfExhausted();
            question.HeadStartLeft ??= PrepareHeadStart(question);
            long limit = Effort.After(steps);
            Outcome outcome = RunHeadStart(question, limit) ?? (Effort.Steps >= limit ? Outcome.Stopped(StopReason.Effort) : RunPlan(question, budget, limit));
            (open, Hint) = (outcome.Verdict == Verdict.Unknown ? question : null, outcome.Model ?? Hint);
            return outcome.Core is { } core ? outcome with { Core = InOrder(core, assumptions) } : outcome;
        }
        catch (BudgetExhaustedException stop)
        {
            return Outcome.Stopped(stop.Reason);
        }
    }

    /// <summary>The plan that a plain check would follow if the head start did not settle it.</summary>
    public Plan Preview()
    {
        var question = new Question(stack.Version, []);
        _ = PrepareHeadStart(question);
        return MakePlan(question);
    }

    private static List<Formula> InOrder(IReadOnlyList<Formula> core, IReadOnlyList<Formula> assumptions) => core.ToHashSet() is var members ? [.. assumptions.Where(members.Remove)] : [];

    /// <summary>Loads the incremental search and returns its steps, unless the question is better off without it.</summary>
    private long PrepareHeadStart(Question question)
    {
        bool isStudied = study?.Fit(stack, question.Assumptions) is not null;
        if (SkipsHeadStart || options.Lead != StrategyKind.Incremental || (isStudied && !hasRivalWon) || (incremental is null && study is null && IsMostlyEquations()))
        {
            return 0;
        }

        // A search that is interrupted while it loads is lost.
        (ClauseSearch? search, incremental, long start) = (incremental, null, Effort.Steps);
        long sunk = search is null || isStudied ? 0 : HeadStartPerNode * store.NodeCount;
        search ??= new ClauseSearch(store, stack, [], null, options, Effort, isFull: false, crew.First.Bias);
        search.Load(question.Assumptions);
        (incremental, question.ConflictsAtStart) = (search, search.Conflicts);
        question.HeadStartStep = (HeadStart + Math.Max(sunk, Effort.Steps - start)) << (isStudied ? 0 : Math.Min(setbacks, 16));
        return question.HeadStartStep;
    }

    /// <summary>Disequalities are costly to encode and usually settled by their structure, so where they abound the study comes first.</summary>
    private bool IsMostlyEquations()
    {
        int equations = 0;
        for (int node = 0; node < store.NodeCount; node++)
        {
            equations += store.KindOf(Formula.OfNode(node)) == FormulaKind.Equal ? 1 : 0;
        }

        return equations > ManyEquations && 5 * equations > store.NodeCount;
    }

    private Outcome? RunHeadStart(Question question, long limit)
    {
        Outcome? outcome = null;
        while (outcome is null && question.HeadStartLeft > 0 && Effort.Steps < limit)
        {
            long start = Effort.Steps;
            outcome = incremental!.Run(Math.Min(question.HeadStartLeft.Value, limit - start));
            question.HeadStartLeft -= Effort.Steps - start;

            // A search that meets hardly any conflict is likely on its way to a model, however large the problem.
            if (question.HeadStartLeft <= 0 && incremental.Conflicts - question.ConflictsAtStart < FewConflicts && question.Extensions++ < MostExtensions)
            {
                question.HeadStartLeft = question.HeadStartStep;
            }
        }

        return outcome;
    }

    private Outcome RunPlan(Question question, Budget budget, long limit)
    {
        Plan plan = question.Plan ??= MakePlan(question);
        Outcome outcome = plan.Run(budget, Math.Max(1, limit - Effort.Steps));
        if (outcome.Verdict != Verdict.Unknown)
        {
            (setbacks, hasRivalWon) = (plan.WasPlain ? setbacks + 1 : 0, plan.WasRivalled);
        }

        return outcome;
    }

    private Plan MakePlan(Question question)
    {
        if (study?.Fit(stack, question.Assumptions) is not { } bounds)
        {
            study = null;
            study = new Study(store, stack, question.Assumptions, options, Effort, Wanted);
            bounds = study.Fit(stack, question.Assumptions)!;
            options.Statistics.Add("auto-analyses");
            options.Statistics.Add("auto-parts", study.Parts.Count > 1 ? study.Parts.Count : 0);
            options.Log?.Invoke($"planner: {study.Simplifier.Facts.Count} facts in {study.Parts.Count} parts");
        }

        Rival? rival = question.HeadStartStep == 0 || study.Parts.Count == 0 ? null : new Rival(incremental!, study.Simplifier.Restore, () => incremental = null)
        {
            Share = setbacks > 0 ? 1 : study.HasAssumptions ? ShareForCores : 0,
            IsAsGoodAsNew = study.IsUnconditional && options.Threads == 1 && 10L * study.Parts[^1].Size >= 9L * study.Parts.Sum(part => part.Size),
            IsMuchChanged = study.IsMuchChanged,
        };
        return new Plan(study, bounds, question.Hint, rival, crew);
    }
}
