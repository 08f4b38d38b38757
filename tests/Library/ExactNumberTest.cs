using System.Globalization;
using System.Numerics;

namespace DlSmt.Tests.Library;

public sealed class ExactNumberTest
{
    private static readonly BigInteger Huge = BigInteger.Pow(10, 400);

    [Fact]
    public void Casts_RoundAsDivisionDoes()
    {
        var random = new Random(0);
        for (int i = 0; i < 2000; i++)
        {
            (long above, long below) = (random.NextInt64(-1L << 53, 1L << 53) >> random.Next(53), 1 + (random.NextInt64(1L << 53) >> random.Next(53)));
            var number = new ExactNumber(above, below);
            ((double)number).ShouldBe((double)above / below);
            ((decimal)number).ShouldBe((decimal)above / below);
            ((double)(ExactNumber)(double)number).ShouldBe((double)number);
        }
    }

    [Fact]
    public void Casts_TakeTheExtremes()
    {
        var half = new ExactNumber(1, 2);
        ((double)half, (float)half, $"{(decimal)half}").ShouldBe((0.5, 0.5f, "0.5"));
        ((double)new ExactNumber(Huge + 1, 2 * Huge), (decimal)new ExactNumber(Huge + 1, 2 * Huge)).ShouldBe((0.5, 0.5m));
        ((double)(ExactNumber)(-Huge), (double)new ExactNumber(1, Huge), (double)default(ExactNumber)).ShouldBe((double.NegativeInfinity, 0, 0));
        ((decimal)(ExactNumber)decimal.MinValue, (int)(ExactNumber)7).ShouldBe((decimal.MinValue, 7));
        ((ExactNumber)0.1, (ExactNumber)(-2.5e-7), $"{(NumExpr)0.5}").ShouldBe((0.1m, -0.00000025m, "1/2"));
        Should.Throw<OverflowException>(() => (decimal)(ExactNumber)Huge);
        Should.Throw<OverflowException>(() => (int)half);
        Should.Throw<OverflowException>(() => (ExactNumber)double.NaN);
    }

    [Fact]
    public void Formats_AreObeyed()
    {
        var third = new ExactNumber(-1000, 3);
        string.Create(CultureInfo.InvariantCulture, $"{third} {third:G} {third:F2} {third:0.0} {(ExactNumber)1234567:N0} {(ExactNumber)5:D3} {new ExactNumber(1, BigInteger.Pow(10, 40)):E1}")
            .ShouldBe("-1000/3 -1000/3 -333.33 -333.3 1,234,567 005 1.0E-040");
        third.ToString("F1", new NumberFormatInfo { NumberDecimalSeparator = "," }).ShouldBe("-333,3");
        Should.Throw<FormatException>(() => third.ToString("D", CultureInfo.InvariantCulture));
    }
}
