using System.Globalization;
using System.Numerics;
using DlSmt.Theory.Numbers;

namespace DlSmt;

/// <summary>Between rationals and .NET's numbers. The division is done in whole numbers, since either part alone may be out of range.</summary>
internal static class Conversions
{
    private const int DecimalPlaces = 28;
    private const int DecimalBits = 96;

    // Below its reciprocal, a decimal has fewer significant digits than a double.
    private const long SmallForDecimal = 1_000_000_000_000;

    /// <summary>From text such as -1.25 or 1.5E-07.</summary>
    public static Rational FromDigits(string text)
    {
        string[] parts = text.Split('E');
        int places = parts[0].IndexOf('.') is var point and >= 0 ? parts[0].Length - point - 1 : 0;
        int exponent = (parts.Length > 1 ? int.Parse(parts[1], CultureInfo.InvariantCulture) : 0) - places;
        BigInteger digits = BigInteger.Parse(parts[0].Replace(".", ""), CultureInfo.InvariantCulture), power = BigInteger.Pow(10, Math.Abs(exponent));
        return exponent < 0 ? Rational.Of(digits, power) : digits * power;
    }

    public static double ToDouble(Rational value)
    {
        // The quotient has 61 or 62 bits, and its last says whether anything was cut off, so the cast rounds it rightly.
        BigInteger size = BigInteger.Abs(value.Numerator);
        int shift = (int)(61 + value.Denominator.GetBitLength() - size.GetBitLength());
        (BigInteger quotient, BigInteger rest) = BigInteger.DivRem(size << Math.Max(shift, 0), value.Denominator << Math.Max(-shift, 0));
        return value.Sign * Math.ScaleB((long)quotient | (rest.IsZero ? 0L : 1L), -shift);
    }

    /// <summary>With no more places than it needs. Null if it is too large.</summary>
    public static decimal? ToDecimal(Rational value)
    {
        decimal? nearest = null;
        Rational scaled = value.Abs();
        for (byte places = 0; places <= DecimalPlaces; places++, scaled *= 10)
        {
            BigInteger digits = (scaled + Rational.Of(1, 2)).Floor().Numerator;
            if (digits.GetBitLength() > DecimalBits)
            {
                break;
            }

            decimal closer = (decimal)(digits * value.Sign) * new decimal(1, 0, 0, isNegative: false, places);
            nearest = closer == nearest ? nearest : closer;
        }

        return nearest;
    }

    /// <summary>The number in the type that keeps the most of its digits.</summary>
    public static IFormattable ToFormattable(Rational value) =>
        value.IsInteger ? value.Numerator
        : value.Abs() * SmallForDecimal >= 1 && ToDecimal(value) is { } nearest ? nearest
        : ToDouble(value);
}
