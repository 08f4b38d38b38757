using System.Numerics;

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

    /// <summary>A constant.</summary>
    public static implicit operator NumExpr(ExactNumber value) => new(ExprKind.Constant) { Value = value.Value };

    /// <summary>A constant.</summary>
    public static implicit operator NumExpr(long value) => (ExactNumber)value;

    /// <summary>A constant.</summary>
    public static implicit operator NumExpr(BigInteger value) => (ExactNumber)value;

    /// <summary>An exact constant: 0.1m is one tenth.</summary>
    public static implicit operator NumExpr(decimal value) => (ExactNumber)value;

    /// <summary>The sum.</summary>
    public static NumExpr operator +(NumExpr left, NumExpr right) => new(ExprKind.Add, left, right);

    /// <summary>The difference.</summary>
    public static NumExpr operator -(NumExpr left, NumExpr right) => new(ExprKind.Subtract, left, right);

    /// <summary>The negative.</summary>
    public static NumExpr operator -(NumExpr term) => 0 - term;

    /// <summary>The product, in which one factor must be constant.</summary>
    public static NumExpr operator *(NumExpr left, NumExpr right) => new(ExprKind.Multiply, left, right);

    /// <summary>The formula that says so.</summary>
    public static BoolExpr operator <=(NumExpr left, NumExpr right) => new(ExprKind.AtMost, left, right);

    /// <summary>The formula that says so.</summary>
    public static BoolExpr operator >=(NumExpr left, NumExpr right) => right <= left;

    /// <summary>The formula that says so.</summary>
    public static BoolExpr operator <(NumExpr left, NumExpr right) => !(right <= left);

    /// <summary>The formula that says so.</summary>
    public static BoolExpr operator >(NumExpr left, NumExpr right) => !(left <= right);

    /// <summary>The formula that says so.</summary>
    public static BoolExpr operator ==(NumExpr left, NumExpr right) => new(ExprKind.Equal, left, right);

    /// <summary>The formula that says so.</summary>
    public static BoolExpr operator !=(NumExpr left, NumExpr right) => !(left == right);
}
