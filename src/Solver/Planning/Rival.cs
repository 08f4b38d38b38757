using DlSmt.Search.Learning;
using DlSmt.Search.Strategies;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Models;

namespace DlSmt.Solver.Planning;

/// <summary>The incremental search as one strategy among a part's. It knows the whole question, so its answer is the final one.</summary>
/// <param name="restore">Turns values of the simplified variables into values of all.</param>
/// <param name="onDismissal">Lets the planner forget the search too.</param>
internal sealed class Rival(ClauseSearch search, Func<Model, Model> restore, Action onDismissal) : IStrategy
{
    private ClauseSearch? search = search;

    public Outcome? Answer { get; private set; }

    /// <summary>Its share if it does not stand in for a part's own search.</summary>
    public required double Share { get; init; }

    /// <summary>Whether it has the same formulas to work on as a search of the part would, but for their spelling.</summary>
    public required bool IsAsGoodAsNew { get; init; }

    /// <summary>Whether the simplifier changed much of that spelling.</summary>
    public required bool IsMuchChanged { get; init; }

    public long Size => search!.Size;

    public bool IsLean { get; } = search.IsLean;

    public void Guide(Model model, bool restarts) => search!.Guide(restore(model), restarts);

    public Outcome? Run(long steps) => Answer = search!.Run(steps);

    /// <summary>Frees a search that gets no share. It has had only its head start, and is cheaper to load again than to keep.</summary>
    public void Dismiss()
    {
        search = null;
        onDismissal();
    }
}
