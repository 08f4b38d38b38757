using DlSmt.Theory.Numbers;

namespace DlSmt.Cnf.Differences;

/// <summary>The numbers from Low to High. As a bound on a difference it is the paper's simple constraint.</summary>
internal readonly record struct Interval(Endpoint Low, Endpoint High)
{
    public static Interval All => new(-Endpoint.Infinity, Endpoint.Infinity);

    public bool IsEmpty => Low > High;

    public static Interval operator -(Interval interval) => new(-interval.High, -interval.Low);

    public static Interval operator +(Interval a, Interval b) => new(a.Low + b.Low, a.High + b.High);

    public static Interval Point(Rational value) => new(value, value);

    public static Interval UpTo(Endpoint high) => new(-Endpoint.Infinity, high);

    public static Interval From(Endpoint low) => new(low, Endpoint.Infinity);

    /// <summary>The one of (-inf,-k), {-k}, (-k,-k+1), ..., {k}, (k,inf) that holds the point.</summary>
    public static Interval CellOf(Endpoint point, Rational k)
    {
        if (point < -k || point > k)
        {
            return point > k ? From(Endpoint.Above(k)) : UpTo(Endpoint.Below(-k));
        }

        Rational floor = point.Value.Floor();
        if (point.IsClosed && point.Value.IsInteger)
        {
            return Point(floor);
        }

        floor -= point < floor ? 1 : 0;
        return new(Endpoint.Above(floor), Endpoint.Below(floor + 1));
    }

    public bool Contains(Rational value) => Low <= value && High >= value;

    public bool Contains(Interval other) => Low <= other.Low && High >= other.High;

    public Interval Intersect(Interval other) => new(Endpoint.Max(Low, other.Low), Endpoint.Min(High, other.High));

    /// <summary>A member of a non-empty interval; a whole number if the interval holds one.</summary>
    public Rational Pick()
    {
        if (Contains(Rational.Zero))
        {
            return Rational.Zero;
        }

        if (High < Rational.Zero)
        {
            return -(-this).Pick();
        }

        Rational whole = Low.IsClosed ? Low.Value.Ceiling() : Low.Value.Floor() + 1;
        return Contains(whole) ? whole : Low.IsClosed ? Low.Value : High.IsClosed ? High.Value : (Low.Value + High.Value) / 2;
    }

    /// <summary>The image under multiplication by a positive factor.</summary>
    public Interval Scale(Rational factor) => new(Low with { Value = Low.Value * factor }, High with { Value = High.Value * factor });

    public override string ToString() =>
        $"{(Low.IsClosed ? '[' : '(')}{(Low.IsFinite ? Low.Value : "-inf")}, {(High.IsFinite ? High.Value : "inf")}{(High.IsClosed ? ']' : ')')}";
}
