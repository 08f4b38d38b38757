using System.Globalization;
using System.Numerics;

namespace DlSmt.Theory.Numbers;

/// <summary>An exact rational number. Integers of up to 62 bits need no allocation.</summary>
internal readonly struct Rational : IEquatable<Rational>, IComparable<Rational>
{
    // Small enough that the sum of two inline values cannot overflow.
    private const long InlineLimit = 1L << 62;

    // Each value has one representation: `boxed` is null exactly for integers strictly inside the limit.
    private readonly long inline;
    private readonly Fraction? boxed;

    private Rational(long inline, Fraction? boxed)
    {
        this.inline = inline;
        this.boxed = boxed;
    }

    public static Rational Zero => default;

    public static Rational One => new(1, null);

    public BigInteger Numerator => boxed?.Numerator ?? inline;

    /// <summary>Positive, and coprime to the numerator.</summary>
    public BigInteger Denominator => boxed?.Denominator ?? BigInteger.One;

    public bool IsInteger => boxed is null || boxed.Denominator.IsOne;

    public bool IsZero => boxed is null && inline == 0;

    public int Sign => boxed?.Numerator.Sign ?? Math.Sign(inline);

    public static implicit operator Rational(long value) =>
        value is > -InlineLimit and < InlineLimit ? new(value, null) : new(0, new Fraction(value, BigInteger.One));

    public static implicit operator Rational(BigInteger value) =>
        value > -InlineLimit && value < InlineLimit ? new((long)value, null) : new(0, new Fraction(value, BigInteger.One));

    public static Rational operator -(Rational a) =>
        a.boxed is null ? new(-a.inline, null) : new(0, new Fraction(-a.boxed.Numerator, a.boxed.Denominator));

    public static Rational operator +(Rational a, Rational b) =>
        a.boxed is null && b.boxed is null ? a.inline + b.inline : AddFractions(a, b);

    public static Rational operator -(Rational a, Rational b) =>
        a.boxed is null && b.boxed is null ? a.inline - b.inline : AddFractions(a, -b);

    public static Rational operator *(Rational a, Rational b) =>
        a.boxed is null && b.boxed is null && Math.BigMul(a.inline, b.inline, out long low) == low >> 63
            ? low
            : Of(a.Numerator * b.Numerator, a.Denominator * b.Denominator);

    public static Rational operator /(Rational a, Rational b) =>
        a.boxed is null && b.boxed is null && a.inline % b.inline == 0
            ? a.inline / b.inline
            : Of(a.Numerator * b.Denominator, a.Denominator * b.Numerator);

    public static bool operator ==(Rational a, Rational b) => a.Equals(b);

    public static bool operator !=(Rational a, Rational b) => !a.Equals(b);

    public static bool operator <(Rational a, Rational b) => a.CompareTo(b) < 0;

    public static bool operator <=(Rational a, Rational b) => a.CompareTo(b) <= 0;

    public static bool operator >(Rational a, Rational b) => a.CompareTo(b) > 0;

    public static bool operator >=(Rational a, Rational b) => a.CompareTo(b) >= 0;

    public static Rational Of(BigInteger numerator, BigInteger denominator)
    {
        if (denominator.IsOne)
        {
            return numerator;
        }

        BigInteger divisor = BigInteger.GreatestCommonDivisor(numerator, denominator) * denominator.Sign;
        numerator /= divisor;
        denominator /= divisor;
        return denominator.IsOne ? numerator : new Rational(0, new Fraction(numerator, denominator));
    }

    /// <summary>The least multiple of <paramref name="scale"/> that makes the constant whole.</summary>
    public static BigInteger WithDenominatorOf(BigInteger scale, Rational constant) =>
        constant.IsInteger ? scale : scale / BigInteger.GreatestCommonDivisor(scale, constant.Denominator) * constant.Denominator;

    /// <summary>The largest number of which every value is a whole multiple; zero if no value differs from zero.</summary>
    public static Rational CommonUnit(IEnumerable<Rational> values)
    {
        (BigInteger divisor, BigInteger scale) = (0, 1);
        foreach (Rational value in values)
        {
            divisor = BigInteger.GreatestCommonDivisor(divisor, value.Numerator);
            scale = WithDenominatorOf(scale, value);
        }

        return Of(divisor, scale);
    }

    public static Rational Min(Rational a, Rational b) => a <= b ? a : b;

    public static Rational Max(Rational a, Rational b) => a >= b ? a : b;

    /// <summary>Succeeds for integers of magnitude below 2^62.</summary>
    public bool TryGetInt64(out long value)
    {
        value = inline;
        return boxed is null;
    }

    public Rational Abs() => Sign < 0 ? -this : this;

    public Rational Floor() => IsInteger ? this : (Numerator / Denominator) - (Sign < 0 ? 1 : 0);

    public Rational Ceiling() => -(-this).Floor();

    public int CompareTo(Rational other) =>
        boxed is null && other.boxed is null
            ? inline.CompareTo(other.inline)
            : (Numerator * other.Denominator).CompareTo(other.Numerator * Denominator);

    public bool Equals(Rational other) => boxed is null ? other.boxed is null && inline == other.inline : boxed.Equals(other.boxed);

    public override bool Equals(object? obj) => obj is Rational other && Equals(other);

    // BigInteger's own hash differs from run to run; a remainder keeps runs repeatable.
    public override int GetHashCode() =>
        boxed is null
            ? (int)((inline * -0x61C8864680B583EBL) >> 32)
            : ((int)(boxed.Numerator % int.MaxValue) * 31) + (int)(boxed.Denominator % int.MaxValue);

    public override string ToString() =>
        IsInteger
            ? Numerator.ToString(CultureInfo.InvariantCulture)
            : string.Create(CultureInfo.InvariantCulture, $"{Numerator}/{Denominator}");

    private static Rational AddFractions(Rational a, Rational b) =>
        Of((a.Numerator * b.Denominator) + (b.Numerator * a.Denominator), a.Denominator * b.Denominator);

    private sealed record Fraction(BigInteger Numerator, BigInteger Denominator);
}
