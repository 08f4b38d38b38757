using DlSmt.Theory.Engines;

namespace DlSmt.Solver.Planning;

/// <summary>A planner's workers. All but the first are hired only when a check turns out to be hard.</summary>
internal sealed class Crew(EngineOptions options, Effort effort)
{
    public EngineOptions Options => options;

    public Worker First { get; } = new(0, options, effort);

    public IReadOnlyList<Worker> All => field ??= [First, .. Enumerable.Range(1, options.Threads - 1).Select(index => new Worker(index, options, new Effort()))];
}
