using DlSmt.Cnf.Clauses;
using DlSmt.Cnf.Differences;
using DlSmt.Cnf.Elimination;
using DlSmt.Search.Strategies;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Models;

namespace DlSmt.Solver.Planning;

/// <summary>
/// Dynamic programming on what has low width. If that is only a fringe, a planner of its own takes the rest, with one
/// constraint on a pair in place of each piece of the fringe. It gives up if there is too little to eliminate.
/// </summary>
internal sealed class EliminationStrategy : IStrategy
{
    // Dynamic programming takes most of the thread if it is estimated to end within seconds, and so does what it leaves.
    private const double PromisingCost = 2e10;
    private const double HighPromise = 8;
    private const double LowPromise = 0.5;
    private const long FirstTurn = 50_000_000;

    private readonly EngineOptions options;
    private readonly Effort effort;
    private readonly Meter meter;
    private readonly EliminationPlan plan;
    private readonly Eliminator eliminator;
    private (Remainder Remainder, Planner Planner)? rest;
    private long allowance;

    public EliminationStrategy(Attack attack, Worker worker)
    {
        (options, effort) = (worker.Options, worker.Effort);
        meter = new Meter(effort, options.Tuning.LargestTableBytes);
        ClauseView view = attack.Bounds.Count == 0 ? attack.Structures!.View : new ClauseView(attack.Part.Store, [.. attack.Part.Facts.Concat(attack.Bounds).Select(fact => fact.Formula)], meter);
        plan = new EliminationPlan(view, options.Tuning.EliminationWidth, meter);
        eliminator = new Eliminator(plan, meter);
        Reason = plan.IsComplete && options.Uses(Technique.Elimination) ? $"every variable can be eliminated with tables on at most {plan.Width} variables"
            : !plan.IsComplete && options.Uses(Technique.Fringe) && RemovesMuch() ? $"{plan.Steps.Sum(step => step.Eliminated.Length)} variables of low width can be eliminated first"
            : null;
        Promise = Reason is null ? 0 : plan.EstimatedCost <= PromisingCost ? HighPromise : LowPromise;
    }

    /// <summary>Why it is worth running; null if it is not.</summary>
    public string? Reason { get; }

    public bool IsComplete => plan.IsComplete;

    public double Promise { get; private set; }

    public Outcome? Run(long steps)
    {
        if (Promise == 0)
        {
            return null;
        }

        if (rest is var (remainder, planner))
        {
            Outcome outcome = planner.Check([], effort.Budget, steps);
            return outcome.Reason == StopReason.Effort ? null
                : outcome.Verdict == Verdict.Unknown ? throw new BudgetExhaustedException(outcome.Reason)
                : outcome.Model is { } model ? Outcome.Sat(eliminator.Extend(remainder, model))
                : Outcome.Unsat;
        }

        // A step that is cut short starts again, so turns must grow.
        meter.Allow(allowance = Math.Clamp(2 * allowance, FirstTurn, 1L << 56));
        return eliminator.Run(options.Statistics) ? Conclude() : null;
    }

    private Outcome? Conclude()
    {
        Remainder? remainder = eliminator.IsRefuted ? null : eliminator.Remainder(options.Tuning.MostSummaryIntervals);
        if (remainder is null or { IsEmpty: true })
        {
            options.Statistics.Add("auto-decided-by-elimination");
            return remainder is null ? Outcome.Unsat : Outcome.Sat(eliminator.Extend(remainder, new Model(plan.Store.VariableCount)));
        }

        if (!options.Uses(Technique.Fringe) || remainder.Steps.Count == 0)
        {
            Promise = 0;
            return null;
        }

        options.Statistics.Add("auto-fringe-variables", remainder.Steps.Sum(step => step.Eliminated.Length));
        var store = new FormulaStore(plan.Store);
        var stack = new AssertionStack();
        remainder.Conjuncts.ForEach(stack.Assert);
        remainder.Summaries.ForEach(summary => stack.Assert(summary.ToFormula(store)));
        EngineOptions inner = options with { Threads = 1, Lead = StrategyKind.Incremental, Disabled = options.Disabled | Technique.Elimination | Technique.Fringe };
        (rest, Promise) = ((remainder, new Planner(store, stack, inner, effort)), eliminator.HasGaps ? LowPromise : HighPromise);
        return null;
    }

    private bool RemovesMuch() => plan.Steps.Count > 0 && (plan.Summaries.Exists(summary => summary.Choices >= options.Tuning.ChoicesWorthSumming)
        || plan.Summaries.Sum(summary => summary.Choices) >= Math.Max(options.Tuning.ChoicesWorthSumming, plan.TotalChoices / 4));
}
