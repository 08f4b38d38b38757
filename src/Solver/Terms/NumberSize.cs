using DlSmt.Theory.Numbers;

namespace DlSmt.Solver.Terms;

/// <summary>Bounds the numbers that terms compute. Repeated squaring would otherwise fill the memory from a few lines.</summary>
internal static class NumberSize
{
    private const long MostBits = 332_200;

    /// <summary>An upper bound on the length of the numerator and of the denominator.</summary>
    public static long BitsOf(Rational value) => value.TryGetInt64(out _) ? 62 : Math.Max(value.Numerator.GetBitLength(), value.Denominator.GetBitLength());

    /// <exception cref="NotDifferenceException">The number is too long.</exception>
    public static void Check(Rational value)
    {
        if (BitsOf(value) > MostBits)
        {
            throw new NotDifferenceException("it computes a number longer than the limit of 100,000 digits");
        }
    }
}
