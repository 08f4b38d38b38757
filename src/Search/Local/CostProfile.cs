using DlSmt.Theory.Collections;

namespace DlSmt.Search.Local;

/// <summary>
/// The cost of each value of one variable, as a sum of weighted intervals. A short range is summed in a table,
/// and a long one by sorting the intervals' ends.
/// </summary>
internal sealed class CostProfile(Rng random)
{
    private const int TableLength = 1024;

    private readonly long[] changes = new long[TableLength + 2];
    private Vec<long> ends = new();
    private Vec<long> endChanges = new();
    private long lowest;
    private long highest;
    private bool usesTable;
    private long bestCost;
    private int ties;

    /// <summary>Roughly the steps that the last profile took.</summary>
    public long Steps => usesTable ? 2 * (highest - lowest) : 30L * ends.Count;

    public void Start(long low, long high, int intervalCount)
    {
        (lowest, highest) = (low, high);
        usesTable = high - low < Math.Min(TableLength, 32 + (16 * intervalCount));
        ends.Clear();
        endChanges.Clear();
    }

    public void Add(long low, long high, long weight)
    {
        low = Math.Max(low, lowest);
        high = Math.Min(high, highest);
        if (low > high)
        {
            return;
        }

        if (usesTable)
        {
            changes.At((int)(low - lowest)) += weight;
            changes.At((int)(high - lowest) + 1) -= weight;
        }
        else
        {
            ends.AddRange([low, high + 1]);
            endChanges.AddRange([weight, -weight]);
        }
    }

    /// <summary>A cheapest value, with ties broken at random and, within a stretch, towards the given value.</summary>
    public (long Value, long Cost) Cheapest(long near)
    {
        (bestCost, ties) = (long.MaxValue, 0);
        long best = near;
        long cost = 0;
        if (usesTable)
        {
            int length = (int)(highest - lowest) + 1;
            for (int offset = 0; offset < length; offset++)
            {
                cost += changes.At(offset);
                changes.At(offset) = 0;
                best = IsNewBest(cost) ? lowest + offset : best;
            }

            changes[length] = 0;
            return (best, bestCost);
        }

        ends.Add(highest + 1);
        endChanges.Add(0);
        ends.Span.Sort(endChanges.Span);
        long start = lowest;
        for (int i = 0; i < ends.Count; i++)
        {
            best = ends[i] > start && IsNewBest(cost) ? Math.Clamp(near, start, ends[i] - 1) : best;
            start = ends[i];
            cost += endChanges[i];
        }

        return (best, bestCost);
    }

    private bool IsNewBest(long cost)
    {
        if (cost > bestCost)
        {
            return false;
        }

        ties = cost < bestCost ? 1 : ties + 1;
        bestCost = cost;
        return ties == 1 || random.Next(ties) == 0;
    }
}
