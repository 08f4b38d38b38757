namespace DlSmt.Cli.Generate.Proofs;

/// <summary>Left - Right &lt;= Limit, between points that are numbered from 0.</summary>
internal readonly record struct Gap(int Left, int Right, long Limit);

/// <summary>Brute force over the alternatives of a disjunctive temporal problem. It shares nothing with the solver.</summary>
internal sealed class TemporalBacktracking
{
    private const long StepLimit = 30_000_000;
    private const int MostPoints = 200;
    private const long Unbounded = long.MaxValue / 4;

    private readonly int points;
    private readonly Gap[][][] choices;
    private long steps;

    private TemporalBacktracking(int points, Gap[][][] choices) => (this.points, this.choices) = (points, choices);

    /// <param name="points">How many points there are.</param>
    /// <param name="choices">Each needs one of its alternatives, which is a consistent set of gaps on one pair of points.</param>
    /// <returns>Whether the points can be placed, or null if the steps ran out.</returns>
    public static bool? Search(int points, IEnumerable<Gap[][]> choices)
    {
        if (points > MostPoints)
        {
            return null;
        }

        long[] limits = [.. Enumerable.Range(0, points * points).Select(cell => cell / points == cell % points ? 0 : Unbounded)];
        return new TemporalBacktracking(points, [.. choices]).Extend(limits);
    }

    // Recursion is shallow: each level settles a choice and is charged for looking at all of them.
    private bool? Extend(long[] limits)
    {
        if ((steps += choices.Length + limits.Length) > StepLimit)
        {
            return null;
        }

        if (TightestOpenChoice(limits) is not { } choice)
        {
            return true;
        }

        foreach (Gap[] alternative in choice)
        {
            if (IsPossible(limits, alternative) && Extend(alternative.Aggregate(limits, Tighten)) is var answer and not false)
            {
                return answer;
            }
        }

        return false;
    }

    private Gap[][]? TightestOpenChoice(long[] limits)
    {
        (Gap[][]? tightest, int fewest) = (null, int.MaxValue);
        foreach (Gap[][] choice in choices)
        {
            (int possible, bool settled) = (0, false);
            foreach (Gap[] alternative in choice)
            {
                possible += IsPossible(limits, alternative) ? 1 : 0;
                settled |= IsImplied(limits, alternative);
            }

            if (!settled && possible < fewest)
            {
                (tightest, fewest) = (choice, possible);
            }
        }

        return tightest;
    }

    private bool IsPossible(long[] limits, Gap[] gaps) => Array.TrueForAll(gaps, gap => limits[(gap.Right * points) + gap.Left] + gap.Limit >= 0);

    private bool IsImplied(long[] limits, Gap[] gaps) => Array.TrueForAll(gaps, gap => limits[(gap.Left * points) + gap.Right] <= gap.Limit);

    private long[] Tighten(long[] limits, Gap gap)
    {
        long[] tightened = [.. limits];
        for (int cell = 0; cell < limits.Length; cell++)
        {
            long before = limits[(cell / points * points) + gap.Left];
            long after = limits[(gap.Right * points) + (cell % points)];
            if (before != Unbounded && after != Unbounded)
            {
                tightened[cell] = Math.Min(limits[cell], before + gap.Limit + after);
            }
        }

        return tightened;
    }
}
