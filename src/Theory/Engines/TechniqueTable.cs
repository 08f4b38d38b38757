namespace DlSmt.Theory.Engines;

/// <summary>The name and purpose of each technique. The command line, its help and the tests all read this table.</summary>
internal static class TechniqueTable
{
    public static IReadOnlyList<(Technique Technique, string Name, string Help)> Rows { get; } =
    [
        (Technique.Simplification, "simplification", "follow units, and merge what is said of each pair of variables"),
        (Technique.FlagProjection, "flag-projection", "remove Booleans that only choose between atoms"),
        (Technique.ImpliedBounds, "implied-bounds", "assert the bounds that hold in every case of a choice"),
        (Technique.Components, "components", "solve independent parts separately"),
        (Technique.Elimination, "elimination", "dynamic programming on parts of low width"),
        (Technique.Fringe, "fringe", "eliminate the low-width fringe before clause learning"),
        (Technique.PointAlgebra, "point-algebra", "let auto decide comparisons without constants in linear time"),
        (Technique.Zones, "zones", "let the treewidth engine hold intervals and zones in place of points"),
        (Technique.SplitPruning, "split-pruning", "let divide-conquer abandon partitions that no solution has"),
        (Technique.CoreShrinking, "core-shrinking", "make unsat cores smaller within a budget"),
        (Technique.Polarity, "polarity", "add no edge for an atom that need not hold"),
        (Technique.DenseMatrix, "dense-matrix", "all-pairs distances for small, dense graphs"),
        (Technique.PairChains, "pair-chains", "falsify contradicted atoms on the same two variables"),
        (Technique.SparsePropagation, "sparse-propagation", "look for implied atoms near each new edge"),
        (Technique.TheoryPhases, "theory-phases", "decide atoms as the current solution has them"),
        (Technique.SharedLiterals, "shared-literals", "let a subformula with one user borrow its literal"),
        (Technique.EqualitySolving, "equality-solving", "substitute asserted equalities away"),
        (Technique.Minimisation, "minimisation", "remove implied literals from learned clauses"),
        (Technique.StableMode, "stable-mode", "alternate rare restarts with frequent ones"),
        (Technique.TargetPhases, "target-phases", "aim at the longest consistent trail, and rephase"),
        (Technique.VariableElimination, "variable-elimination", "resolve away Boolean variables and equivalent literals"),
        (Technique.Subsumption, "subsumption", "remove and shorten clauses that others subsume"),
        (Technique.Vivification, "vivification", "shorten learned clauses by propagation"),
        (Technique.LocalSearch, "local-search", "search the values of clausal problems directly"),
        (Technique.TabuSearch, "tabu-search", "reorder the critical paths of job shops"),
        (Technique.SmallDomains, "small-domains", "encode disequalities over short ranges as pure SAT"),
        (Technique.Counting, "counting", "count the values left to variables that must all differ"),
        (Technique.ValueSymmetry, "value-symmetry", "fix the colours of one clique"),
        (Technique.BoxPacking, "box-packing", "compare the area of tasks on parallel machines with the room they have"),
        (Technique.OverloadChecking, "overload-checking", "refute windows too short for the tasks of one machine"),
        (Technique.EdgeFinding, "edge-finding", "put a task after a set that leaves it no room"),
        (Technique.DetectablePrecedences, "detectable-precedences", "start a task after all the work known to precede it"),
        (Technique.RootPruning, "root-pruning", "decide the atoms that windows and chains of orders decide"),
        (Technique.Rounding, "rounding", "search on a grid where denominators are enormous, then confirm exactly"),
        (Technique.Rankings, "rankings", "refute supports that could only descend for ever"),
        (Technique.UnfoundedSets, "unfounded-sets", "do that during the search too"),
        (Technique.FullEncoding, "full-encoding", "also search an encoding with every definition in both directions"),
        (Technique.ClauseSharing, "clause-sharing", "pass short learned clauses between threads"),
        (Technique.GuidedPhases, "guided-phases", "decide atoms as the best values of local search have them"),
    ];
}
