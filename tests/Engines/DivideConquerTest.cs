using DlSmt.Cnf.Clauses;
using DlSmt.Cnf.Differences;
using DlSmt.Cnf.DivideConquer;
using DlSmt.Solver.Sessions;
using DlSmt.Tests.Support;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Models;
using DlSmt.Theory.Numbers;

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

    /// <summary>Pruning refutes small instances before any piece is solved, so the repairs are tested without it, and without padding.</summary>
    [Theory]
    [InlineData("alg1-cert-unconstrained-pair")]
    [InlineData("alg1-cert-without-ymin")]
    [InlineData("alg1-fivesplit-s2-s5")]
    [InlineData("alg1-fivesplit-s2-before-s4")]
    public void UnprunedSplits_RejectWhatThePrintedOnesAccept(string name)
    {
        ClauseSet clauses = ClauseSet.Read(PaperCasesTest.Load(name).Instance.Problem, new Meter(new Budget()))!;

        // Four variables are the fewest that allow a part of each kind.
        var instance = new BinaryInstance(4, BinaryInstance.Of(clauses).Constraints);
        Unpruned(clauses).ThreeSplit(instance).ShouldBeNull();
        Unpruned(clauses).FiveSplit(instance).ShouldBeNull();
    }

    [Fact]
    public void UnprunedSplits_AcceptOnlyWithASolution()
    {
        int[] counts = new int[3];
        Seeded.ForAll(new Shape(4, 2, 1, 1.2) { LeastVariables = 3 }.Instances, 250, instance =>
        {
            if (ClauseSet.Read(instance.Problem, new Meter(new Budget())) is { HasEmptyClause: false, Variables.Length: >= 3 } clauses)
            {
                Rational[]?[] solutions = [Unpruned(clauses).ThreeSplit(BinaryInstance.Of(clauses)), Unpruned(clauses).FiveSplit(BinaryInstance.Of(clauses))];
                counts[solutions[0] is not null ? 0 : solutions[1] is not null ? 1 : 2]++;
                solutions.OfType<Rational[]>().All(solution => new Evaluator(instance.Store, clauses.OutcomeOf(solution).Model!).HoldsAll(instance.Assertions)).ShouldBeTrue();
            }
        });
        counts.ShouldAllBe(count => count > 5);
    }

    private static AlgorithmOne Unpruned(ClauseSet clauses) =>
        new(Rational.Max(clauses.RationalK, 1), new EngineOptions { Disabled = Technique.SplitPruning }, new Meter(new Budget()));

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
