namespace DlSmt.Theory.Formulas;

/// <summary>What a node means, before the sign of the <see cref="Formula"/> that points to it.</summary>
internal enum FormulaKind : byte
{
    True,

    /// <summary>A variable of sort Bool.</summary>
    Boolean,

    /// <summary>Left - Right &lt;= Constant. A strict bound over Real is the negation of the opposite bound.</summary>
    AtMost,

    /// <summary>Left - Right = Constant.</summary>
    Equal,

    /// <summary>Many points that all differ. It has no operands; a few points are written as their disequalities instead.</summary>
    Distinct,

    /// <summary>Two or more operands. A disjunction is a negated conjunction of negations.</summary>
    And,

    /// <summary>Two operands.</summary>
    Xor,

    /// <summary>Condition, then, else.</summary>
    Ite,

    /// <summary>The positive weights of the operands that hold reach a threshold. Like And, it only gains from an operand that turns true.</summary>
    Count,
}
