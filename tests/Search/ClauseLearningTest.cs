using DlSmt.Solver.Sessions;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;
using static DlSmt.Tests.Search.SearchChecks;

namespace DlSmt.Tests.Search;

public sealed class ClauseLearningTest
{
    [Fact]
    public void Check_SmallIncrementalRuns_AgreeWithEnumeration()
    {
        var statistics = new Statistics();
        ForSeeds(1000, random => RunIncrementally(
            random, statistics, (3, 2), formulas => [formulas.Next(2)], (store, all) => new AtomEnumerator(store, all).Decide()));
        statistics.ShouldHaveCounted("Sat", "Unsat", "dense-matrices", "solved-equalities", "eliminated-variables", "checked-lemmas");
    }

    [Fact]
    public void Check_LargerIncrementalRuns_AgreeWithThePlainSearch()
    {
        var statistics = new Statistics();
        ForSeeds(60, random => RunIncrementally(
            random, statistics, (9, 12), formulas => [.. Enumerable.Range(0, 30).Select(_ => formulas.Clause(3))], SolvePlainly));
        statistics.ShouldHaveCounted("Sat", "Unsat", "restarts", "vivified-literals", "subsumed-clauses", "theory-explanations");
    }

    [Fact]
    public void Check_BooleanClausesAtTheThreshold_AgreeWithThePlainSearch()
    {
        var statistics = new Statistics();
        ForSeeds(30, random =>
        {
            var store = new FormulaStore();
            Formula[] booleans = [.. Enumerable.Range(0, 110).Select(_ => store.Boolean(store.NewVariable(Sort.Bool)))];
            Formula Any() => booleans[random.Next(booleans.Length)].NegatedIf(random.Next(2) == 0);
            Formula[] clauses = [.. Enumerable.Range(0, 470).Select(_ => store.Or(Any(), Any(), Any()))];
            Solve(store, clauses, RandomOptions(random, statistics)).ShouldBe(SolvePlainly(store, clauses));
        });
        statistics.ShouldHaveCounted("walks");
    }

    [Fact]
    public void Check_GraphsWiderThanAVector_AgreeWithThePlainSearch()
    {
        var statistics = new Statistics();
        ForSeeds(20, random =>
        {
            var store = new FormulaStore();
            var formulas = new RandomFormulas(store, random);
            int size = random.Next(20, 200);
            formulas.Declare(size, 0);
            Formula[] clauses = [.. Enumerable.Range(0, size * 3 / 2).Select(_ => formulas.Clause(random.Next(8) == 0 ? 1 : 2))];

            // The simplifier would leave little of so sparse a problem.
            Solve(store, clauses, Leading(StrategyKind.Incremental, statistics)).ShouldBe(SolvePlainly(store, clauses));
        });
        statistics.ShouldHaveCounted("dense-matrices");
    }

    [Fact]
    public void Check_AfterALaterAssertion_KeepsWhatItLearned()
    {
        var store = new FormulaStore();
        var options = new EngineOptions { Disabled = Technique.VariableElimination };
        Session engine = Open(store, options);
        Formula crowded = store.Boolean(store.NewVariable(Sort.Bool));
        engine.Assert(store.Implies(crowded, Pigeons(store, 5)));
        engine.Check([crowded], new Budget()).Verdict.ShouldBe(Verdict.Unsat);
        long conflicts = options.Statistics["conflicts"];
        conflicts.ShouldBePositive();

        engine.Push();
        engine.Assert(store.AtMost(store.NewVariable(Sort.Int), Variable.IntZero, 3));
        engine.Check([crowded], new Budget()).Verdict.ShouldBe(Verdict.Unsat);
        engine.Pop();
        engine.Check([crowded], new Budget()).Core.ShouldBe([crowded]);
        options.Statistics["conflicts"].ShouldBe(conflicts);
    }

    [Fact]
    public void Check_InSlicesAndAfterCancellation_Resumes()
    {
        var store = new FormulaStore();
        Session engine = Open(store, new EngineOptions { CheckLemmas = true });
        engine.Assert(Pigeons(store, 6));
        engine.Check([], new Budget(), effort: 1000).Reason.ShouldBe(StopReason.Effort);
        engine.Check([], new Budget(cancellation: new CancellationToken(canceled: true))).Reason.ShouldBe(StopReason.Cancelled);
        engine.Check([], new Budget()).Verdict.ShouldBe(Verdict.Unsat);
    }

