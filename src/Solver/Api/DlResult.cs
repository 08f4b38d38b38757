using System.Collections.ObjectModel;
using DlSmt.Solver.Terms;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Numbers;

namespace DlSmt;

/// <summary>The answer to a check.</summary>
public enum DlStatus
{
    /// <summary>Time or memory ran out, or the check was cancelled or is still running.</summary>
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

    /// <summary>With Unknown, <c>timeout</c>, <c>canceled</c> or <c>memout</c>, as in SMT-LIB, or for a Pareto front <c>incomplete</c>. Otherwise null, as in a report of progress.</summary>
    public string? ReasonUnknown { get; internal init; }

    /// <summary>True with Sat, and with an Unknown that stopped an optimisation after it had found a model.</summary>
    public bool HasModel => Values is not null;

    /// <summary>With Unsat, named assertions and assumptions that contradict the other assertions, made few within a budget. Otherwise empty.</summary>
    public IReadOnlyList<BoolExpr> Core { get; internal init; } = [];

    /// <summary>What is proved of each objective, in the order of their priority.</summary>
    public IReadOnlyList<DlOptimum> Objectives { get; internal init; } = [];

    /// <summary>The variables of the model, in the order that the solver met them. Empty if there is no model.</summary>
    public IReadOnlyList<Expr> Variables => field ??= [.. Values?.Keys.AsEnumerable() ?? []];

    /// <summary>The model as one formula for each of the <see cref="Variables"/>, such as <c>x == 3</c> or <c>!p</c>. It serves as a hint.</summary>
    public IReadOnlyList<BoolExpr> Assignment =>
        field ??= [.. Variables.Select(variable => variable is BoolExpr flag ? ValueOf(flag) ? flag : !flag : (NumExpr)variable == ValueOf((NumExpr)variable))];

    /// <summary>The time since the check began.</summary>
    public TimeSpan Elapsed { get; internal init; }

    /// <summary>What this check counted, such as <c>conflicts</c>. A counter that is 0 is left out, and the names may change between versions.</summary>
    public IReadOnlyDictionary<string, long> Statistics { get; internal init; } = ReadOnlyDictionary<string, long>.Empty;

    internal OrderedDictionary<Expr, Rational>? Values { get; init; }

    /// <summary>Whether the formula holds in the model. A variable that the solver never saw is false, or as near to 0 as its bounds allow.</summary>
    /// <exception cref="InvalidOperationException">There is no model.</exception>
    public bool ValueOf(BoolExpr formula) => Evaluate(formula).Formula == Formula.True;

    /// <summary>The term's exact value in the model. A variable that the solver never saw is false, or as near to 0 as its bounds allow.</summary>
    /// <exception cref="InvalidOperationException">There is no model.</exception>
    public ExactNumber ValueOf(NumExpr term) => new(Evaluate(term).Term.Offset);

    private Meaning Evaluate(Expr expression)
    {
        ArgumentNullException.ThrowIfNull(expression);
        OrderedDictionary<Expr, Rational> values = Values ?? throw new InvalidOperationException($"There is no model: the status is {Status}.");
        return expression.Kind == ExprKind.Variable ? Lookup(expression) : new ExprTranslator(new TermBuilder(new FormulaStore()), Lookup).Translate(expression);

        Meaning Lookup(Expr variable)
        {
            Rational value = values.TryGetValue(variable, out Rational found) ? found
                : variable is NumExpr { Range: var (least, greatest) } ? Rational.Max(least, Rational.Min(greatest, Rational.Zero))
                : Rational.Zero;
            return new Meaning(Formula.Of(!value.IsZero), Term.Of(value));
        }
    }
}
