using DlSmt.Solver.Sessions;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Models;
using DlSmt.Theory.Numbers;

namespace DlSmt.Solver.Optimisation;

/// <summary>What the minimisers of one optimisation share: the session, its budget, and the best model so far.</summary>
internal sealed class OptimumSearch(Session session, Budget budget, Model first)
{
    public Session Session => session;

    public FormulaStore Store => session.Store;

    public Budget Budget => budget;

    /// <summary>Satisfies the assertions, and is optimal for every objective that is finished and attainable.</summary>
    public Model Best { get; set; } = first;

    /// <summary>The optima that bind later objectives and that no assertion can state.</summary>
    public List<(Cost Cost, Rational Least)> Held { get; } = [];

    /// <inheritdoc cref="Confirm"/>
    public Outcome Check(IReadOnlyList<Formula> assumptions) => Confirm(session.Check(assumptions, budget));

    /// <summary>Unknown only when the effort ran out.</summary>
    /// <exception cref="BudgetExhaustedException">The budget ran out.</exception>
    public static Outcome Confirm(Outcome outcome) => outcome is { Verdict: Verdict.Unknown, Reason: not StopReason.Effort } ? throw new BudgetExhaustedException(outcome.Reason) : outcome;
}
