using DlSmt.Search.Edges;
using DlSmt.Search.Sat;

namespace DlSmt.Search.Checking;

/// <summary>Re-derives lemmas about supports from the definition, by two nested fixed points. That the ranking follows from the assertions is checked where it is found.</summary>
internal sealed class RankingChecker(EncodedRanking ranking)
{
    /// <summary>Whether some true condition belongs to a support from which strict leads can be forced for ever.</summary>
    public bool Refutes(HashSet<Literal> truths)
    {
        int[] supports = [.. Enumerable.Range(0, ranking.Conditions.Length)];
        HashSet<int> fatal = [.. supports];
        for (int before = -1; fatal.Count != before;)
        {
            HashSet<int> forced = [];
            bool IsClosed(int option) => truths.Contains(!ranking.Options[option].Literal)
                || ranking.Leads[option].ToArray().Any(lead => forced.Contains(lead.Target) || (lead.IsStrict && fatal.Contains(lead.Target)));
            bool IsForced(int support) => truths.Contains(!ranking.Conditions[support])
                || (ranking.OptionsOf(support) is var (first, end) && Enumerable.Range(first, end - first).All(IsClosed));
            for (int known = -1; known != forced.Count; forced.UnionWith(supports.Where(IsForced)))
            {
                known = forced.Count;
            }

            (before, fatal) = (fatal.Count, forced);
        }

        return fatal.Any(support => truths.Contains(ranking.Conditions[support]));
    }
}
