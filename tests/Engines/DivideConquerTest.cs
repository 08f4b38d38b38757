using DlSmt.Cnf;
using DlSmt.Solving;
using DlSmt.Tests.Support;
using DlSmt.Theory;

namespace DlSmt.Tests.Engines;

public sealed class DivideConquerTest
{
    [Fact]
    public void ThreeSplit_AcceptsASpreadChainAndRecurses()
    {
        Statistics statistics = SolveChain(14, (instance, a, b) => instance.Store.Equal(b, a, 1));
        statistics["three-split-accepts"].ShouldBeGreaterThan(1);
        statistics["three-split-certificates"].ShouldBeGreaterThan(0);
    }

    [Fact]
    public void FiveSplit_AcceptsWhatNoSparseSlabDivides()
    {
        Statistics statistics = SolveChain(9, (instance, a, b) => instance.Store.Equal(b, a, 0));
        statistics["three-split-accepts"].ShouldBe(0);
        statistics["five-split-accepts"].ShouldBe(1);
        statistics["bounded-span-integer-parts"].ShouldBeGreaterThan(0);
    }

    [Theory]
    [InlineData(7, 0)]
    [InlineData(8, 1)]
    public void UnusedVariables_CountInN(int declared, int splits)
    {
        var instance = new Instance();
        Variable[] x = instance.Declare(declared, Sort.Real);
        instance.Assert(instance.Precedes(x[0], x[1], 1));
        var options = new EngineOptions();
        instance.Solve(EngineKind.DivideConquer, options).Verdict.ShouldBe(Verdict.Sat);
        options.Statistics["three-split-calls"].ShouldBe(splits);
    }

    /// <summary>Pruning refutes most small instances before any piece is solved, so this is what tests the repairs.</summary>
    [Fact]
    public void WithoutPruning_AgreesWithTheBaseCase()
    {
        var options = new EngineOptions { Disabled = Technique.SplitPruning };
        var verdicts = new List<bool>();
        Seeded.ForAll(new Shape(8, 2, 1, 1.2) { LeastVariables = 8 }.Instances, 25, instance =>
        {
            var meter = new Meter(new Budget());
            if (ClauseSet.Read(instance.Problem, meter, countUnused: true) is { HasEmptyClause: false, RationalK: var k } clauses && k <= 1)
            {
                verdicts.Add(ListCert.First(BinaryInstance.Of(clauses), meter) is not null);
                instance.Solve(EngineKind.DivideConquer, options).Verdict.ShouldBe(verdicts[^1] ? Verdict.Sat : Verdict.Unsat);
            }
        });
        verdicts.Distinct().Count().ShouldBe(2);
    }

    private static Statistics SolveChain(int length, Func<Instance, Variable, Variable, Formula> link)
    {
        var instance = new Instance();
        Variable[] x = instance.Declare(length, Sort.Real);
        instance.Assertions.AddRange(x.Zip(x.Skip(1), (a, b) => link(instance, a, b)));
        var options = new EngineOptions();
        instance.Solve(EngineKind.DivideConquer, options).Verdict.ShouldBe(Verdict.Sat);
        return options.Statistics;
    }
}
