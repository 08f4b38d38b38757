using DlSmt.Search.Strategies;
using DlSmt.Theory.Engines;

namespace DlSmt.Solver.Planning;

/// <summary>A strategy that fits a part, and how much of a thread it is to get.</summary>
/// <param name="Reason">For people.</param>
/// <param name="Share">Its weight against the others.</param>
/// <param name="Create">Called on its first turn, on the thread of the worker.</param>
internal sealed record Offer(StrategyKind Kind, string Reason, double Share, Func<Worker, IStrategy> Create)
{
    /// <summary>Steps that it counts as having had already, which delays one that is costly to create; negative for a head start.</summary>
    public long Debt { get; init; }

    public bool SeeksModels { get; init; }

    /// <summary>Whether it has nothing to gain from a second seed, and so runs on the first thread only.</summary>
    public bool RunsOnce { get; init; }
}
