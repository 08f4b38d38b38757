namespace DlSmt;

// Equals and GetHashCode are the base class's: == builds a formula and is no test of equality.
#pragma warning disable CS0660, CS0661

/// <summary>A formula. Every operator builds a new one; none of them computes a truth value.</summary>
public sealed class BoolExpr : Expr
{
    internal BoolExpr(ExprKind kind, params Expr[] operands)
        : base(kind, operands)
    {
    }

    /// <summary>The formula that always holds, or never.</summary>
    public static implicit operator BoolExpr(bool value) => new(ExprKind.Constant) { Value = value ? 1 : 0 };

    /// <summary>The formula does not hold.</summary>
    public static BoolExpr operator !(BoolExpr formula) => new(ExprKind.Not, formula);

    /// <summary>Both hold.</summary>
    public static BoolExpr operator &(BoolExpr left, BoolExpr right) => new(ExprKind.And, left, right);

    /// <summary>At least one holds.</summary>
    public static BoolExpr operator |(BoolExpr left, BoolExpr right) => new(ExprKind.Or, left, right);

    /// <summary>Exactly one holds.</summary>
    public static BoolExpr operator ^(BoolExpr left, BoolExpr right) => new(ExprKind.Xor, left, right);

    /// <summary>Both hold, or neither.</summary>
    public static BoolExpr operator ==(BoolExpr left, BoolExpr right) => new(ExprKind.Equal, left, right);

    /// <summary>Exactly one holds.</summary>
    public static BoolExpr operator !=(BoolExpr left, BoolExpr right) => new(ExprKind.Distinct, left, right);

    /// <summary>If this holds, so does the conclusion.</summary>
    public BoolExpr Implies(BoolExpr conclusion) => new(ExprKind.Implies, this, conclusion);

    /// <summary>The same formula, which prints as the name. When it is asserted itself, a core lists it if it is at fault.</summary>
    public BoolExpr Named(string name) => new(ExprKind.Named, this) { Name = name ?? throw new ArgumentNullException(nameof(name)) };
}
