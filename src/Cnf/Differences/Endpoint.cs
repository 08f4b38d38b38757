using DlSmt.Theory.Numbers;

namespace DlSmt.Cnf.Differences;

/// <summary>An end of an interval: Value itself (offset 0), just below or above it (-1, 1), or an infinity (-2, 2).</summary>
internal readonly record struct Endpoint(Rational Value, int Offset)
{
    public static Endpoint Infinity => new(Rational.Zero, 2);

    public bool IsFinite => Offset is > -2 and < 2;

    public bool IsClosed => Offset == 0;

    public static implicit operator Endpoint(Rational value) => new(value, 0);

    public static Endpoint operator -(Endpoint end) => new(-end.Value, -end.Offset);

    /// <summary>Adds two lower ends or two upper ends.</summary>
    public static Endpoint operator +(Endpoint a, Endpoint b) =>
        !a.IsFinite ? a : !b.IsFinite ? b : new(a.Value + b.Value, a.Offset | b.Offset);

    public static bool operator <(Endpoint a, Endpoint b) => Compare(a, b) < 0;

    public static bool operator >(Endpoint a, Endpoint b) => Compare(a, b) > 0;

    public static bool operator <=(Endpoint a, Endpoint b) => Compare(a, b) <= 0;

    public static bool operator >=(Endpoint a, Endpoint b) => Compare(a, b) >= 0;

    public static Endpoint Below(Rational value) => new(value, -1);

    public static Endpoint Above(Rational value) => new(value, 1);

    public static Endpoint Min(Endpoint a, Endpoint b) => a <= b ? a : b;

    public static Endpoint Max(Endpoint a, Endpoint b) => a >= b ? a : b;

    public static int Compare(in Endpoint a, in Endpoint b) =>
        !a.IsFinite || !b.IsFinite ? (a.Offset / 2) - (b.Offset / 2)
        : a.Value.CompareTo(b.Value) is var order and not 0 ? order
        : a.Offset - b.Offset;

    /// <summary>The lower end of what lies above this finite upper end.</summary>
    public Endpoint Next(bool integral) => integral ? new(Value + Rational.One, 0) : new(Value, Offset + 1);

    /// <summary>The upper end of what lies below this finite lower end.</summary>
    public Endpoint Previous(bool integral) => -(-this).Next(integral);
}
