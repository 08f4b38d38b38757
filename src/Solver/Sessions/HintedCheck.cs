using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;

namespace DlSmt.Solver.Sessions;

/// <summary>
/// Follows a hint by assuming it for a limited number of steps, and dropping its members that a core blames. The answer is then
/// a model, a refutation that owes nothing to the hint, or that of a plain check, so no hint can change a verdict.
/// </summary>
internal static class HintedCheck
{
    private const long BaseAllowance = 300_000_000;
    private const long AllowancePerNode = 15_000;

    // What a round costs beside the steps of its search.
    private const long RoundCostPerNode = 1000;

    /// <inheritdoc cref="Session.Check" path="/exception"/>
    public static Outcome CheckFrom(this Session session, IReadOnlyList<Formula>? hint, IReadOnlyList<Formula> assumptions, Budget budget)
    {
        List<Formula>? kept = hint?.Except(assumptions).ToList();
        for (long allowance = BaseAllowance + (AllowancePerNode * session.Store.NodeCount); kept is { Count: > 0 } && allowance > 0;)
        {
            long start = session.Steps;
            Outcome outcome = session.Check([.. assumptions, .. kept], budget, allowance);
            if (outcome.Verdict == Verdict.Unknown)
            {
                break;
            }

            int dropped = kept.RemoveAll((outcome.Core ?? []).ToHashSet().Contains);
            if (dropped == 0)
            {
                session.Options.Statistics.Add("hints-followed", outcome.Verdict == Verdict.Sat ? kept.Count : 0);
                return outcome;
            }

            allowance -= session.Steps - start + (RoundCostPerNode * session.Store.NodeCount);
        }

        return session.Check(assumptions, budget);
    }
}
