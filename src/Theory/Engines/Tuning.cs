namespace DlSmt.Theory.Engines;

/// <summary>Thresholds that decide when a technique starts to pay. No value changes a verdict.</summary>
internal sealed record Tuning
{
    /// <summary>Conflicts before the first reduction, rephasing and change of mode. Their later intervals are multiples of it.</summary>
    public int ConflictsPerRound { get; init; } = 1000;

    /// <summary>The fewest steps that a strategy gets in one turn.</summary>
    public long ShortestSlice { get; init; } = 500_000;

    /// <summary>The distance matrix waits until the search has spent this share of what it costs to build.</summary>
    public int MatrixDelayPercent { get; init; } = 100;

    /// <summary>The share of conflicts that must be negative cycles for the matrix to earn its upkeep.</summary>
    public int TheoryPercentForMatrix { get; init; } = 85;

    /// <summary>A matrix on no more vertices than this costs so little that it is kept whatever the conflicts are.</summary>
    public int VerticesForCheapMatrix { get; init; } = 96;

    /// <summary>With more decisions than this for each conflict, those that the theory's solution satisfies are put off.</summary>
    public int DecisionsForLaziness { get; init; } = 200;

    /// <summary>A graph with fewer edges for each vertex has too few atoms for a matrix to find.</summary>
    public int LeastDegreeForMatrix { get; init; } = 4;

    /// <summary>More waiting edges than this, and a quarter of the vertices, are added in one pass over the graph.</summary>
    public int LeastBulk { get; init; } = 64;

    /// <summary>A potential may drift this far before it is computed afresh.</summary>
    public long PotentialDrift { get; init; } = 1L << 58;

    /// <summary>Links that the sparse propagator may scan for implied atoms before any has proved useful.</summary>
    public int LookAroundCredit { get; init; }

    /// <summary>A search with fewer variables does not look for what the edges of its root decide.</summary>
    public int LeastChoicesToPrune { get; init; } = 200;

    /// <summary>Independent parts with fewer nodes than this are solved together.</summary>
    public int LeastPartSize { get; init; } = 200;

    /// <summary>The most pairs that the simplifier writes out for large <c>distinct</c> constraints.</summary>
    public long MostDistinctPairs { get; init; } = 60_000;

    /// <summary>Tables on more variables than this rarely stay small.</summary>
    public int EliminationWidth { get; init; } = 6;

    public long LargestTableBytes { get; init; } = 128 << 20;

    public int MostSummaryIntervals { get; init; } = 1 << 16;

    /// <summary>Clause learning may need every combination of the choices that one summary replaces; below this many that is cheap.</summary>
    public int ChoicesWorthSumming { get; init; } = 12;

    /// <summary>Steps that the treewidth engine gives to the paper's records before it turns to zones.</summary>
    public long StepsForRecords { get; init; } = 10_000_000;

    /// <summary>Steps for each of the first probes of an optimisation.</summary>
    public long FirstProbe { get; init; } = 2_000_000;
}
