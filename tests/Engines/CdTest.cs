using System.Numerics;
using CsCheck;
using DlSmt.Cnf.Differences;
using DlSmt.Solver.Sessions;
using DlSmt.Tests.Support;
using DlSmt.Theory.Cd;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Numbers;

namespace DlSmt.Tests.Engines;

public sealed class CdTest
{
    [Theory]
    [InlineData(1, 5, false, 1)]
    [InlineData(3, 0, false, 9)]
    [InlineData(7, 1, false, 91)]
    [InlineData(3, 1, true, 5)]
    public void Size_IsThePapers(int n, int k, bool integral, int size) => new CompactDomain(n, k, integral).Size.ShouldBe(size);

    [Fact]
    public void Compress_LandsInTheDomainAndKeepsEveryCell() =>
        Seeded.ForAll(Gen.Select(Gen.Int[-60, 60].Array[1, 7], Gen.Int[1, 7], Gen.Int[0, 4]), 2000, sample =>
        {
            (int[] numerators, int denominator, int k) = sample;
            Rational[] values = Array.ConvertAll(numerators, numerator => Rational.Of(numerator, denominator));
            var domain = new CompactDomain(values.Length, k, IsIntegral: denominator == 1);
            Rational[] compressed = domain.Compress(values);
            Interval[] Cells(Rational[] point) => [.. from a in point from b in point select Interval.CellOf(a - b, k)];
            Array.TrueForAll(compressed, domain.Contains).ShouldBeTrue();
            Cells(compressed).SequenceEqual(Cells(values)).ShouldBeTrue();
        });

    [Theory]
    [InlineData(false, 55, true)]
    [InlineData(false, 54, false)]
    [InlineData(true, 55, true)]
    [InlineData(true, 54, false)]
    public void Cd_DecidesFt06AroundItsOptimum(bool real, int deadline, bool satisfiable) =>
        Families.JobShop(real ? Sort.Real : Sort.Int, deadline).Solve(EngineKind.Cd).Verdict.ShouldBe(satisfiable ? Verdict.Sat : Verdict.Unsat);

    [Theory]
    [InlineData(3, false)]
    [InlineData(12, true)]
    public void Cd_DecidesQueens(int n, bool satisfiable)
    {
        var instance = new Instance();
        instance.AddQueens(n);
        instance.Solve(EngineKind.Cd).Verdict.ShouldBe(satisfiable ? Verdict.Sat : Verdict.Unsat);
    }

    [Fact]
    public void Cd_RefutesACycleWithoutWalkingAHugeDomain()
    {
        var instance = new Instance();
        Variable[] x = instance.Declare(4, Sort.Int);
        instance.Assert(instance.Precedes(x[0], x[1], BigInteger.Pow(10, 30)), instance.Precedes(x[1], x[0], 1));
        instance.Assert(instance.Precedes(x[1], x[2], 1));
        instance.Assert(instance.Precedes(x[2], x[3], 1));
        instance.Assert(instance.Precedes(x[3], x[2], 0));
        instance.Solve(EngineKind.Cd).Verdict.ShouldBe(Verdict.Unsat);
    }
}
