namespace DlSmt.Frontend.Syntax;

internal enum NodeKind
{
    /// <summary>Value is the index of the first node after the list.</summary>
    List,

    /// <summary>Value is the symbol's number.</summary>
    Symbol,

    /// <summary>Value is the number of the keyword, spelled with its colon.</summary>
    Keyword,

    /// <summary>Value is the numeral itself.</summary>
    SmallNumeral,

    /// <summary>Value indexes the tree's numbers.</summary>
    Numeral,

    /// <summary>Value indexes the tree's numbers.</summary>
    Decimal,

    /// <summary>A string, or a hexadecimal or binary literal.</summary>
    Literal,

    /// <summary>A symbol such as let, without bars, at the start of a list.</summary>
    Reserved,
}

/// <summary>An atom or a list, in eight bytes, since one assertion may have millions.</summary>
internal readonly struct Node(NodeKind kind, int value, int offset)
{
    public const int MaxValue = (1 << 28) - 1;

    private readonly int packed = (value << 3) | (int)kind;

    public NodeKind Kind => (NodeKind)(packed & 7);

    public int Value => packed >> 3;

    public bool IsSymbol => Kind is NodeKind.Symbol or NodeKind.Reserved;

    public bool IsNumber => Kind is NodeKind.SmallNumeral or NodeKind.Numeral or NodeKind.Decimal;

    /// <summary>Where it starts in the source of its command.</summary>
    public int Offset { get; } = offset;
}
