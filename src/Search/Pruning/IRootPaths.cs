namespace DlSmt.Search.Pruning;

/// <summary>An edge of the table with a whole weight.</summary>
internal readonly record struct PrunedArc(int Index, int From, int To, long Weight);

/// <summary>Some of the paths that the arcs of the root make. Arcs are known by their places in the lists that it was built from.</summary>
internal interface IRootPaths
{
    /// <summary>Whether the open arc would close a negative cycle.</summary>
    bool Refutes(int place, in PrunedArc arc);

    /// <summary>Whether the root arc adds nothing to those for which this is false.</summary>
    bool Implies(int place, in PrunedArc arc);
}
