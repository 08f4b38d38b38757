using DlSmt.Theory;

namespace DlSmt.Search;

/// <summary>A way of attacking one check that can be run in slices.</summary>
internal interface IStrategy
{
    /// <summary>Works for about this many steps. Null if that brought no verdict.</summary>
    /// <exception cref="BudgetExhaustedException">The budget ran out.</exception>
    Outcome? Run(long steps);
}
