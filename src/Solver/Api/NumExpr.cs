using System.Numerics;
using DlSmt.Theory.Numbers;

namespace DlSmt;

// Equals and GetHashCode are the base class's: == builds a formula and is no test of equality.
#pragma warning disable CS0660, CS0661

/// <summary>
/// A linear term over Int or Real. A solver takes a comparison of two terms if it simplifies to a bound on one variable,
/// or on the difference of two variables of the same sort.
/// </summary>
public sealed class NumExpr : Expr
{
    internal NumExpr(ExprKind kind, params Expr[] operands)
        : base(kind, operands)
    {
    }

    /// <summary>Of a bounded variable.</summary>
    internal Bounds? Range { get; init; }

    /// <summary>A constant.</summary>
    public static implicit operator NumExpr(ExactNumber value) => new(ExprKind.Constant) { Value = value.Value };

    /// <summary>A constant.</summary>
    public static implicit operator NumExpr(long value) => (ExactNumber)value;

    /// <summary>A constant.</summary>
    public static implicit operator NumExpr(BigInteger value) => (ExactNumber)value;

    /// <summary>An exact constant: 0.1m is one tenth.</summary>
    public static implicit operator NumExpr(decimal value) => (ExactNumber)value;

    /// <summary>The constant that the number prints as: 0.1 is one tenth.</summary>
    /// <exception cref="OverflowException">It is not finite.</exception>
    public static explicit operator NumExpr(double value) => (ExactNumber)value;

    /// <summary>The sum.</summary>
    public static NumExpr operator +(NumExpr left, NumExpr right) => new(ExprKind.Add, left, right);

    /// <summary>The difference.</summary>
    public static NumExpr operator -(NumExpr left, NumExpr right) => new(ExprKind.Subtract, left, right);

    /// <summary>The negative.</summary>
    public static NumExpr operator -(NumExpr term) => new(ExprKind.Negate, term);

    /// <summary>The product, in which one factor must be constant.</summary>
    public static NumExpr operator *(NumExpr left, NumExpr right) => new(ExprKind.Multiply, left, right);

    /// <summary>The formula that says so.</summary>
    public static BoolExpr operator <=(NumExpr left, NumExpr right) => new(ExprKind.AtMost, left, right);

    /// <summary>The formula that says so.</summary>
    public static BoolExpr operator >=(NumExpr left, NumExpr right) => new(ExprKind.AtLeast, left, right);

    /// <summary>The formula that says so.</summary>
    public static BoolExpr operator <(NumExpr left, NumExpr right) => new(ExprKind.Less, left, right);

    /// <summary>The formula that says so.</summary>
    public static BoolExpr operator >(NumExpr left, NumExpr right) => new(ExprKind.Greater, left, right);

    /// <summary>The formula that says so.</summary>
    public static BoolExpr operator ==(NumExpr left, NumExpr right) => new(ExprKind.Equal, left, right);

    /// <summary>The formula that says so.</summary>
    public static BoolExpr operator !=(NumExpr left, NumExpr right) => new(ExprKind.Distinct, left, right);

    internal sealed record Bounds(Rational Least, Rational Greatest);
}
