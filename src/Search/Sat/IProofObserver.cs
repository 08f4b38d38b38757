namespace DlSmt.Search.Sat;

/// <summary>Is told every clause that the search relies on, and how it is justified.</summary>
internal interface IProofObserver
{
    /// <summary>Whether the search should take the trouble to <see cref="Cite"/> what it learns, and to derive each literal of the root.</summary>
    bool NeedsAntecedents => false;

    /// <summary>The clause is given.</summary>
    void Assume(ReadOnlySpan<Literal> clause);

    /// <summary>The clause follows from earlier ones by unit propagation.</summary>
    void Derive(ReadOnlySpan<Literal> clause);

    /// <summary>The next derived clause is what resolving the cited ones in turn gives, less the literals that are false at the root.</summary>
    void Cite(ReadOnlySpan<Literal> clause)
    {
    }

    /// <summary>The clause holds in the theory.</summary>
    void Lemma(ReadOnlySpan<Literal> clause);

    /// <summary>Variables from this one on are gone, with every clause that mentions them.</summary>
    void DropVariablesFrom(int variableCount);
}
