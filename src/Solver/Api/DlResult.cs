using DlSmt.Solver.Terms;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Numbers;

namespace DlSmt;

/// <summary>The answer to a check.</summary>
public enum DlStatus
{
    /// <summary>Time or memory ran out, or the check was cancelled.</summary>
    Unknown,

    /// <summary>There is a model, and every objective is optimal in it.</summary>
    Sat,

    /// <summary>There is no model.</summary>
    Unsat,
}

/// <summary>All that a check found. It never changes, whatever happens to its solver, and any thread may read it.</summary>
public sealed class DlResult
{
    internal DlResult()
    {
    }

    /// <summary>The verdict.</summary>
    public DlStatus Status { get; internal init; }

    /// <summary>With Unknown, <c>timeout</c>, <c>canceled</c> or <c>memout</c>, as in SMT-LIB; otherwise null.</summary>
    public string? ReasonUnknown { get; internal init; }

    /// <summary>True with Sat, and with an Unknown that stopped an optimisation after it had found a model.</summary>
    public bool HasModel => Values is not null;

    /// <summary>With Unsat, assumptions that contradict the assertions, made few within a budget. Otherwise empty.</summary>
    public IReadOnlyList<BoolExpr> Core { get; internal init; } = [];

    /// <summary>What is proved of each objective, in the order of their priority.</summary>
    public IReadOnlyList<DlOptimum> Objectives { get; internal init; } = [];

    internal Dictionary<Expr, Rational>? Values { get; init; }

    /// <summary>Whether the formula holds in the model. A variable that the solver never saw is false, or 0.</summary>
    /// <exception cref="InvalidOperationException">There is no model.</exception>
    public bool ValueOf(BoolExpr formula) => Evaluate(formula).Formula == Formula.True;

    /// <summary>The term's exact value in the model. A variable that the solver never saw is false, or 0.</summary>
    /// <exception cref="InvalidOperationException">There is no model.</exception>
    public ExactNumber ValueOf(NumExpr term) => new(Evaluate(term).Term.Offset);

    private Meaning Evaluate(Expr expression)
    {
        ArgumentNullException.ThrowIfNull(expression);
        Dictionary<Expr, Rational> values = Values ?? throw new InvalidOperationException($"There is no model: the status is {Status}.");
        return expression.Kind == ExprKind.Variable ? Lookup(expression) : new ExprTranslator(new TermBuilder(new FormulaStore()), Lookup).Translate(expression);

        Meaning Lookup(Expr variable) => new(Formula.Of(!values.GetValueOrDefault(variable).IsZero), Term.Of(values.GetValueOrDefault(variable)));
    }
}
