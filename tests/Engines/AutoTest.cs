using DlSmt.Solver.Sessions;
using DlSmt.Tests.Search;
using DlSmt.Tests.Support;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Numbers;

namespace DlSmt.Tests.Engines;

public sealed class AutoTest
{
    // Even, so that no odd target is a sum; and too many for clause learning to try their subsets.
    private static readonly Rational[] EvenItems = [.. Enumerable.Range(1, 60).Select(i => (Rational)(2 * (1 + (i * i * 37 % 499))))];

    private readonly EngineOptions options = new();

    [Theory]
    [InlineData(15_001, false)]
    [InlineData(15_002, true)]
    public void SubsetSum_IsDecidedByElimination(int target, bool satisfiable)
    {
        var instance = new Instance();
        Variable[] ends = instance.Declare(2, Sort.Int);
        instance.AddSubsetSum(ends[0], ends[1], EvenItems);
        instance.Assert(instance.Store.Equal(ends[1], ends[0], target));
        new Random(1).Shuffle(System.Runtime.InteropServices.CollectionsMarshal.AsSpan(instance.Assertions));
        instance.Solve(EngineKind.Treewidth).Verdict.ShouldBe(satisfiable ? Verdict.Sat : Verdict.Unsat);
        instance.Solve(EngineKind.Auto, options).Verdict.ShouldBe(satisfiable ? Verdict.Sat : Verdict.Unsat);
        (satisfiable || options.Statistics["auto-decided-by-elimination"] == 1).ShouldBeTrue();
    }

    [Theory]
    [InlineData(199, false)]
    [InlineData(200, true)]
    public void Diamonds_AreDecided(int length, bool satisfiable)
    {
        Instance instance = Families.Diamonds(200, length);
        instance.Solve(EngineKind.Treewidth).Verdict.ShouldBe(satisfiable ? Verdict.Sat : Verdict.Unsat);
        instance.Solve(EngineKind.Auto).Verdict.ShouldBe(satisfiable ? Verdict.Sat : Verdict.Unsat);
    }

    [Fact]
    public void Fringe_IsEliminatedBeforeADenseCore()
    {
        var instance = new Instance();
        Variable[] rows = instance.AddQueens(10);
        Variable offset = instance.Store.NewVariable(Sort.Int);
        instance.Assert(instance.Store.Equal(offset, rows[0], -15_000));
        instance.AddSubsetSum(offset, rows[1], EvenItems);
        instance.Assert(instance.Store.Equal(rows[1], rows[0], 3), instance.Store.Equal(rows[1], rows[0], 5));
        instance.Solve(EngineKind.Auto, options).Verdict.ShouldBe(Verdict.Unsat);
        options.Statistics["auto-fringe-variables"].ShouldBe(59);
    }

    [Fact]
    public void Parts_TakeTurns()
    {
        var instance = new Instance();
        Variable[] ends = instance.Declare(2, Sort.Int);
        instance.AddSubsetSum(ends[0], ends[1], EvenItems);
        instance.Assert(instance.Store.Equal(ends[1], ends[0], 15_001));
        instance.AddBoard(30, 40, (i, j) => i < 4 ? [.. Enumerable.Range(-13, 27)] : [0]);
        instance.Solve(EngineKind.Auto, options with { Lead = StrategyKind.Lean, Disabled = Technique.Elimination | Technique.Fringe }).Verdict.ShouldBe(Verdict.Unsat);
        options.Statistics["auto-parts"].ShouldBe(2);
    }

    [Fact]
    public void EasyChecks_AreNeverAnalysed()
    {
        Instance instance = Families.Diamonds(3, 10);
        Session session = instance.Open(EngineKind.Auto, options);
        for (int round = 0; round < 200; round++)
        {
            session.Push();
            session.Assert(instance.Precedes(new Variable(2), new Variable(5), round));
            session.Check([], new Budget()).Verdict.ShouldBe(round <= 10 ? Verdict.Sat : Verdict.Unsat);
            session.Pop();
        }

        options.Statistics["auto-analyses"].ShouldBe(0);
    }

    [Fact]
    public void ScopesAndAssumptions_AgreeWithClauseLearning() =>
        Seeded.ForAll(new Shape(12, 3, 2, 1.3) { Window = 4, IsMixed = true }.Instances, 300, instance =>
        {
            Session[] sessions = [new(instance.Store, EngineKind.Auto, SearchChecks.Leading(StrategyKind.Elimination, new Statistics())), new(instance.Store, EngineKind.Cdcl, options)];
            foreach (Formula[] group in instance.Assertions.Chunk(3))
            {
                Array.ForEach(sessions, session => session.Assert(group[0]));
                Array.ForEach(sessions, session => session.Push());
                Array.ForEach(sessions, session => session.Assert(group[^1]));
                Outcome outcome = sessions[0].Check(group[1..], new Budget());
                sessions[1].Check(outcome.Core ?? group[1..], new Budget()).Verdict.ShouldBe(outcome.Verdict);
                Array.ForEach(sessions, session => session.Pop());
            }
        });
}
