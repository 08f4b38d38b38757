using DlSmt.Solver.Sessions;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;

namespace DlSmt.Solver.Proofs.Refutation;

/// <summary>
/// A check whose proof will be wanted. The prover has most of the time, so that a refutation is found only once. The session has
/// the rest, since it finds models far sooner, and only its models are checked against all that was asserted.
/// </summary>
internal static class ProvingCheck
{
    private const long FirstSlice = 300_000;
    private const int ProverStepsPerSessionStep = 8;

    /// <summary>A named engine decides by itself, and checked lemmas are the session's. Their proofs are sought only when asked for.</summary>
    public static bool Suits(Session session) => session.Engine == EngineKind.Auto && !session.Options.CheckLemmas;

    public static Outcome Run(Session session, Prover prover, IReadOnlyList<Formula> assumptions, Budget budget)
    {
        // A session that has searched before is loaded, and settles most of a long script's checks at once.
        // Loading the prover cannot be sliced, so the session has its share of a long one in advance.
        long sessionSlice = Math.Max(session.Steps > 0 ? FirstSlice : 0, prover.HiddenLoadingSteps / ProverStepsPerSessionStep);
        for (long slice = FirstSlice; ; slice = Math.Max(FirstSlice, prover.Steps / 4), sessionSlice = slice / ProverStepsPerSessionStep)
        {
            bool isSessionDue = sessionSlice >= FirstSlice && (prover.Steps == 0 || prover.Steps > ProverStepsPerSessionStep * prover.LoadingSteps);
            if (isSessionDue && session.Check(assumptions, budget, sessionSlice) is var outcome && outcome.Reason != StopReason.Effort)
            {
                return outcome;
            }

            try
            {
                if (prover.Run(budget, slice) is var verdict and not Verdict.Unknown)
                {
                    return verdict == Verdict.Sat ? session.Check(assumptions, budget) : Outcome.Unsat with { Core = [.. assumptions] };
                }
            }
            catch (Exception stop) when (stop is BudgetExhaustedException or OutOfMemoryException)
            {
                // The prover has let go of its memory, so the session may yet have enough.
                return session.Check(assumptions, budget);
            }
        }
    }
}
