using System.Globalization;
using System.Numerics;
using System.Text;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Numbers;

namespace DlSmt.Frontend.Syntax;

/// <summary>Numbers to and from SMT-LIB text.</summary>
internal static class Numbers
{
    private const int DigitsInInt64 = 18;

    /// <summary>Reads a numeral or a decimal, perhaps with a minus sign.</summary>
    public static Rational Parse(ReadOnlySpan<byte> text)
    {
        if (text[0] == '-')
        {
            return -Parse(text[1..]);
        }

        int point = text.IndexOf((byte)'.');
        if (point < 0)
        {
            return ParseDigits(text);
        }

        ReadOnlySpan<byte> fraction = text[(point + 1)..].TrimEnd((byte)'0');
        Rational whole = ParseDigits(text[..point]);
        return fraction.IsEmpty ? whole : whole + (ParseDigits(fraction) / BigInteger.Pow(10, fraction.Length));
    }

    /// <summary>A value as Z3 prints it: 2, (- 2), 2.0 or (- (/ 1.0 3.0)). Bool is 0 or 1.</summary>
    public static string Format(Rational value, Sort sort, int? decimalPlaces = null) =>
        sort == Sort.Bool ? (value.IsZero ? "false" : "true")
        : value.Sign < 0 ? $"(- {Format(-value, sort, decimalPlaces)})"
        : !value.IsInteger && decimalPlaces is { } places ? AsDecimal(value, places)
        : !value.IsInteger ? $"(/ {(Rational)value.Numerator}.0 {(Rational)value.Denominator}.0)"
        : sort == Sort.Real ? $"{value}.0" : value.ToString();

    /// <summary>A question mark says that digits were cut off.</summary>
    private static string AsDecimal(Rational value, int places)
    {
        Rational shifted = (value - value.Floor()) * BigInteger.Pow(10, places);
        string digits = places == 0 ? "" : shifted.Floor().ToString().PadLeft(places, '0');
        return shifted.IsInteger ? $"{value.Floor()}.{digits.TrimEnd('0')}" : $"{value.Floor()}.{digits}?";
    }

    private static Rational ParseDigits(ReadOnlySpan<byte> digits)
    {
        if (digits.Length > DigitsInInt64)
        {
            return BigInteger.Parse(Encoding.ASCII.GetString(digits), NumberStyles.None, CultureInfo.InvariantCulture);
        }

        long value = 0;
        foreach (byte digit in digits)
        {
            value = (value * 10) + (digit - '0');
        }

        return value;
    }
}
