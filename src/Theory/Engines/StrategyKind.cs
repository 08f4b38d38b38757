namespace DlSmt.Theory.Engines;

/// <summary>The ways of attacking a check among which the planner divides its time.</summary>
internal enum StrategyKind : byte
{
    /// <summary>Clause learning on the assertions as written. It lasts from check to check.</summary>
    Incremental,

    /// <summary>Clause learning on the lean encoding of a simplified part, with its machines.</summary>
    Lean,

    /// <summary>The same on the full encoding.</summary>
    Full,
    SmallDomains,
    Colouring,
    LocalSearch,
    TabuSearch,
    Elimination,
    PointAlgebra,
    Weighing,
    Neighbourhoods,
}

internal static class StrategyNames
{
    /// <summary>For people.</summary>
    public static string Name(this StrategyKind kind) => kind switch
    {
        StrategyKind.Incremental => "incremental search",
        StrategyKind.Lean => "clause learning",
        StrategyKind.Full => "full encoding",
        StrategyKind.SmallDomains => "small domains",
        StrategyKind.Colouring => "colouring",
        StrategyKind.LocalSearch => "local search",
        StrategyKind.TabuSearch => "tabu search",
        StrategyKind.Elimination => "elimination",
        StrategyKind.Weighing => "weighing",
        StrategyKind.Neighbourhoods => "neighbourhoods",
        _ => "point algebra",
    };
}
