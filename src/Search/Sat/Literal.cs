namespace DlSmt.Search.Sat;

/// <summary>A Boolean variable of the search, with a sign. Variable 0 is always true.</summary>
internal readonly record struct Literal(int Code) : IComparable<Literal>
{
    public static Literal True => new(0);

    public static Literal False => new(1);

    public static Literal None => new(-1);

    public int Variable => Code >> 1;

    public bool IsNegative => (Code & 1) != 0;

    public static Literal operator !(Literal literal) => new(literal.Code ^ 1);

    public static Literal Of(int variable, bool value = true) => new((variable << 1) | (value ? 0 : 1));

    public Literal NegatedIf(bool negate) => new(Code ^ (negate ? 1 : 0));

    public int CompareTo(Literal other) => Code.CompareTo(other.Code);
}
