using System.Globalization;
using System.Numerics;
using DlSmt.Theory.Numbers;

namespace DlSmt;

/// <summary>A rational number of any size, in lowest terms.</summary>
public readonly record struct ExactNumber : IComparable<ExactNumber>
{
    /// <summary>The quotient of two integers.</summary>
    /// <exception cref="DivideByZeroException">The denominator is 0.</exception>
    public ExactNumber(BigInteger numerator, BigInteger denominator) =>
        Value = denominator.IsZero ? throw new DivideByZeroException() : Rational.Of(numerator, denominator);

    internal ExactNumber(Rational value) => Value = value;

    /// <summary>Carries the sign.</summary>
    public BigInteger Numerator => Value.Numerator;

    /// <summary>Positive; 1 for an integer.</summary>
    public BigInteger Denominator => Value.Denominator;

    internal Rational Value { get; }

    /// <summary>The same number.</summary>
    public static implicit operator ExactNumber(long value) => new((Rational)value);

    /// <summary>The same number.</summary>
    public static implicit operator ExactNumber(BigInteger value) => new((Rational)value);

    /// <summary>The same number: 0.1m is one tenth.</summary>
    public static implicit operator ExactNumber(decimal value) =>
        new(BigInteger.Parse(value.ToString(CultureInfo.InvariantCulture).Replace(".", ""), CultureInfo.InvariantCulture), BigInteger.Pow(10, value.Scale));

    /// <summary>The same number.</summary>
    /// <exception cref="OverflowException">It is not whole, or does not fit.</exception>
    public static explicit operator long(ExactNumber number) =>
        number.Value.IsInteger ? (long)number.Numerator : throw new OverflowException($"{number} is not a whole number.");

    /// <summary>Compares exactly.</summary>
    public static bool operator <(ExactNumber left, ExactNumber right) => left.Value < right.Value;

    /// <summary>Compares exactly.</summary>
    public static bool operator <=(ExactNumber left, ExactNumber right) => left.Value <= right.Value;

    /// <summary>Compares exactly.</summary>
    public static bool operator >(ExactNumber left, ExactNumber right) => left.Value > right.Value;

    /// <summary>Compares exactly.</summary>
    public static bool operator >=(ExactNumber left, ExactNumber right) => left.Value >= right.Value;

    /// <inheritdoc/>
    public int CompareTo(ExactNumber other) => Value.CompareTo(other.Value);

    /// <summary>Such as <c>-7</c> or <c>5/2</c>, in every culture.</summary>
    public override string ToString() => Value.ToString();
}
