using System.Numerics;
using DlSmt.Theory;

namespace DlSmt.Cnf;

/// <summary>Composes constraints: if x - y is in A and y - z in B, then x - z is in A + B.</summary>
internal static class SetSum
{
    private const long MostBits = 1L << 28;

    // What handling one interval costs, in operations on a word of bits.
    private const int IntervalCost = 64;

    public static DifferenceSet Of(DifferenceSet a, DifferenceSet b, Meter meter)
    {
        (a, b) = a.Count <= b.Count ? (a, b) : (b, a);
        if (a.IsEmpty)
        {
            return a;
        }

        bool integral = a.IsIntegral && b.IsIntegral;
        return a.Count > 4 && BitsOf(a, integral) is { } sparse && BitsOf(b, integral) is { } dense
            && ((double)sparse.Members * ((dense.Length / 64) + 1)) + (sparse.Length / 64) + dense.Members < (double)IntervalCost * a.Count * b.Count
            ? ByShifting(a, sparse, b, dense, meter)
            : ByMerging(a.Intervals, b, integral, meter);
    }

    private static DifferenceSet ByMerging(ReadOnlySpan<Interval> offsets, DifferenceSet set, bool integral, Meter meter)
    {
        Interval first = offsets[0];
        int half = offsets.Length / 2;
        DifferenceSet sum = half == 0
            ? set.Map(interval => interval + first, integral)
            : ByMerging(offsets[..half], set, integral, meter).Union(ByMerging(offsets[half..], set, integral, meter));
        meter.Spend((long)IntervalCost * (sum.Count + set.Count));
        meter.Hold(sum.Count * 128L);
        return sum;
    }

    private static DifferenceSet ByShifting(DifferenceSet a, Extent sparse, DifferenceSet b, Extent dense, Meter meter)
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

        return FromBits(target, sparse.Start + dense.Start, a.IsIntegral && b.IsIntegral, meter);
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

    private static DifferenceSet FromBits(ulong[] bits, Rational start, bool integral, Meter meter)
    {
        long members = bits.Sum(word => (long)BitOperations.PopCount(word));
        meter.Hold(members * 128);
        var points = new List<Interval>((int)members);
        for (int word = 0; word < bits.Length; word++)
        {
            for (ulong rest = bits[word]; rest != 0; rest &= rest - 1)
            {
                meter.Spend(IntervalCost);
                points.Add(Interval.Point(start + ((word * 64L) + BitOperations.TrailingZeroCount(rest))));
            }
        }

        return DifferenceSet.OfSorted(points, integral);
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
