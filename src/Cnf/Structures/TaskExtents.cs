using DlSmt.Cnf.Values;

namespace DlSmt.Cnf.Structures;

/// <summary>
/// Where each task of a group lies around its variable, which may mark its start, its end or anything else. The lag from
/// one task to the next is what the first needs after its variable plus what the second needs before its own.
/// </summary>
internal sealed class TaskExtents
{
    /// <summary>In a table of lags, marks an order that cannot occur or is not restricted.</summary>
    public const long NoLag = Gap.Unbounded;

    private readonly long[] lags;
    private readonly int count;

    /// <param name="lags">Row by row, the first task of an order giving the row.</param>
    public TaskExtents(long[] lags, int count)
    {
        (this.lags, this.count) = (lags, count);
        (long[] Before, long[] After) best = new[] { new long[count], BeforeGiven(new long[count]), BeforeByReference() }
            .Select(AfterGiven).Select(after => (Before: BeforeGiven(after), After: after))
            .MaxBy(fit => fit.Before.Zip(fit.After, (before, after) => (double)Math.Max(before + after, 0)).Sum());
        long shift = best.Before.Min();
        (Before, After) = (Array.ConvertAll(best.Before, before => before - shift), Array.ConvertAll(best.After, after => after + shift));
    }

    /// <summary>With <see cref="After"/>, extents that no lag falls short of.</summary>
    public long[] Before { get; }

    public long[] After { get; }

    /// <summary>With <see cref="Before"/>, an extent that no lag exceeds where there is a choice of order.</summary>
    public long LongestAfter(int task) => Enumerable.Range(0, count)
        .Where(next => Lag(task, next) != NoLag && Lag(next, task) != NoLag).Select(next => Lag(task, next) - Before[next]).Append(After[task]).Max();

    private long Lag(int first, int second) => lags[(first * count) + second];

    private long[] AfterGiven(long[] before) => Fit(before, rowStep: count, columnStep: 1);

    private long[] BeforeGiven(long[] after) => Fit(after, rowStep: 1, columnStep: count);

    private long[] Fit(long[] others, int rowStep, int columnStep)
    {
        long[] fitted = new long[count];
        for (int task = 0; task < count; task++)
        {
            long least = NoLag;
            for (int other = 0; other < count; other++)
            {
                long lag = lags[(task * rowStep) + (other * columnStep)];
                least = lag == NoLag ? least : Math.Min(least, lag - others[other]);
            }

            fitted[task] = least == NoLag ? 0 : least;
        }

        return fitted;
    }

    /// <summary>If lags are exactly such sums, those from one task give all that the others need before, up to a common shift.</summary>
    private long[] BeforeByReference()
    {
        long[] before = [.. Enumerable.Range(0, count).Select(task => Lag(0, task))];
        before[0] = Lag(1, 0) == NoLag || Lag(1, 2) == NoLag ? NoLag : Lag(1, 0) - Lag(1, 2) + Lag(0, 2);
        return Array.TrueForAll(before, Gap.IsFinite) ? before : new long[count];
    }
}
