namespace DlSmt.Search.Sat;

internal enum ReasonKind
{
    Decision,
    Binary,
    Clause,
    Theory,
}

/// <summary>Why a literal is on the trail.</summary>
internal readonly record struct Reason(uint Code)
{
    /// <summary>Also marks facts at the root, which are never explained.</summary>
    public static Reason Decision => default;

    public ReasonKind Kind => (ReasonKind)(Code & 3);

    public Literal OtherLiteral => new((int)(Code >> 2));

    public ClauseRef Clause => new((int)(Code >> 2));

    /// <summary>Whatever the theory needs to explain the literal later.</summary>
    public int Token => (int)(Code >> 2);

    public static Reason OfBinary(Literal other) => new(((uint)other.Code << 2) | (uint)ReasonKind.Binary);

    public static Reason OfClause(ClauseRef clause) => new(((uint)clause.Offset << 2) | (uint)ReasonKind.Clause);

    public static Reason OfTheory(int token) => new(((uint)token << 2) | (uint)ReasonKind.Theory);
}
