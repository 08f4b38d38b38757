namespace DlSmt;

/// <summary>One for each way to write an expression, so that it prints as it was written.</summary>
internal enum ExprKind : byte
{
    Variable,
    Constant,
    Named,
    Not,
    And,
    Or,
    Xor,
    Implies,
    Ite,
    AtMost,
    AtLeast,
    Less,
    Greater,

    /// <summary>Of two terms, or of two formulas.</summary>
    Equal,

    /// <summary>Of any number of terms, or of two formulas.</summary>
    Distinct,

    /// <summary>The operands are the start, the duration and the presence of each task in turn.</summary>
    NoOverlap,
    Add,
    Subtract,
    Negate,
    Multiply,
    Count,
    Max,
    Min,
}
