namespace DlSmt.Cnf;

/// <summary>Left - Right is in Set: all that a clause says about one pair of variables.</summary>
internal readonly record struct PairLiteral(int Left, int Right, DifferenceSet Set)
{
    public (int Left, int Right) Pair => (Left, Right);

    /// <summary>The constraint on <paramref name="variable"/> minus the other variable.</summary>
    public DifferenceSet SeenFrom(int variable) => variable == Left ? Set : Set.Negate();
}
