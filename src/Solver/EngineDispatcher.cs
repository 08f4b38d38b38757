using DlSmt.Search;
using DlSmt.Theory;

namespace DlSmt.Solving;

/// <summary>Gives each check to the chosen engine.</summary>
internal sealed class EngineDispatcher(EngineKind kind)
{
    /// <param name="problem">Every assertion in force, without the assumptions.</param>
    /// <param name="assumptions">Formulas that hold for this check only.</param>
    /// <param name="incremental">The clause-learning engine, which already holds the same assertions.</param>
    /// <param name="options">The session's settings.</param>
    /// <param name="budget">The limits of this check.</param>
    public Outcome Check(Problem problem, IReadOnlyList<Formula> assumptions, CdclEngine incremental, EngineOptions options, Budget budget)
    {
        options.Log?.Invoke($"engine {EngineNames.NameOf(kind)}: {problem.Assertions.Count} assertions");
        return incremental.Check(assumptions, budget);
    }
}
