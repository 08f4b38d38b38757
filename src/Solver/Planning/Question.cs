using DlSmt.Theory.Formulas;
using DlSmt.Theory.Models;

namespace DlSmt.Solver.Planning;

/// <summary>One state of the stack with one list of assumptions. The slices of a check share the object, and so their progress.</summary>
internal sealed class Question(long version, Formula[] assumptions)
{
    public IReadOnlyList<Formula> Assumptions => assumptions;

    /// <summary>The last model of an earlier question, as a starting point for local search.</summary>
    public Model? Hint { get; init; }

    /// <summary>Steps that the incremental search may still take before the question is studied. Null until that is settled.</summary>
    public long? HeadStartLeft { get; set; }

    /// <summary>The length of the head start, and of each extension; 0 if the incremental search is not loaded for this question.</summary>
    public long HeadStartStep { get; set; }

    public int Extensions { get; set; }

    public long ConflictsAtStart { get; set; }

    public Plan? Plan { get; set; }

    public bool Is(long otherVersion, IReadOnlyList<Formula> otherAssumptions) => version == otherVersion && assumptions.SequenceEqual(otherAssumptions);
}
