using DlSmt.Theory.Numbers;

namespace DlSmt.Cnf.Differences;

/// <summary>
/// The values that one difference may take: sorted, non-empty intervals with gaps between them. Immutable.
/// An integral set has closed, whole ends and no gap without an integer. Read over the rationals it is the paper's
/// tightened relation: flooring both variables of a rational solution keeps their difference in it.
/// </summary>
internal sealed class DifferenceSet
{
    private readonly Interval[] intervals;

    private DifferenceSet(Interval[] intervals, bool integral)
    {
        this.intervals = intervals;
        IsIntegral = integral;
    }

    public static DifferenceSet All { get; } = Of(Interval.All, integral: false);

    public bool IsIntegral { get; }

    public ReadOnlySpan<Interval> Intervals => intervals;

    public int Count => intervals.Length;

    public bool IsEmpty => intervals.Length == 0;

    public bool IsAll => intervals.Length == 1 && intervals[0] == Interval.All;

    /// <summary>The least interval around a non-empty set.</summary>
    public Interval Hull => new(intervals[0].Low, intervals[^1].High);

    public static DifferenceSet Of(Interval interval, bool integral) => new(interval.IsEmpty ? [] : [interval], integral);

    /// <summary>The union of non-empty intervals in any order. The list is used as scratch space.</summary>
    public static DifferenceSet Of(List<Interval> pieces, bool integral)
    {
        pieces.Sort((a, b) => Endpoint.Compare(a.Low, b.Low));
        return OfSorted(pieces, integral);
    }

    /// <summary>The union of non-empty intervals sorted by their lower ends. The list is used as scratch space.</summary>
    public static DifferenceSet OfSorted(List<Interval> pieces, bool integral)
    {
        int count = 0;
        for (int i = 0; i < pieces.Count; i++)
        {
            Interval piece = pieces[i];
            if (count > 0 && pieces[count - 1] is var last && (!last.High.IsFinite || piece.Low <= last.High.Next(integral)))
            {
                pieces[count - 1] = last with { High = Endpoint.Max(last.High, piece.High) };
            }
            else
            {
                pieces[count++] = piece;
            }
        }

        pieces.RemoveRange(count, pieces.Count - count);
        return new([.. pieces], integral);
    }

    public bool Contains(Rational value) => Contains((Endpoint)value);

    public bool Contains(Endpoint point) => !Within(new Interval(point, point)).IsEmpty;

    /// <summary>The intervals that meet a non-empty range, uncut.</summary>
    public ReadOnlySpan<Interval> Within(Interval range)
    {
        int first = 0;
        for (int end = intervals.Length; first < end;)
        {
            int middle = (first + end) / 2;
            (first, end) = intervals[middle].High < range.Low ? (middle + 1, end) : (first, middle);
        }

        int last = first;
        while (last < intervals.Length && intervals[last].Low <= range.High)
        {
            last++;
        }

        return intervals.AsSpan(first, last - first);
    }

    public DifferenceSet Intersect(DifferenceSet other)
    {
        if (IsAll || other.IsAll)
        {
            return IsAll ? other : this;
        }

        var common = new List<Interval>();
        for (int i = 0, j = 0; i < Count && j < other.Count;)
        {
            if (intervals[i].Intersect(other.intervals[j]) is { IsEmpty: false } piece)
            {
                common.Add(piece);
            }

            (i, j) = intervals[i].High < other.intervals[j].High ? (i + 1, j) : (i, j + 1);
        }

        return new([.. common], IsIntegral && other.IsIntegral);
    }

    public DifferenceSet Union(DifferenceSet other)
    {
        var merged = new List<Interval>(Count + other.Count);
        for (int i = 0, j = 0; i < Count || j < other.Count;)
        {
            merged.Add(j == other.Count || (i < Count && intervals[i].Low <= other.intervals[j].Low) ? intervals[i++] : other.intervals[j++]);
        }

        return OfSorted(merged, IsIntegral && other.IsIntegral);
    }

    public DifferenceSet Complement()
    {
        var gaps = new List<Interval>(Count + 1);
        Endpoint low = -Endpoint.Infinity;
        foreach (Interval interval in intervals)
        {
            if (interval.Low.IsFinite)
            {
                gaps.Add(new(low, interval.Low.Previous(IsIntegral)));
            }

            if (!interval.High.IsFinite)
            {
                return new([.. gaps], IsIntegral);
            }

            low = interval.High.Next(IsIntegral);
        }

        return new([.. gaps, Interval.From(low)], IsIntegral);
    }

    /// <summary>The same constraint with its two variables swapped.</summary>
    public DifferenceSet Negate()
    {
        Interval[] mirrored = Array.ConvertAll(intervals, interval => -interval);
        Array.Reverse(mirrored);
        return new(mirrored, IsIntegral);
    }

    /// <summary>The image under a map that keeps lower ends in order.</summary>
    public DifferenceSet Map(Func<Interval, Interval> map, bool integral) => OfSorted([.. intervals.Select(map)], integral);

    /// <summary>Every sum of a member and a number in the interval.</summary>
    public DifferenceSet Plus(Interval offset) => Map(interval => interval + offset, IsIntegral);

    /// <summary>The largest magnitude of an end. With <paramref name="allowStrict"/>, an integral x &gt;= 1 counts as x &gt; 0.</summary>
    public Rational LargestConstant(bool allowStrict)
    {
        Rational largest = Rational.Zero;
        int slack = allowStrict && IsIntegral ? 1 : 0;
        foreach ((Endpoint low, Endpoint high) in intervals)
        {
            largest = Rational.Max(largest, low.Value.Abs() - (low.Value.Sign > 0 ? slack : 0));
            largest = Rational.Max(largest, high.Value.Abs() - (high.Value.Sign < 0 ? slack : 0));
        }

        return largest;
    }

    public override string ToString() => string.Join(" ", intervals);
}
