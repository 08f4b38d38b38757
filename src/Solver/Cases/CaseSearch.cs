using DlSmt.Solver.Terms;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;

namespace DlSmt.Solver.Cases;

/// <summary>
/// Searches until a model needs no more lemmas. One that needs a term outside the language is set aside, in the hope of another.
/// A search favours corners, which are just where lemmas say too little, so now and then it is held to the values that it had.
/// </summary>
/// <param name="search">Decides the assertions with assumptions, in so many steps.</param>
internal sealed class CaseSearch(TermBuilder terms, CaseSplitter cases, Func<IReadOnlyList<Formula>, long, Outcome> search, Statistics statistics)
{
    // What a round costs beside its search, in steps.
    private const long RoundCost = 20_000;
    private const long RoundCostPerNode = 300;

    // A search under pins may cost as much as this many rounds.
    private const long RoundsForPins = 30;

    public Outcome Run(IReadOnlyList<Formula> assumptions, Budget budget, long effort)
    {
        List<Formula> setAside = [], pins = [];
        for (long round = 0, spent = 0, pinsFrom = 1; spent < effort; round++)
        {
            long cost = RoundCost + (RoundCostPerNode * terms.Store.NodeCount);
            spent += cost;
            Formula[] assumed = [.. assumptions, .. setAside, .. pins];
            Outcome outcome = search(assumed, pins.Count == 0 ? effort : Math.Min(effort, RoundsForPins * cost));
            HashSet<Formula> blamed = outcome.Verdict == Verdict.Unsat ? [.. (outcome.Core ?? assumed).Except(assumptions)] : [];
            if (pins.Count > 0 && (outcome.Reason == StopReason.Effort || blamed.Overlaps(pins)))
            {
                (pins, pinsFrom) = ([], round + 1 + (round / 4));
                continue;
            }

            if (outcome.Verdict != Verdict.Sat)
            {
                return blamed.Count > 0 ? Outcome.Stopped(StopReason.Outside) : outcome with { Model = null };
            }

            statistics.Add("case-rounds");
            List<Need>? outside = cases.Refine(outcome.Model!, assumptions, budget);
            if (outside is [])
            {
                return Outcome.Sat(TermEvaluator.Complete(terms, outcome.Model!));
            }

            cases.Undecided = outside is null || setAside.Count > 0 ? cases.Undecided : outside[0].Variable;
            setAside.AddRange(outside?.Select(need => !need.Cause).Distinct() ?? []);
            pins.AddRange(round >= pinsFrom ? cases.Pins : []);
        }

        return Outcome.Stopped(StopReason.Effort);
    }
}
