namespace DlSmt.Theory.Formulas;

/// <summary>A node of a <see cref="FormulaStore"/> with a sign. Negation is free, and equal handles are equal formulas.</summary>
internal readonly record struct Formula(int Code) : IComparable<Formula>
{
    public static Formula True => new(0);

    public static Formula False => new(1);

    /// <summary>The node's number. Operands always have smaller numbers than the nodes that use them.</summary>
    public int Node => Code >> 1;

    public bool IsNegated => (Code & 1) != 0;

    public Formula Positive => new(Code & ~1);

    public static Formula operator !(Formula formula) => new(formula.Code ^ 1);

    public static Formula Of(bool value) => value ? True : False;

    public static Formula OfNode(int node) => new(node << 1);

    public Formula NegatedIf(bool negate) => new(Code ^ (negate ? 1 : 0));

    public int CompareTo(Formula other) => Code.CompareTo(other.Code);
}
