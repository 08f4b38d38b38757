namespace DlSmt.Solver.Proofs.Calculus;

/// <summary>The operators are in the order of the front end's words.</summary>
internal enum Op : byte
{
    True, False, Not, And, Or, Xor, Implies, Equal, Distinct, Ite, AtMost, Less, AtLeast, Greater, Plus, Minus, Times, Divide, Abs,

    /// <summary>Only expansions bring it in, where a script has an Int among Reals.</summary>
    ToReal,

    /// <summary>A declared constant.</summary>
    Symbol,

    /// <summary>A numeral or a decimal, without a sign.</summary>
    Number,

    /// <summary>A defined function or constant, or a term's name.</summary>
    Call,

    /// <summary>Stands in the body of a definition only.</summary>
    Parameter,

    /// <summary>Its operand with attributes.</summary>
    Annotated,
}

/// <summary>A term of a <see cref="TermTable"/>, spelled as a script or a proof spells it. Its operands have smaller numbers.</summary>
internal readonly record struct ProofTerm(int Id)
{
    public static ProofTerm True => new(0);

    public static ProofTerm False => new(1);

    public static Claim operator +(ProofTerm term) => new(term.Id << 1);

    public static Claim operator -(ProofTerm term) => new((term.Id << 1) | 1);
}

/// <summary>A literal of a proof's clause: +t says that the term holds, and -t that it does not.</summary>
internal readonly record struct Claim(int Code)
{
    public ProofTerm Term => new(Code >> 1);

    public bool IsNegative => (Code & 1) != 0;

    public static Claim operator !(Claim claim) => new(claim.Code ^ 1);

    public Claim NegatedIf(bool negate) => new(Code ^ (negate ? 1 : 0));
}
