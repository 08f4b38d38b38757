namespace DlSmt.Cnf.Elimination;

/// <summary>
/// A relation in an <see cref="EliminationPlan"/>: a conjunct of the problem, or a step that joins its inputs and
/// projects some variables away. The steps are the nodes of a tree decomposition, with Scope and Eliminated as the bag.
/// </summary>
internal sealed class Factor
{
    /// <summary>The store indices of the variables it relates.</summary>
    public required int[] Scope { get; init; }

    /// <summary>When there are no inputs, its block of the clause view.</summary>
    public int Block { get; init; }

    public Factor[] Inputs { get; init; } = [];

    /// <summary>Variables that occur nowhere but under this step.</summary>
    public int[] Eliminated { get; init; } = [];

    /// <summary>How many disjunctive conjuncts on numbers it stands for.</summary>
    public int Choices { get; init; }

    /// <summary>An estimate of the intervals or zones in its table.</summary>
    public float Size { get; init; }

    /// <summary>The sum of the magnitudes of the constants under it, which bounds every finite end in its table.</summary>
    public float Range { get; init; }

    /// <summary>An estimate of the steps needed to make its table from those of its inputs.</summary>
    public float Cost { get; init; }

    /// <summary>One variable between at most two others, with binary inputs: intervals suffice and no zone is needed.</summary>
    public bool IsSeries { get; init; }

    public bool IsConsumed { get; set; }

    public bool IsStep => Inputs.Length > 0;
}
