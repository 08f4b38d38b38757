using DlSmt.Solver.Sessions;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;

namespace DlSmt.Solver.Cores;

/// <summary>
/// Makes an unsat core smaller by leaving out one member at a time. Each refutation brings a core of its own, which often
/// drops many more. Members whose test is hard wait for a later round with more effort, so that they do not use up the
/// allowance. That is counted in steps, so the result is the same on every run; if it lasts, the core is minimal.
/// </summary>
internal sealed class CoreShrinker
{
    private const long BaseAllowance = 1_000_000_000;
    private const long AllowancePerNode = 10_000;
    private const long FirstEffort = 100_000;
    private const long EffortPerNode = 100;
    private const int Growth = 8;

    private readonly Session session;
    private readonly Budget budget;
    private readonly HashSet<Formula> needed = [];
    private List<Formula> core;
    private long allowance;

    private CoreShrinker(Session session, IReadOnlyList<Formula> core, Budget budget)
    {
        this.session = session;
        this.budget = budget;
        this.core = [.. core.Distinct()];
        allowance = BaseAllowance + (AllowancePerNode * session.Store.NodeCount);
    }

    /// <summary>A subset, in order, of a core of the session's assertions that is still a core. A spent budget ends the work early.</summary>
    /// <exception cref="InternalFaultException">A model failed its check.</exception>
    public static IReadOnlyList<Formula> Shrink(Session session, IReadOnlyList<Formula> core, Budget budget)
    {
        if (!session.Options.Uses(Technique.CoreShrinking))
        {
            return core;
        }

        var shrinker = new CoreShrinker(session.LearnsClauses ? session : CopyForCdcl(session), core, budget);
        for (long effort = FirstEffort + (EffortPerNode * session.Store.NodeCount); shrinker.Round(effort); effort *= Growth)
        {
        }

        session.Options.Statistics.Add("core-members-dropped", core.Count - shrinker.core.Count);
        return shrinker.core;
    }

    // The paper's engines can neither stop at an effort nor name a core.
    private static Session CopyForCdcl(Session session)
    {
        var copy = new Session(session.Terms, EngineKind.Cdcl, session.Options with { Disabled = session.Options.Disabled | Technique.CountConstraints });
        foreach (Formula assertion in session.Asked)
        {
            copy.Assert(assertion);
        }

        return copy;
    }

    /// <summary>Tests each doubtful member once, and tells whether another round is worth while.</summary>
    private bool Round(long effort)
    {
        HashSet<Formula> members = [.. core];
        foreach (Formula candidate in core.Where(member => !needed.Contains(member)).Reverse().ToList())
        {
            if (!members.Contains(candidate))
            {
                continue;
            }

            // A check does not tell what it used, so each is charged in full.
            if ((allowance -= effort) < 0)
            {
                return false;
            }

            Outcome outcome = session.Check([.. core.Where(member => member != candidate)], budget, effort);
            if (outcome.Verdict == Verdict.Sat || outcome.Reason == StopReason.Outside)
            {
                needed.Add(candidate);
            }
            else if (outcome.Verdict == Verdict.Unsat)
            {
                members = [.. outcome.Core!];
                core = core.FindAll(members.Contains);
            }
            else if (outcome.Reason != StopReason.Effort)
            {
                return false;
            }
        }

        return !needed.IsSupersetOf(core);
    }
}
