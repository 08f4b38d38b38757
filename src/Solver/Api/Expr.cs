using System.Runtime.CompilerServices;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Numbers;

namespace DlSmt;

internal enum ExprKind : byte
{
    Variable,
    Constant,
    Not,
    And,
    Or,
    Xor,
    Ite,
    AtMost,
    Equal,
    Distinct,
    Add,
    Subtract,
    Multiply,
}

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

    internal ExprKind Kind { get; }

    internal Expr[] Operands { get; }

    /// <summary>Of a variable.</summary>
    internal Sort Sort { get; init; }

    /// <summary>Of a variable.</summary>
    internal string? Name { get; init; }

    /// <summary>Of a constant; a truth value is 0 or 1.</summary>
    internal Rational Value { get; init; }

    /// <summary>A new Boolean variable. The name is only a label: two calls give two variables.</summary>
    public static BoolExpr BoolVar(string name) => new(ExprKind.Variable) { Sort = Sort.Bool, Name = name };

    /// <summary>A new integer variable. The name is only a label: two calls give two variables.</summary>
    public static NumExpr IntVar(string name) => new(ExprKind.Variable) { Sort = Sort.Int, Name = name };

    /// <summary>A new real variable. The name is only a label: two calls give two variables.</summary>
    public static NumExpr RealVar(string name) => new(ExprKind.Variable) { Sort = Sort.Real, Name = name };

    /// <summary>Every formula holds. True if there is none.</summary>
    public static BoolExpr All(params IEnumerable<BoolExpr> formulas) => new(ExprKind.And, [.. formulas]);

    /// <summary>At least one formula holds. False if there is none.</summary>
    public static BoolExpr Any(params IEnumerable<BoolExpr> formulas) => new(ExprKind.Or, [.. formulas]);

    /// <summary>No two terms are equal.</summary>
    public static BoolExpr Distinct(params IEnumerable<NumExpr> terms) => new(ExprKind.Distinct, [.. terms]);

    /// <summary>The first formula where the condition holds, and the second elsewhere.</summary>
    public static BoolExpr If(BoolExpr condition, BoolExpr then, BoolExpr otherwise) => new(ExprKind.Ite, condition, then, otherwise);

    /// <summary>The first term where the condition holds, and the second elsewhere.</summary>
    public static NumExpr If(BoolExpr condition, NumExpr then, NumExpr otherwise) => new(ExprKind.Ite, condition, then, otherwise);

    /// <summary>Whether the two are one object. To state that their values are equal, use <c>==</c>.</summary>
    public override bool Equals(object? obj) => ReferenceEquals(this, obj);

    /// <inheritdoc/>
    public override int GetHashCode() => RuntimeHelpers.GetHashCode(this);

    /// <summary>The expression in the manner of SMT-LIB, for people to read. What is very deep or long is cut short.</summary>
    public override string ToString() => Describe(depth: 4);

    private string Describe(int depth)
    {
        const int MostOperands = 8;
        string symbol = Kind switch
        {
            ExprKind.Variable => Name ?? "?",
            ExprKind.Constant => this is NumExpr ? Value.ToString() : Value.IsZero ? "false" : "true",
            ExprKind.AtMost => "<=",
            ExprKind.Equal => "=",
            ExprKind.Add => "+",
            ExprKind.Subtract => "-",
            ExprKind.Multiply => "*",
            _ => Kind.ToString().ToLowerInvariant(),
        };
        return Kind is ExprKind.Variable or ExprKind.Constant ? symbol
            : depth == 0 ? "..."
            : $"({symbol}{string.Concat(Operands.Take(MostOperands).Select(operand => $" {operand.Describe(depth - 1)}"))}{(Operands.Length > MostOperands ? " ..." : "")})";
    }
}
