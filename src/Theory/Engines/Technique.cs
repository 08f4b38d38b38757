namespace DlSmt.Theory;

/// <summary>Everything that can be switched off, to measure it or to test it against its absence.</summary>
[Flags]
internal enum Technique : long
{
    None = 0,
    Components = 1L << 0,
    Elimination = 1L << 1,
    Fringe = 1L << 2,
    CoreShrinking = 1L << 3,
    PointAlgebra = 1L << 4,
    Zones = 1L << 5,
    SplitPruning = 1L << 6,
    Polarity = 1L << 8,
    DenseMatrix = 1L << 9,
    PairChains = 1L << 10,
    SparsePropagation = 1L << 11,
    TheoryPhases = 1L << 12,
    SharedLiterals = 1L << 13,
    EqualitySolving = 1L << 14,
    Minimisation = 1L << 15,
    StableMode = 1L << 16,
    TargetPhases = 1L << 17,
    VariableElimination = 1L << 18,
    Subsumption = 1L << 19,
    Vivification = 1L << 20,
    LocalSearch = 1L << 21,
    TabuSearch = 1L << 22,
    SmallDomains = 1L << 23,
    Counting = 1L << 24,
    ValueSymmetry = 1L << 25,
    BoxPacking = 1L << 26,
    OverloadChecking = 1L << 27,
    EdgeFinding = 1L << 28,
    DetectablePrecedences = 1L << 29,
    FullEncoding = 1L << 30,
    ClauseSharing = 1L << 31,
}
