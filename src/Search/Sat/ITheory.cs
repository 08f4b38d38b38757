using DlSmt.Theory.Collections;

namespace DlSmt.Search.Sat;

/// <summary>What the Boolean search knows of a theory. The theory reads the trail, and extends it with what it implies.</summary>
internal interface ITheory
{
    /// <summary>Takes in the literals that are new on the trail. On a conflict, returns false with a clause of false literals.</summary>
    bool Propagate(ref Vec<Literal> conflict);

    /// <summary>Appends false literals, all assigned before it, that force a literal which this theory implied.</summary>
    void Explain(Literal implied, int token, ref Vec<Literal> clause);

    /// <summary>The trail has been cut to this length, at the end of a level.</summary>
    void Backtrack(int trailLength);

    /// <summary>The literal, or its negation if only that agrees with the theory's current solution.</summary>
    Literal Prefer(Literal literal);

    /// <summary>Whether both values of the variable mean something to the theory, and its solution satisfies one of them.</summary>
    bool IsAtEase(int variable) => false;

    /// <summary>Whether the variable means something to the theory, and so cannot be eliminated.</summary>
    bool Constrains(int variable);
}

/// <summary>The theory of a purely Boolean problem.</summary>
internal sealed class EmptyTheory : ITheory
{
    public static EmptyTheory Instance { get; } = new();

    public bool Propagate(ref Vec<Literal> conflict) => true;

    public void Explain(Literal implied, int token, ref Vec<Literal> clause) => throw new InvalidOperationException();

    public void Backtrack(int trailLength)
    {
    }

    public Literal Prefer(Literal literal) => literal;

    public bool Constrains(int variable) => false;
}
