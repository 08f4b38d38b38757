using DlSmt.Theory.Collections;
using DlSmt.Theory.Engines;

namespace DlSmt.Cnf.Values;

/// <summary>Takes as the anchor the variable that most others are bounded against, and derives every variable's range from it.</summary>
internal sealed class RangeFinder
{
    private const int VisitsPerLink = 30;
    private const int MaxRevisits = 500_000;

    public RangeFinder(int variableCount, Grouped<Gap> clauses, int clauseCount, Effort effort)
    {
        var hulls = new GroupBuilder<Gap>();
        for (int clause = 0; clause < clauseCount; clause++)
        {
            if (HullOf(clauses[clause]) is { } hull)
            {
                hulls.Add(hull.Right, hull);
                hulls.Add(hull.Left, hull.Reversed);
            }
        }

        Grouped<Gap> byRight = hulls.Build(variableCount);
        Anchor = Enumerable.Range(0, variableCount).MaxBy(variable => byRight[variable].Length);
        Lowest = [.. Enumerable.Repeat(-Gap.Unbounded, variableCount)];
        Highest = [.. Enumerable.Repeat(Gap.Unbounded, variableCount)];
        Lowest[Anchor] = Highest[Anchor] = 0;
        Spread(byRight, effort);

        var remaining = new GroupBuilder<Gap>(clauses.Items.Length);
        for (int clause = 0; clause < clauseCount; clause++)
        {
            if (clauses[clause] is not [{ IsOutside: false } only] || (only.Left != Anchor && only.Right != Anchor))
            {
                foreach (Gap gap in clauses[clause])
                {
                    remaining.Add(RemainingCount, gap);
                }

                RemainingCount++;
            }
        }

        Remaining = remaining.Build(RemainingCount);
    }

    public int Anchor { get; }

    public long[] Lowest { get; }

    public long[] Highest { get; }

    /// <summary>Whether some range came out empty, or kept shrinking beyond all reason. Clause learning refutes these at once.</summary>
    public bool IsEmpty { get; private set; }

    /// <summary>The clauses that are more than a bound against the anchor.</summary>
    public Grouped<Gap> Remaining { get; }

    public int RemainingCount { get; }

    /// <summary>The one interval that covers a clause on a single pair of variables.</summary>
    private static Gap? HullOf(ReadOnlySpan<Gap> clause)
    {
        Gap hull = clause[0];
        foreach (Gap gap in clause)
        {
            if (gap.IsOutside || gap.Left != hull.Left || gap.Right != hull.Right)
            {
                return null;
            }

            hull = hull with { Low = Math.Min(hull.Low, gap.Low), High = Math.Max(hull.High, gap.High) };
        }

        return hull;
    }

    /// <summary>The anchor's own links are always applied. Stopping early after them only leaves ranges wider.</summary>
    private void Spread(Grouped<Gap> byRight, Effort effort)
    {
        var pending = new Queue<int>([Anchor]);
        bool[] isPending = new bool[Lowest.Length];
        long visitsLeft = byRight.Items.Length + Math.Min(1 + ((long)VisitsPerLink * byRight.Items.Length), MaxRevisits);
        while (visitsLeft > 0 && !IsEmpty && pending.TryDequeue(out int known))
        {
            isPending[known] = false;
            visitsLeft -= byRight[known].Length;
            effort.Spend(10 * byRight[known].Length);
            foreach (Gap gap in byRight[known])
            {
                if (Narrow(gap) && !isPending[gap.Left])
                {
                    isPending[gap.Left] = true;
                    pending.Enqueue(gap.Left);
                }
            }
        }
    }

    private bool Narrow(Gap gap)
    {
        long lowest = Gap.IsFinite(gap.Low) && Gap.IsFinite(Lowest[gap.Right]) ? Lowest[gap.Right] + gap.Low : -Gap.Unbounded;
        long highest = Gap.IsFinite(gap.High) && Gap.IsFinite(Highest[gap.Right]) ? Highest[gap.Right] + gap.High : Gap.Unbounded;
        bool narrows = lowest > Lowest[gap.Left] || highest < Highest[gap.Left];
        Lowest[gap.Left] = Math.Max(Lowest[gap.Left], lowest);
        Highest[gap.Left] = Math.Min(Highest[gap.Left], highest);
        IsEmpty |= Lowest[gap.Left] > Highest[gap.Left] || Lowest[gap.Left] > 1L << 57 || Highest[gap.Left] < -1L << 57;
        return narrows;
    }
}
