using System.Globalization;
using System.Numerics;
using DlSmt.Theory.Numbers;

namespace DlSmt;

/// <summary>A rational number of any size, in lowest terms.</summary>
public readonly record struct ExactNumber : IComparable<ExactNumber>, IFormattable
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
    public static implicit operator ExactNumber(decimal value) => new(Conversions.FromDigits(value.ToString(CultureInfo.InvariantCulture)));

    /// <summary>The number that the double prints as: 0.1 is one tenth.</summary>
    /// <exception cref="OverflowException">It is not finite.</exception>
    public static explicit operator ExactNumber(double value) =>
        double.IsFinite(value) ? new(Conversions.FromDigits(value.ToString(CultureInfo.InvariantCulture))) : throw new OverflowException($"{value} is not a finite number.");

    /// <summary>The same number.</summary>
    /// <exception cref="OverflowException">It is not whole, or does not fit.</exception>
    public static explicit operator long(ExactNumber number) =>
        number.Value.IsInteger ? (long)number.Numerator : throw new OverflowException($"{number} is not a whole number.");

    /// <summary>The nearest double, or an infinity beyond their range.</summary>
    public static explicit operator double(ExactNumber number) => Conversions.ToDouble(number.Value);

    /// <summary>The nearest double, rounded to a float.</summary>
    public static explicit operator float(ExactNumber number) => (float)Conversions.ToDouble(number.Value);

    /// <summary>The nearest decimal.</summary>
    /// <exception cref="OverflowException">It does not fit.</exception>
    public static explicit operator decimal(ExactNumber number) => Conversions.ToDecimal(number.Value) ?? throw new OverflowException($"{number} does not fit in a decimal.");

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

    /// <summary>The number in one of .NET's numeric formats, such as <c>F2</c>. A fraction is first rounded to a decimal, or to a double where that is closer.</summary>
    /// <param name="format">Null, empty or <c>G</c> for the exact text of <see cref="ToString()"/>.</param>
    /// <param name="formatProvider">Null for the current culture.</param>
    /// <exception cref="FormatException">The format is unknown, or is for integers only and this is a fraction.</exception>
    public string ToString(string? format, IFormatProvider? formatProvider = null) =>
        format is null or "" or "G" ? ToString() : Conversions.ToFormattable(Value).ToString(format, formatProvider);
}
