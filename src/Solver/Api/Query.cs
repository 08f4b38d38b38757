using System.Diagnostics;
using DlSmt.Solver.Cores;
using DlSmt.Solver.Optimisation;
using DlSmt.Solver.Terms;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Models;
using DlSmt.Theory.Numbers;

namespace DlSmt;

/// <summary>One check of a workspace, from its options to its result. The clock starts when it is made.</summary>
internal sealed class Query
{
    private readonly long start = Stopwatch.GetTimestamp();
    private readonly Workspace workspace;
    private readonly DlCheckOptions options;
    private readonly Budget budget;
    private readonly Dictionary<string, long> countsAtStart;
    private readonly (BoolExpr Source, Formula Formula)[] tracked;
    private readonly Formula[] assumed;
    private readonly Formula[] hint;

    /// <exception cref="ArgumentException">An assumption or a hint is outside difference logic. Nothing has changed.</exception>
    public Query(Workspace workspace, DlCheckOptions options, CancellationToken cancellation)
    {
        (this.workspace, this.options, budget) = (workspace, options, new Budget(options.Timeout ?? workspace.Options.Timeout, null, cancellation));
        countsAtStart = new(workspace.Session.Options.Statistics.Snapshot());
        Formula[] formulas = workspace.Translation.TranslateOnce([.. options.Assumptions, .. options.Hint]);
        tracked = [.. workspace.Named, .. options.Assumptions.Zip(formulas)];
        assumed = [.. tracked.Select(member => member.Formula).Distinct()];
        hint = formulas[options.Assumptions.Count()..];
    }

    private Action<Improvement>? Observer => options is { OnSolution: null, OnBound: null } ? null : Report;

    public DlResult Run()
    {
        (Outcome outcome, IReadOnlyList<ObjectiveBounds> bounds) =
            Optimiser.Optimise(workspace.Session, workspace.Objectives, assumed, budget, options.IndependentObjectives, hint, Observer);
        return ResultOf(outcome, bounds, outcome.Verdict == Verdict.Unsat ? [.. CoreShrinker.Shrink(workspace.Session, outcome.Core!, budget)] : []);
    }

    /// <param name="earlier">The points so far. The new one is added.</param>
    public DlResult NextOfFront(List<Term[]> earlier)
    {
        (Outcome outcome, IReadOnlyList<ObjectiveBounds> bounds) = Optimiser.NextOfFront(workspace.Session, workspace.Objectives, assumed, budget, earlier, hint, Observer);
        return ResultOf(outcome, bounds, []);
    }

    private void Report(Improvement improvement)
    {
        Action<DlResult>? receivers = (improvement.IsSolution ? options.OnSolution : null) + (improvement.IsBound ? options.OnBound : null);
        receivers?.Invoke(ResultOf(Outcome.Stopped(StopReason.None) with { Model = improvement.Best }, improvement.Bounds, []));
    }

    private DlResult ResultOf(Outcome outcome, IReadOnlyList<ObjectiveBounds> bounds, HashSet<Formula> core) => new()
    {
        Status = outcome.Verdict switch { Verdict.Sat => DlStatus.Sat, Verdict.Unsat => DlStatus.Unsat, _ => DlStatus.Unknown },
        ReasonUnknown = outcome.Reason switch
        {
            StopReason.None => null,
            StopReason.Timeout => "timeout",
            StopReason.Cancelled => "canceled",
            StopReason.Memory => "memout",
            _ => "incomplete",
        },
        Values = outcome.Model is { } model ? ValuesIn(model) : null,
        Core = [.. tracked.Where(member => core.Remove(member.Formula)).Select(member => member.Source)],
        Objectives = [.. bounds.Select(interval => new DlOptimum(interval))],
        Statistics = workspace.Session.Options.Statistics.Snapshot().Select(counter => (counter.Key, Count: counter.Value - countsAtStart.GetValueOrDefault(counter.Key)))
            .Where(counter => counter.Count != 0).ToDictionary().AsReadOnly(),
        Elapsed = Stopwatch.GetElapsedTime(start),
    };

    private OrderedDictionary<Expr, Rational> ValuesIn(Model model) =>
        new(workspace.Translation.Variables.Where(known => known.Source.Kind == ExprKind.Variable).Select(known => KeyValuePair.Create(known.Source, model[known.Variable])));
}
