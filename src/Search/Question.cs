using DlSmt.Theory;

namespace DlSmt.Search;

/// <summary>One state of the stack with one list of assumptions. The slices of a check share the object, and so their progress.</summary>
internal sealed class Question(long version, Formula[] assumptions)
{
    public IReadOnlyList<Formula> Assumptions => assumptions;

    /// <summary>The last model of an earlier question, as a starting point for local search.</summary>
    public Model? Hint { get; init; }

    public bool Is(long otherVersion, IReadOnlyList<Formula> otherAssumptions) => version == otherVersion && assumptions.SequenceEqual(otherAssumptions);
}
