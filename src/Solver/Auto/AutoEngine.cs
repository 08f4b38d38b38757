using DlSmt.Cnf;
using DlSmt.Search;
using DlSmt.Theory;

namespace DlSmt.Solving;

/// <summary>
/// The default engine. Clause learning runs first, for many times as long as an analysis of the problem would take,
/// so easy checks are never analysed and hard ones hardly notice it. All shares are counted in steps, so runs repeat.
/// </summary>
internal sealed class AutoEngine
{
    private const long FirstSlice = 1_000_000;
    private const long FirstSlicePerNode = 5_000;

    // Dynamic programming and clause learning take turns of doubling length. The first gets the larger share
    // if it is estimated to end within seconds.
    private const long FirstTurn = 50_000_000;
    private const double PromisingCost = 2e10;

    private const long LargestTableBytes = 128 << 20;
    private const int MostSummaryIntervals = 1 << 16;
    private const long Endless = 1L << 56;

    // Doubles the first slice after each analysis that did not decide its check, so a long session pays for few of them.
    private int setbacks;

    public Outcome Check(Problem problem, IReadOnlyList<Formula> assumptions, CdclEngine incremental, EngineOptions options, Budget budget)
    {
        if (!options.Eager)
        {
            long slice = (FirstSlice + (FirstSlicePerNode * problem.Store.NodeCount)) << Math.Min(setbacks, 16);
            if (incremental.Check(assumptions, budget, slice) is { Reason: not StopReason.Effort } settled)
            {
                return settled;
            }
        }

        var whole = new Problem(problem.Store, [.. problem.Assertions, .. assumptions]);
        List<Formula> conjuncts = problem.Store.Conjuncts(whole.Assertions);
        Strategy strategy = Strategy.Choose(problem.Store, conjuncts, options, budget);
        options.Log?.Invoke($"auto: {strategy.Reason}");
        options.Statistics.Add("auto-analyses");
        setbacks = strategy.Route == Route.PointAlgebra ? 0 : setbacks + 1;

        // Fresh engines could name no core and would forget everything between the checks of a series with assumptions.
        bool mayRestart = assumptions.Count == 0 || options.Eager;
        Outcome Resume(long effort) => incremental.Check(assumptions, budget, effort);
        Outcome? outcome = strategy.Route switch
        {
            Route.PointAlgebra => new PointAlgebraEngine(options).Solve(whole, budget),
            Route.Elimination or Route.Fringe => Eliminate(strategy.Plan!, Resume, mayRestart, options, budget),
            Route.Parts when mayRestart => SolveParts(problem.Store, new Remainder(conjuncts, [], []), options, budget),
            _ => null,
        };
        return outcome ?? Resume(long.MaxValue);
    }

    /// <summary>Takes turns between the parts, so that a hard one cannot keep an easy refutation waiting.</summary>
    private static Outcome SolveParts(FormulaStore store, Remainder remainder, EngineOptions options, Budget budget)
    {
        List<Part> open = new Partition(store, remainder, options.Uses(Technique.Components)).Copy(budget);
        options.Statistics.Add("auto-parts", open.Count);
        var model = new Model(store.VariableCount);
        for (long effort = options.Eager ? 1000 : FirstSlice; open.Count > 0; effort = Math.Min(effort * 2, Endless))
        {
            var unfinished = new List<Part>();
            foreach (Part part in open)
            {
                budget.ThrowIfExhausted();
                Outcome outcome = part.Check(model, options, budget, unfinished.Count == 0 && part == open[^1] ? long.MaxValue : effort);
                if (outcome.Reason == StopReason.Effort)
                {
                    unfinished.Add(part);
                }
                else if (outcome.Verdict != Verdict.Sat)
                {
                    return outcome with { Core = null };
                }
            }

            open = unfinished;
        }

        return Outcome.Sat(model);
    }

    /// <summary>Null if clause learning should go on with the whole problem.</summary>
    private Outcome? Eliminate(EliminationPlan plan, Func<long, Outcome> resume, bool mayRestart, EngineOptions options, Budget budget)
    {
        var meter = new Meter(budget, options.Eager ? 1 << 14 : LargestTableBytes);
        var eliminator = new Eliminator(plan, meter);
        long allowance = options.Eager ? 50_000 : FirstTurn;
        bool promising = plan.EstimatedCost <= PromisingCost;
        for (meter.Allow(allowance); !eliminator.Run(options.Statistics); meter.Allow(allowance = Math.Min(allowance * 2, Endless)))
        {
            if (resume(options.Eager ? 1 : promising ? allowance / 8 : allowance * 2) is { Reason: not StopReason.Effort } settled)
            {
                return settled;
            }
        }

        Remainder? remainder = eliminator.IsRefuted ? null : eliminator.Remainder(options.Eager ? 3 : MostSummaryIntervals);
        if (remainder is null or { IsEmpty: true })
        {
            setbacks = 0;
            options.Statistics.Add("auto-decided-by-elimination");
            return remainder is null ? Outcome.Unsat : Outcome.Sat(eliminator.Extend(remainder, new Model(plan.Store.VariableCount)));
        }

        if (!mayRestart || !options.Uses(Technique.Fringe) || (eliminator.HasGaps && !options.Eager))
        {
            return null;
        }

        options.Statistics.Add("auto-fringe-variables", remainder.Steps.Sum(step => step.Eliminated.Length));
        Outcome outcome = SolveParts(plan.Store, remainder, options, budget);
        return outcome.Model is { } model ? Outcome.Sat(eliminator.Extend(remainder, model)) : outcome;
    }
}
