using System.Numerics;
using CsCheck;
using DlSmt.Tests.Support;
using DlSmt.Theory.Numbers;

namespace DlSmt.Tests.Theory;

public sealed class RationalTest
{
    private static readonly Gen<BigInteger> NearABoundary =
        Gen.Select(Seeded.OneOf(0, 31, 61, 62, 63, 100), Gen.Int[-2, 2], Seeded.OneOf(-1, 1), (bits, offset, sign) => sign * ((BigInteger.One << bits) + offset));

    [Fact]
    public void Arithmetic_MatchesBigIntegerAcrossTheInlineLimit() =>
        Seeded.ForAll(Gen.Select(NearABoundary, NearABoundary), 3000, pair =>
        {
            (BigInteger a, BigInteger b) = pair;
            ((Rational)a + b).ShouldBe((Rational)(a + b));
            ((Rational)a - b).ShouldBe((Rational)(a - b));
            ((Rational)a * b).ShouldBe((Rational)(a * b));
            Math.Sign(((Rational)a).CompareTo(b)).ShouldBe(Math.Sign(a.CompareTo(b)));
            if (!b.IsZero)
            {
                ((Rational)a / b * b).ShouldBe((Rational)a);
            }
        });

    [Theory]
    [InlineData(7, 2, 3, 4)]
    [InlineData(-7, 2, -4, -3)]
    [InlineData(1, -3, -1, 0)]
    [InlineData(-6, 3, -2, -2)]
    public void FloorAndCeiling_RoundOutwards(int numerator, int denominator, long floor, long ceiling)
    {
        Rational value = Rational.Of(numerator, denominator);
        value.Floor().ShouldBe((Rational)floor);
        value.Ceiling().ShouldBe((Rational)ceiling);
    }
}
