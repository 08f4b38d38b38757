namespace DlSmt;

/// <summary>What applies to one check only.</summary>
public sealed class DlCheckOptions
{
    /// <summary>Formulas that hold for this check only. They may be in its core.</summary>
    public IEnumerable<BoolExpr> Assumptions { get; init => field = Expr.Listed(value); } = [];

    /// <summary>The limit for this check, after which its answer is Unknown. Null for <see cref="DlOptions.Timeout"/>.</summary>
    public TimeSpan? Timeout { get; init => field = DlOptions.ValidTimeout(value); }

    /// <summary>
    /// Formulas to try first, such as <c>x == 3</c>, an order of two tasks, or an earlier result's <see cref="DlResult.Assignment"/>.
    /// The search starts from a model of them, after dropping those in conflict. They never change the verdict or an optimum.
    /// </summary>
    public IEnumerable<BoolExpr> Hint { get; init => field = Expr.Listed(value); } = [];

    /// <summary>
    /// Whether each objective is optimised alone, as with Z3's priority <c>box</c>; the model is then optimal for the first.
    /// By default each is optimised among the optima of those before it.
    /// </summary>
    public bool IndependentObjectives { get; init; }

    /// <summary>
    /// Called for each better solution of an objective, with all that is known so far; the status is Unknown.
    /// The check waits for the call, and an exception from it ends the check. It must not use the solver.
    /// </summary>
    public Action<DlResult>? OnSolution { get; init; }

    /// <summary>Called, in the same way as <see cref="OnSolution"/>, for each better proven bound on an objective.</summary>
    public Action<DlResult>? OnBound { get; init; }
}
