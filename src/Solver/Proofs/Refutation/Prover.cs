using DlSmt.Solver.Proofs.Calculus;
using DlSmt.Theory.Engines;

namespace DlSmt.Solver.Proofs.Refutation;

/// <summary>Looks for a refutation of assertions as they were written, in slices, and turns it into a proof when asked.</summary>
/// <param name="read">Called only if a short search does not settle the problem.</param>
internal sealed class Prover(TermTable terms, IReadOnlyList<ProofTerm> assertions, Func<Reading> read, EngineOptions options)
{
    private const long StepsForEachPair = 2000;

    private readonly Effort effort = new();
    private Attempt? attempt;
    private Proof? proof;

    public long Steps => effort.Steps;

    public long LoadingSteps => attempt?.LoadingSteps ?? 0;

    /// <summary>What loading will take beyond the size of the text, since a distinct is spelled out pair by pair.</summary>
    public long HiddenLoadingSteps => StepsForEachPair * terms.WidestDistinct * terms.WidestDistinct / 2;

    /// <summary>The first comparison that had no meaning for the search.</summary>
    public ProofTerm? Undecided => attempt?.Undecided;

    /// <summary>Searches for about this many steps. Sat is only about the assertions as far as the search can read them.</summary>
    /// <exception cref="BudgetExhaustedException">The next call starts afresh.</exception>
    public Verdict Run(Budget budget, long work) => Resume(budget, current => current.Run(work));

    /// <summary>Null if what a proof can express of the assertions is satisfiable.</summary>
    /// <exception cref="BudgetExhaustedException">The next call starts afresh.</exception>
    public Proof? Prove(Budget budget) => proof ??= Resume(budget, current => current.Run(long.MaxValue) == Verdict.Unsat ? current.Elaborate() : null);

    // Work that is interrupted may have left a clause without its reason, so the attempt is kept only if it returns.
    private T Resume<T>(Budget budget, Func<Attempt, T> work)
    {
        (Attempt? current, attempt, effort.Budget) = (attempt, null, budget);
        current ??= new Attempt(terms, assertions, read, options, effort);
        T result = work(current);
        attempt = current;
        return result;
    }
}
