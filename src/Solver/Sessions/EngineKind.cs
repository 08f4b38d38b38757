namespace DlSmt.Solver.Sessions;

internal enum EngineKind
{
    Auto,
    Cdcl,
    Cd,
    PointAlgebra,
    OrderedPartition,
    BoundedSpan,
    DivideConquer,
    Treewidth,
}

/// <summary>The names that users give to engines.</summary>
internal static class EngineNames
{
    /// <summary>In the order of <see cref="EngineKind"/>.</summary>
    public static IReadOnlyList<string> All { get; } =
        ["auto", "cdcl", "cd", "point-algebra", "ordered-partition", "bounded-span", "divide-conquer", "treewidth"];

    public static string NameOf(EngineKind kind) => All[(int)kind];

    public static EngineKind? Find(string name) => All.ToList().IndexOf(name) is var index and >= 0 ? (EngineKind)index : null;
}
