using DlSmt.Cnf.Structures;
using DlSmt.Solver.Proofs.Calculus;

namespace DlSmt.Solver.Proofs.Rankings;

/// <summary>A support in the terms of a proof, with one lead for each of its options.</summary>
/// <param name="Ranks">By measure.</param>
internal sealed record Station(ProofTerm Condition, Dictionary<int, ProofTerm> Ranks, Lead[] Leads);

/// <summary>Supports whose leads never leave them, and where every cycle stays in some measure and falls in it.</summary>
internal sealed class Trap(TermTable terms, Dictionary<int, Station> stations, bool isAscending)
{
    public Dictionary<int, Station> Stations => stations;

    public bool IsAscending => isAscending;

    /// <summary>The target's condition, and then the orders of the ranks by rising measure.</summary>
    public ProofTerm TermOf(Station from, Lead lead) => terms.Apply(
        Op.And, [stations[lead.Target].Condition, .. from.Ranks.Keys.Where(measure => ((lead.Mask >> measure) & 1) != 0).Order().Select(measure => OrderOf(from, lead, measure))]);

    /// <summary>Its condition implies one of its leads.</summary>
    public Claim[] ClauseOf(Station station) => [-station.Condition, .. station.Leads.Select(lead => +TermOf(station, lead))];

    private ProofTerm OrderOf(Station from, Lead lead, int measure)
    {
        (ProofTerm own, ProofTerm next) = (from.Ranks[measure], stations[lead.Target].Ranks[measure]);
        return terms.Apply(((lead.StrictMask >> measure) & 1) != 0 ? Op.Less : Op.AtMost, isAscending ? own : next, isAscending ? next : own);
    }
}
