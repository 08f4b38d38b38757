using DlSmt.Cnf;
using DlSmt.Search;
using DlSmt.Theory;

namespace DlSmt.Solving;

/// <summary>Gives each check to the chosen engine.</summary>
internal sealed class EngineDispatcher(EngineKind kind)
{
    private readonly AutoEngine auto = new();

    /// <param name="problem">Every assertion in force, without the assumptions.</param>
    /// <param name="assumptions">Formulas that hold for this check only.</param>
    /// <param name="incremental">The clause-learning engine, which already holds the same assertions.</param>
    /// <param name="options">The session's settings.</param>
    /// <param name="budget">The limits of this check.</param>
    public Outcome Check(Problem problem, IReadOnlyList<Formula> assumptions, CdclEngine incremental, EngineOptions options, Budget budget)
    {
        if (kind is EngineKind.Auto or EngineKind.Cdcl)
        {
            return kind == EngineKind.Auto ? auto.Check(problem, assumptions, incremental, options, budget) : incremental.Check(assumptions, budget);
        }

        IEngine engine = kind switch
        {
            EngineKind.Cd => new CdEngine(options),
            EngineKind.PointAlgebra => new PointAlgebraEngine(options),
            EngineKind.OrderedPartition => new OrderedPartitionEngine(options),
            EngineKind.BoundedSpan => new BoundedSpanEngine(options),
            EngineKind.DivideConquer => new DivideConquerEngine(options),
            _ => new TreewidthEngine(options),
        };
        budget.ThrowIfExhausted();
        return engine.Solve(problem with { Assertions = [.. problem.Assertions, .. assumptions] }, budget);
    }
}