    [Fact]
    public void Check_ADescentLongerThanASlice_GoesOnWhereItStopped()
    {
        var store = new FormulaStore();
        Session engine = Open(store, new EngineOptions());
        for (int clause = 0; clause < 2000; clause++)
        {
            engine.Assert(store.Or([.. Enumerable.Range(0, 3).Select(_ => store.Boolean(store.NewVariable(Sort.Bool)))]));
        }

        Enumerable.Range(0, 2000).Select(_ => engine.Check([], new Budget(), effort: 2000).Verdict).ShouldContain(Verdict.Sat);
    }

    [Fact]
    public void Check_EveryClauseAssumed_NamesACore()
    {
        var store = new FormulaStore();
        List<Formula> clauses = store.Conjuncts([Pigeons(store, 8)]);
        Formula spare = store.Boolean(store.NewVariable(Sort.Bool));
        new Session(store, EngineKind.Auto, new EngineOptions()).Check([spare, .. clauses], new Budget()).Core.ShouldBe(clauses);
    }

    [Fact]
    public void Check_OnSeveralThreads_SharesClausesAndAgrees()
    {
        var statistics = new Statistics();
        ForSeeds(12, random =>
        {
            var store = new FormulaStore();
            Formula[] assertions = [store.Or(Pigeons(store, 7), random.Next(2) == 0 ? Formula.False : store.Boolean(store.NewVariable(Sort.Bool)))];
            Solve(store, assertions, new EngineOptions { Threads = 2, Lead = StrategyKind.Lean, Tuning = Miniature, Statistics = statistics }).ShouldBe(SolvePlainly(store, assertions));
        });
        statistics.ShouldHaveCounted("shared-clauses");
    }

    private static Formula Pigeons(FormulaStore store, int count)
    {
        Formula[][] sits = [.. Enumerable.Range(0, count).Select(_ => Enumerable.Range(1, count - 1).Select(_ => store.Boolean(store.NewVariable(Sort.Bool))).ToArray())];
        IEnumerable<Formula> apart =
            from a in Enumerable.Range(0, count)
            from b in Enumerable.Range(0, a)
            from hole in Enumerable.Range(0, count - 1)
            select store.Or(!sits[a][hole], !sits[b][hole]);
        return store.And([.. sits.Select(row => store.Or(row)), .. apart]);
    }

    private static void RunIncrementally(
        Random random, Statistics statistics, (int Numbers, int Booleans) size, Func<RandomFormulas, Formula[]> draw, Func<FormulaStore, IReadOnlyList<Formula>, Verdict> oracle)
    {
        var store = new FormulaStore();
        var formulas = new RandomFormulas(store, random);
        var engine = new Session(store, random.Next(2) == 0 ? EngineKind.Auto : EngineKind.Cdcl, RandomOptions(random, statistics));
        var asserted = new List<Formula>();
        var scopes = new Stack<(StoreMark Mark, int Count)>();
        formulas.Declare(size.Numbers, size.Booleans);
        for (int step = 0; step < 20; step++)
        {
            switch (random.Next(10))
            {
                case 0:
                    scopes.Push((store.Mark(), asserted.Count));
                    engine.Push();
                    formulas.Declare(random.Next(2), random.Next(2));
                    break;
                case 1 when scopes.TryPop(out (StoreMark Mark, int Count) scope):
                    engine.Pop();
                    formulas.Rollback(scope.Mark);
                    asserted.RemoveRange(scope.Count, asserted.Count - scope.Count);
                    break;
                case < 7:
                    asserted.Add(store.And(draw(formulas)));
                    engine.Assert(asserted[^1]);
                    break;
                default:
                    Formula[] assumptions = [.. Enumerable.Range(0, random.Next(2) * random.Next(4)).Select(_ => formulas.Next(1))];
                    Outcome outcome = engine.Check(assumptions, new Budget());
                    statistics.Add(outcome.Verdict.ToString());
                    VerdictOf(outcome, store, [.. asserted, .. assumptions]).ShouldBe(oracle(store, [.. asserted, .. outcome.Core ?? assumptions]));
                    outcome.Core?.ShouldBeSubsetOf(assumptions);
                    break;
            }
        }
    }
}
