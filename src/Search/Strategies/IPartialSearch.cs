using DlSmt.Theory.Models;

namespace DlSmt.Search.Strategies;

/// <summary>A search that may know only part of the problem. Its Unsat is final, but its Sat is only a candidate.</summary>
internal interface IPartialSearch : IStrategy
{
    /// <summary>How far the best values so far are from a candidate, in the search's own measure; the greatest long if there are none.</summary>
    long BestCost { get; }

    Model BestModel();

    /// <summary>Looks for another candidate from now on, or returns false if it cannot.</summary>
    bool TryMoveOn() => false;
}
