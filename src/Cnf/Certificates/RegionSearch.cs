using DlSmt.Cnf.Clauses;
using DlSmt.Cnf.Differences;

namespace DlSmt.Cnf.Certificates;

/// <summary>
/// Cuts the values of Left - Right into regions. <paramref name="RegionFrom"/> gives the first region that does not
/// lie below a point, or null.
/// </summary>
internal readonly record struct PairRegions(int Left, int Right, bool IsIntegral, Func<Endpoint, Interval?> RegionFrom);

/// <summary>
/// Backtracking over one region for each pair, which stands in for the paper's enumeration of CD(n,k)^n:
/// it meets each combination that some assignment realises exactly once.
/// </summary>
internal static class RegionSearch
{
    /// <summary>
    /// Every satisfiable choice within the zone. A clause must be true or false throughout any full choice. While a
    /// choice is current the zone is narrowed to it, and the same array is returned each time.
    /// </summary>
    public static IEnumerable<Interval[]> Choices(Zone zone, IReadOnlyList<PairRegions> pairs, List<PairLiteral[]> clauses, Meter meter)
    {
        int start = zone.Mark();
        var chosen = new Interval[pairs.Count];
        int[] marks = new int[pairs.Count];
        bool fresh = true;
        for (int depth = Propagate(zone, clauses, meter) ? 0 : -1; depth >= 0;)
        {
            if (depth == pairs.Count)
            {
                yield return chosen;
                (depth, fresh) = (depth - 1, false);
                continue;
            }

            marks[depth] = fresh ? zone.Mark() : marks[depth];
            zone.Undo(marks[depth]);
            meter.Spend(100);
            if (NextRegion(zone, pairs[depth], fresh ? null : chosen[depth]) is not { } region)
            {
                (depth, fresh) = (depth - 1, false);
                continue;
            }

            chosen[depth] = region;
            fresh = zone.Constrain(pairs[depth].Left, pairs[depth].Right, region) && (zone.Mark() == marks[depth] || Propagate(zone, clauses, meter));
            depth += fresh ? 1 : 0;
        }

        zone.Undo(start);
    }

    /// <summary>Narrows the zone to the hull of each clause that has one possible literal left. False if one has none.</summary>
    public static bool Propagate(Zone zone, List<PairLiteral[]> clauses, Meter meter)
    {
        for (int before = -1; before != zone.Mark();)
        {
            before = zone.Mark();
            foreach (PairLiteral[] clause in clauses)
            {
                meter.Spend(30L * clause.Length);
                if (!Narrow(zone, clause))
                {
                    return false;
                }
            }
        }

        return true;
    }

    private static bool Narrow(Zone zone, PairLiteral[] clause)
    {
        (int Left, int Right, Interval Hull)? only = null;
        foreach ((int left, int right, DifferenceSet set) in clause)
        {
            if (set.Within(zone[left, right]) is [_, ..] possible)
            {
                if (only is not null)
                {
                    return true;
                }

                only = (left, right, new Interval(possible[0].Low, possible[^1].High));
            }
        }

        return only is { } last && zone.Constrain(last.Left, last.Right, last.Hull);
    }

    private static Interval? NextRegion(Zone zone, PairRegions pair, Interval? previous)
    {
        Interval range = zone[pair.Left, pair.Right];
        Interval? next = previous is not { } last ? pair.RegionFrom(range.Low) : last.High < range.High ? pair.RegionFrom(last.High.Next(pair.IsIntegral)) : null;
        return next?.Low <= range.High ? next : null;
    }
}
