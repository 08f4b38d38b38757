using DlSmt.Search.Learning;
using DlSmt.Search.Strategies;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Models;

namespace DlSmt.Solver.Planning;

/// <summary>Searches the neighbourhoods of a model that satisfies a part's facts, for one that satisfies its bounds too.</summary>
internal sealed class NeighbourhoodStrategy(Part part, Model centre, ClauseSearch search, Worker worker) : IStrategy
{
    private readonly Neighbourhoods neighbourhoods = part.NeighbourhoodsOf(worker);

    public double Promise => neighbourhoods.Promise;

    public Outcome? Run(long steps) => neighbourhoods.Try(search, part.Facts.Select(fact => fact.Formula), centre);
}
