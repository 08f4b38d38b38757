namespace DlSmt.Theory;

/// <summary>The name and purpose of each technique. The command line, its help and the tests all read this table.</summary>
internal static class TechniqueTable
{
    public static IReadOnlyList<(Technique Technique, string Name, string Help)> Rows { get; } =
    [
        (Technique.Components, "components", "solve independent parts separately"),
        (Technique.Elimination, "elimination", "dynamic programming on parts of low width"),
        (Technique.Fringe, "fringe", "eliminate the low-width fringe before clause learning"),
        (Technique.CoreShrinking, "core-shrinking", "make unsat cores smaller within a budget"),
        (Technique.Polarity, "polarity", "add no edge for an atom that need not hold"),
        (Technique.DenseMatrix, "dense-matrix", "all-pairs distances for small, dense graphs"),
    ];
}
