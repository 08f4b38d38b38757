using System.Numerics;
using DlSmt.Theory.Numbers;

namespace DlSmt.Cnf.Differences;

/// <summary>Composes constraints: if x - y is in A and y - z in B, then x - z is in A + B.</summary>
internal static class SetSum
{
    private const long MostBits = 1L << 28;

    // With room for the list that a set is built in.
    private const long BytesPerInterval = 128;

    // What handling one interval costs, in operations on a word of bits.
    private const int IntervalCost = 64;

    /// <summary>The sums that lie in <paramref name="wanted"/>. The others are never stored.</summary>
    public static DifferenceSet Of(DifferenceSet a, DifferenceSet b, DifferenceSet wanted, Meter meter)
    {
        (a, b) = a.Count <= b.Count ? (a, b) : (b, a);
        if (a.IsEmpty)
        {
            return a;
        }

        bool integral = a.IsIntegral && b.IsIntegral;
        return a.Count > 4 && BitsOf(a, integral) is { } sparse && BitsOf(b, integral) is { } dense
            && ((double)sparse.Members * ((dense.Length / 64) + 1)) + (sparse.Length / 64) + dense.Members < (double)IntervalCost * a.Count * b.Count
            ? FromBits(ByShifting(a, sparse, b, dense, meter), sparse.Start + dense.Start, wanted, integral, meter)
            : ByMerging(a.Intervals, b, wanted, integral, meter);
    }

    private static DifferenceSet ByMerging(ReadOnlySpan<Interval> offsets, DifferenceSet set, DifferenceSet wanted, bool integral, Meter meter)
    {
        int half = offsets.Length / 2;
        DifferenceSet sum = half == 0
            ? Shifted(set.Intervals, offsets[0], wanted.Intervals, integral)
            : ByMerging(offsets[..half], set, wanted, integral, meter).Union(ByMerging(offsets[half..], set, wanted, integral, meter));
        meter.Spend((IntervalCost * (sum.Count + 1L)) + (half == 0 ? 12L * (set.Count + wanted.Count) : 0));
        meter.Hold(sum.Count * BytesPerInterval);
        return sum;
    }

    private static DifferenceSet Shifted(ReadOnlySpan<Interval> intervals, Interval offset, ReadOnlySpan<Interval> wanted, bool integral)
    {
        var pieces = new List<Interval>();
        int next = 0;
        foreach (Interval interval in intervals)
        {
            Interval moved = interval + offset;
            while (next < wanted.Length && wanted[next].High < moved.Low)
            {
                next++;
            }

            // A wanted interval that ends inside this one has been met in full by it or by those before.
            for (; next < wanted.Length && wanted[next].Low <= moved.High; next++)
            {
                pieces.Add(moved.Intersect(wanted[next]));
                if (wanted[next].High > moved.High)
                {
                    break;
                }
            }
        }

        return DifferenceSet.OfSorted(pieces, integral);
    }

    private static ulong[] ByShifting(DifferenceSet a, Extent sparse, DifferenceSet b, Extent dense, Meter meter)
    {
        meter.Hold((sparse.Length + dense.Length) / 4);
        ulong[] source = new ulong[(dense.Length / 64) + 1];
        foreach (long bit in Members(b, dense.Start))
        {
            source[bit >> 6] |= 1UL << (int)bit;
        }

        ulong[] target = new ulong[(sparse.Length / 64) + source.Length + 1];
        foreach (long shift in Members(a, sparse.Start))
        {
            meter.Spend(source.Length);
            OrShifted(source, target.AsSpan((int)(shift >> 6)), (int)(shift & 63));
        }

        return target;
    }

    private static void OrShifted(ReadOnlySpan<ulong> source, Span<ulong> target, int shift)
    {
        ulong carry = 0;
        for (int word = 0; word < source.Length; word++)
        {
            target[word] |= (source[word] << shift) | carry;
            carry = source[word] >> 1 >> (63 - shift);
        }

        target[source.Length] |= carry;
    }

    private static DifferenceSet FromBits(ulong[] bits, Rational start, DifferenceSet wanted, bool integral, Meter meter)
    {
        var points = new List<Interval>();
        ReadOnlySpan<Interval> ahead = wanted.Intervals;
        for (int word = 0; word < bits.Length; word++)
        {
            meter.Spend(1 + (IntervalCost / 2 * BitOperations.PopCount(bits[word])));
            meter.Hold(points.Count * BytesPerInterval);
            for (ulong rest = bits[word]; rest != 0; rest &= rest - 1)
            {
                Rational point = start + ((word * 64L) + BitOperations.TrailingZeroCount(rest));
                while (!ahead.IsEmpty && ahead[0].High < point)
                {
                    ahead = ahead[1..];
                }

                if (!ahead.IsEmpty && ahead[0].Low <= point)
                {
                    AddPoint(points, point, integral);
                }
            }
        }

        return DifferenceSet.OfSorted(points, integral);
    }

    private static void AddPoint(List<Interval> points, Rational point, bool integral)
    {
        if (integral && points is [.., var last] && last.High.Value + 1 == point)
        {
            points[^1] = last with { High = point };
        }
        else
        {
            points.Add(Interval.Point(point));
        }
    }

    private static IEnumerable<long> Members(DifferenceSet set, Rational start)
    {
        for (int i = 0; i < set.Count; i++)
        {
            (Endpoint low, Endpoint high) = set.Intervals[i];
            _ = (low.Value - start).TryGetInt64(out long first);
            _ = (high.Value - start).TryGetInt64(out long last);
            for (long member = first; member <= last; member++)
            {
                yield return member;
            }
        }
    }

    /// <summary>Null unless the set is finitely many points, a whole distance apart and close enough for a bitset.</summary>
    private static Extent? BitsOf(DifferenceSet set, bool integral)
    {
        Rational start = set.Hull.Low.Value;
        long members = 0;
        long last = 0;
        foreach ((Endpoint low, Endpoint high) in set.Intervals)
        {
            if (!low.IsClosed || !high.IsClosed || (!integral && low != high)
                || !(low.Value - start).TryGetInt64(out long first) || !(high.Value - start).TryGetInt64(out last) || last > MostBits)
            {
                return null;
            }

            members += last - first + 1;
        }

        return new Extent(start, last + 1, members);
    }

    private readonly record struct Extent(Rational Start, long Length, long Members);
}
