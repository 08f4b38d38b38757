using DlSmt.Cnf.Structures;
using DlSmt.Search.Edges;
using DlSmt.Search.Sat;

namespace DlSmt.Search.Checking;

/// <summary>
/// Re-derives lemmas about supports by the nested fixed points of Piterman and Pnueli for Rabin games. That the ranking
/// follows from the assertions is checked where it is found.
/// </summary>
internal sealed class RankingChecker(EncodedRanking ranking)
{
    private readonly int[] supports = [.. Enumerable.Range(0, ranking.Conditions.Length)];
    private readonly uint[] measures = [.. Enumerable.Range(0, 32).Select(bit => 1u << bit).Where(measure => Array.Exists(ranking.Leads.Items, lead => (lead.StrictMask & measure) != 0))];

    /// <summary>Whether some true condition belongs to a support from which an endless descent can be forced.</summary>
    public bool Refutes(HashSet<Literal> truths) =>
        Limit([], won => Forced(truths, measures, 0, lead => won.Contains(lead.Target))).Any(support => truths.Contains(ranking.Conditions[support]));

    private static HashSet<int> Limit(HashSet<int> start, Func<HashSet<int>, HashSet<int>> step)
    {
        HashSet<int> next = step(start);
        while (!next.SetEquals(start))
        {
            (start, next) = (next, step(next));
        }

        return next;
    }

    /// <summary>The supports from which a goal can be forced, or a descent in one of the measures that stays within the kept ones.</summary>
    private HashSet<int> Forced(HashSet<Literal> truths, uint[] left, uint kept, Func<Lead, bool> isGoal)
    {
        if (left.Length == 0)
        {
            bool IsClosed(int option) => truths.Contains(!ranking.Options[option].Literal) || ranking.Leads[option].ToArray().Any(isGoal);
            return [.. supports.Where(support => truths.Contains(!ranking.Conditions[support]) || (ranking.OptionsOf(support) is var (first, end) && Enumerable.Range(first, end - first).All(IsClosed)))];
        }

        return [.. left.SelectMany(measure => Limit([.. supports], again => Limit([], nearer => Forced(truths, [.. left.Except([measure])], kept | measure, lead =>
            isGoal(lead) || ((~lead.Mask & (kept | measure)) == 0 && (nearer.Contains(lead.Target) || ((lead.StrictMask & measure) != 0 && again.Contains(lead.Target))))))))];
    }
}
