using System.Runtime.CompilerServices;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Numbers;

namespace DlSmt;

/// <summary>
/// A formula or a numeric term, and the place where they are made. An expression never changes and belongs to no solver,
/// so it outlives a pop and may be shared between solvers and threads.
/// </summary>
public abstract class Expr
{
    private protected Expr(ExprKind kind, Expr[] operands)
    {
        foreach (Expr operand in operands)
        {
            ArgumentNullException.ThrowIfNull(operand);
        }

        (Kind, Operands) = (kind, operands);
    }

    /// <summary>The name of a variable, or of a formula from <see cref="BoolExpr.Named"/>. Otherwise null.</summary>
    public string? Name { get; internal init; }

    internal ExprKind Kind { get; }

    internal Expr[] Operands { get; }

    /// <summary>Of a variable.</summary>
    internal Sort Sort { get; init; }

    /// <summary>Of a constant; a truth value is 0 or 1.</summary>
    internal Rational Value { get; init; }

    /// <summary>A new Boolean variable. The name is only a label: two calls give two variables.</summary>
    public static BoolExpr BoolVar(string name) => new(ExprKind.Variable) { Sort = Sort.Bool, Name = name };

    /// <summary>A new integer variable. The name is only a label: two calls give two variables.</summary>
    public static NumExpr IntVar(string name) => new(ExprKind.Variable) { Sort = Sort.Int, Name = name };

    /// <summary>A new integer variable that every solver keeps between the bounds, ends included.</summary>
    /// <exception cref="ArgumentException">No integer lies between the bounds.</exception>
    public static NumExpr IntVar(string name, ExactNumber min, ExactNumber max) => Bounded(name, Sort.Int, min, max);

    /// <summary>A new real variable. The name is only a label: two calls give two variables.</summary>
    public static NumExpr RealVar(string name) => new(ExprKind.Variable) { Sort = Sort.Real, Name = name };

    /// <summary>A new real variable that every solver keeps between the bounds, ends included.</summary>
    /// <exception cref="ArgumentException">The first bound is above the second.</exception>
    public static NumExpr RealVar(string name, ExactNumber min, ExactNumber max) => Bounded(name, Sort.Real, min, max);

    /// <summary>Every formula holds. True if there is none.</summary>
    public static BoolExpr All(params IEnumerable<BoolExpr> formulas) => new(ExprKind.And, Listed(formulas));

    /// <summary>At least one formula holds. False if there is none.</summary>
    public static BoolExpr Any(params IEnumerable<BoolExpr> formulas) => new(ExprKind.Or, Listed(formulas));

    /// <summary>No two terms are equal.</summary>
    public static BoolExpr Distinct(params IEnumerable<NumExpr> terms) => new(ExprKind.Distinct, Listed(terms));

    /// <summary>Of every two tasks that are present, one has ended when the other starts.</summary>
    public static BoolExpr NoOverlap(params IEnumerable<DlTask> tasks) =>
        new(ExprKind.NoOverlap, [.. Listed(tasks).SelectMany(task => new Expr[] { task.Start, task.Duration, task.IsPresent })]);

    /// <summary>The first formula where the condition holds, and the second elsewhere.</summary>
    public static BoolExpr If(BoolExpr condition, BoolExpr then, BoolExpr otherwise) => new(ExprKind.Ite, condition, then, otherwise);

    /// <summary>The first term where the condition holds, and the second elsewhere.</summary>
    public static NumExpr If(BoolExpr condition, NumExpr then, NumExpr otherwise) => new(ExprKind.Ite, condition, then, otherwise);

    /// <summary>How many of the formulas hold. <c>Count(p, q, r) &lt;= 1</c> says that at most one does.</summary>
    public static NumExpr Count(params IEnumerable<BoolExpr> formulas) => new(ExprKind.Count, Listed(formulas));

    /// <summary>The sum of the terms; 0 if there is none. A sum of <c>If(formula, weight, 0)</c> is a weighted count.</summary>
    public static NumExpr Sum(params IEnumerable<NumExpr> terms) => new(ExprKind.Add, Listed(terms));

    /// <summary>The greatest of the terms. Comparing any two of them must be difference logic.</summary>
    /// <exception cref="ArgumentException">There is no term.</exception>
    public static NumExpr Max(params IEnumerable<NumExpr> terms) => Extreme(ExprKind.Max, terms);

    /// <summary>The least of the terms. Comparing any two of them must be difference logic.</summary>
    /// <exception cref="ArgumentException">There is no term.</exception>
    public static NumExpr Min(params IEnumerable<NumExpr> terms) => Extreme(ExprKind.Min, terms);

    /// <summary>Whether the two are one object. To state that their values are equal, use <c>==</c>.</summary>
    public override bool Equals(object? obj) => ReferenceEquals(this, obj);

    /// <inheritdoc/>
    public override int GetHashCode() => RuntimeHelpers.GetHashCode(this);

    /// <summary>The name, or else the expression as it was written, in the prefix notation of SMT-LIB. A very long one is cut short.</summary>
    public override string ToString() => ExprText.Of(this);

    /// <summary>A copy, so that later changes to the caller's collection do not reach us.</summary>
    internal static T[] Listed<T>(IEnumerable<T> items, [CallerArgumentExpression(nameof(items))] string name = "")
        where T : class
    {
        T[] copy = [.. items ?? throw new ArgumentNullException(name)];
        return Array.Exists(copy, item => item is null) ? throw new ArgumentNullException(name, "An element is null.") : copy;
    }

    private static NumExpr Bounded(string name, Sort sort, ExactNumber min, ExactNumber max)
    {
        (Rational least, Rational greatest) = sort == Sort.Int ? (min.Value.Ceiling(), max.Value.Floor()) : (min.Value, max.Value);
        return least <= greatest ? new NumExpr(ExprKind.Variable) { Sort = sort, Name = name, Range = new(least, greatest) }
            : throw new ArgumentException($"{name} has no value from {min} to {max}.", nameof(max));
    }

    private static NumExpr Extreme(ExprKind kind, IEnumerable<NumExpr> terms) =>
        Listed(terms) is [_, ..] listed ? new NumExpr(kind, listed) : throw new ArgumentException($"{kind} needs at least one term.", nameof(terms));
}
