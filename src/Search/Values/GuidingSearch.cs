using DlSmt.Theory;

namespace DlSmt.Search;

/// <summary>A search that can only find models, and meanwhile has values that come close.</summary>
internal interface ILocalSearch : IStrategy
{
    /// <summary>How far the best values so far are from a model, in the search's own measure.</summary>
    long BestCost { get; }

    Model BestModel();
}

/// <summary>Runs a local search, and passes each new best on to guide the complete search.</summary>
internal sealed class GuidingSearch(ILocalSearch search, Action<Model> guide) : IStrategy
{
    private long passedOn = long.MaxValue;

    public Outcome? Run(long steps)
    {
        Outcome? outcome = search.Run(steps);
        if (outcome is null && search.BestCost < passedOn)
        {
            passedOn = search.BestCost;
            guide(search.BestModel());
        }

        return outcome;
    }
}
