using System.Numerics;
using DlSmt.Cnf.Differences;
using DlSmt.Theory.Numbers;

namespace DlSmt.Cnf.Values;

/// <summary>
/// Turns sets of differences into intervals of whole numbers. Reals are multiplied by their common denominator and, if any
/// bound is strict, by the number of variables; a strict bound then gives up 1, which changes no verdict. A constant that
/// is too large or too fine for that is rounded outwards, so every solution is kept.
/// </summary>
internal sealed class ValueScale
{
    // With this, no path through a million variables comes near Gap.Unbounded.
    private const long MaxConstant = 1L << 36;

    private readonly long denominator = 1;

    public ValueScale(IEnumerable<DifferenceSet> realSets, int vertexCount)
    {
        HashSet<Endpoint> ends = [];
        foreach (DifferenceSet set in realSets)
        {
            foreach ((Endpoint low, Endpoint high) in set.Intervals)
            {
                ends.UnionWith([low.IsFinite ? low : default, high.IsFinite ? high : default]);
            }
        }

        Grain = ends.Any(end => !end.IsClosed) ? vertexCount + 1 : 1;
        Rational room = MaxConstant / Grain / (ends.Select(end => end.Value.Abs()).DefaultIfEmpty().Max() + 1);
        foreach (BigInteger part in ends.Select(end => end.Value.Denominator).Distinct().Order())
        {
            BigInteger wider = Rational.WithDenominatorOf(denominator, Rational.Of(1, part));
            denominator = (Rational)wider <= room ? (long)wider : denominator;
        }
    }

    /// <summary>What a real is multiplied by.</summary>
    public long RealFactor => denominator * Grain;

    /// <summary>Scaled real constants are multiples of this, but for the 1 that a strict bound gives up.</summary>
    public long Grain { get; }

    /// <summary>False once a constant has been rounded.</summary>
    public bool IsExact { get; private set; } = true;

    public (long Low, long High) Of(in Interval interval, bool isReal) => (-UpperOf(-interval.Low, isReal), UpperOf(interval.High, isReal));

    private long UpperOf(in Endpoint end, bool isReal)
    {
        if (!end.IsFinite)
        {
            return Gap.Unbounded;
        }

        Rational exact = isReal ? end.Value * denominator : end.Value;
        Rational scaled = isReal ? (exact.Ceiling() * Grain) + end.Offset : exact;
        if (scaled.TryGetInt64(out long value) && Math.Abs(value) <= MaxConstant)
        {
            IsExact &= exact.IsInteger;
            return value;
        }

        IsExact = false;
        return scaled.Sign > 0 ? Gap.Unbounded : -(MaxConstant / Grain * Grain);
    }
}
