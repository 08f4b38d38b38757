using DlSmt.Theory.Engines;

namespace DlSmt.Search.Strategies;

/// <summary>A way of attacking one check that can be run in slices.</summary>
internal interface IStrategy
{
    /// <summary>Scales the share that the planner gave it, as its progress deserves. At 0 it has given up for good.</summary>
    double Promise => 1;

    /// <summary>Works for about this many steps. Null if that brought no verdict.</summary>
    /// <exception cref="BudgetExhaustedException">The budget ran out.</exception>
    Outcome? Run(long steps);
}
