using DlSmt.Cnf.Structures;
using DlSmt.Search.Edges;
using DlSmt.Search.Sat;
using DlSmt.Theory.Engines;

namespace DlSmt.Search.Rankings;

/// <summary>
/// At the root, falsifies the conditions of the supports from which strict leads can be forced again and again. This is a
/// Büchi game: one player picks an option, the other one of its leads. It takes several passes, so the search does without it.
/// </summary>
internal static class FatalAttractor
{
    public static void Run(EncodedRanking ranking, SatSolver sat, Effort effort, long steps, Statistics statistics)
    {
        long limit = effort.After(steps);
        for (int fixedBefore = -1; sat.PropagateRoot() && sat.Trail.Count > fixedBefore;)
        {
            fixedBefore = sat.Trail.Count;
            bool[] isFatal = [.. ranking.Conditions.Select(_ => true)];
            while (Shrink(ranking, sat.Trail, ref isFatal))
            {
                effort.Spend((10L * ranking.Leads.Items.Length) + (10L * ranking.Options.Length));
                if (effort.Steps > limit)
                {
                    return;
                }
            }

            foreach (Literal condition in ranking.Conditions.Where((condition, support) => isFatal[support] && !sat.Trail.IsFalse(condition)))
            {
                statistics.Add("fatal-supports");
                sat.AddLemma([!condition]);
            }
        }
    }

    /// <summary>Keeps the supports that can be forced to take a strict lead into the set. False if that is all of them.</summary>
    private static bool Shrink(EncodedRanking ranking, Trail trail, ref bool[] isFatal)
    {
        bool[] isClosed = new bool[ranking.Options.Length];
        int[] openOptions = new int[isFatal.Length];
        var attracted = new List<int>();
        for (int option = 0; option < isClosed.Length; option++)
        {
            isClosed[option] = trail.IsFalse(ranking.Options[option].Literal);
            foreach (Lead lead in ranking.Leads[option])
            {
                isClosed[option] |= lead.IsStrict && isFatal[lead.Target];
            }

            openOptions[ranking.Options[option].Support] += isClosed[option] ? 0 : 1;
        }

        bool[] kept = [.. openOptions.Select((count, support) => count == 0 || trail.IsFalse(ranking.Conditions[support]))];
        attracted.AddRange(Enumerable.Range(0, kept.Length).Where(support => kept[support]));
        for (int next = 0; next < attracted.Count; next++)
        {
            foreach ((int option, _) in ranking.Users[attracted[next]])
            {
                int support = ranking.Options[option].Support;
                if (!isClosed[option] && (isClosed[option] = true) && --openOptions[support] == 0 && !kept[support])
                {
                    kept[support] = true;
                    attracted.Add(support);
                }
            }
        }

        (bool[] before, isFatal) = (isFatal, kept);
        return !before.AsSpan().SequenceEqual(kept);
    }
}
