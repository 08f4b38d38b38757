using DlSmt.Search.Strategies;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Models;

namespace DlSmt.Solver.Planning;

/// <summary>
/// Runs a search that may know only part of a problem, for the complete search that owns the rest. Its best values become
/// that search's phases, and a candidate that is no model yet is handed over to be completed.
/// </summary>
/// <param name="guide">Passes values on, and if they are a candidate lets the complete search try them for a while.</param>
internal sealed class Advisor(IPartialSearch search, Func<Model, bool> isModel, Func<Model, bool, Outcome?> guide, Effort effort) : IStrategy
{
    // Promise starts to fall when this many times the steps up to the last progress, and the allowance, have brought none.
    private const int Patience = 4;
    private const long Allowance = 30_000_000;
    private const double LeastPromise = 0.08;

    private long passedOn = long.MaxValue;
    private long steps;
    private long stepsAtProgress;
    private double trust = 1;

    public double Promise => trust * search.Promise * (passedOn == long.MaxValue ? 1 : Math.Clamp((double)Patience * (stepsAtProgress + Allowance) / steps, LeastPromise, 1));

    public Outcome? Run(long slice)
    {
        long start = effort.Steps;
        Outcome? outcome = search.Run(slice);
        steps += effort.Steps - start + 1;
        if (outcome?.Model is { } candidate && !isModel(candidate))
        {
            outcome = guide(candidate, true);
            (trust, passedOn) = (search.TryMoveOn() ? trust / 2 : 0, long.MaxValue);
        }
        else if (outcome is null && search.BestCost < passedOn)
        {
            (passedOn, stepsAtProgress) = (search.BestCost, steps);
            guide(search.BestModel(), false);
        }

        return outcome;
    }
}
