using CsCheck;
using DlSmt.Solver.Sessions;
using DlSmt.Tests.Support;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Models;

namespace DlSmt.Tests.Search;

internal static class SearchChecks
{
    public static Technique AllTechniques { get; } = TechniqueTable.Rows.Aggregate(Technique.None, (all, row) => all | row.Technique);

    /// <summary>Runs the property with a generator for each of a fixed stream of seeds.</summary>
    public static void ForSeeds(int cases, Action<Random> property) => Seeded.ForAll(Gen.Int[0, int.MaxValue], cases, seed => property(new Random(seed)), shrinks: false);

    /// <summary>Thresholds so low that small problems reach every technique.</summary>
    public static Tuning Miniature { get; } = new()
    {
        ConflictsPerRound = 3,
        ShortestSlice = 1000,
        MatrixDelayPercent = 0,
        TheoryPercentForMatrix = 0,
        LeastDegreeForMatrix = -100,
        LeastBulk = 2,
        PotentialDrift = 0,
        LookAroundCredit = 1000,
        LeastChoicesToPrune = 0,
        DecisionsForLaziness = 0,
        LeastPartSize = 1,
        EliminationWidth = 3,
        LargestTableBytes = 1 << 14,
        MostSummaryIntervals = 3,
        ChoicesWorthSumming = 0,
        StepsForRecords = 0,
        FirstProbe = 1,
    };

    /// <summary>Checked settings with a few techniques switched off. One draw in four has the schedule that users get.</summary>
    public static EngineOptions RandomOptions(Random random, Statistics statistics)
    {
        bool isReal = random.Next(4) == 0;
        StrategyKind[] kinds = Enum.GetValues<StrategyKind>();
        return new()
        {
            CheckLemmas = true,
            Lead = isReal ? StrategyKind.Incremental : kinds[random.Next(kinds.Length)],
            Tuning = isReal ? new() : Miniature with { TheoryPercentForMatrix = random.Next(3) == 0 ? 200 : 0, MostDistinctPairs = random.Next(2) * 1000 },
            Threads = random.Next(8) == 0 ? 3 : 1,
            Seed = random.Next(100),
            Statistics = statistics,
            Disabled = TechniqueTable.Rows.Where(_ => random.Next(8) == 0).Aggregate(Technique.None, (all, row) => all | row.Technique),
        };
    }

    /// <summary>Checked settings under which one kind of strategy goes first.</summary>
    public static EngineOptions Leading(StrategyKind lead, Statistics statistics) => new() { CheckLemmas = true, Lead = lead, Tuning = Miniature, Statistics = statistics };

    public static Session Open(FormulaStore store, EngineOptions options) => new(store, EngineKind.Cdcl, options);

    public static Verdict Solve(FormulaStore store, IReadOnlyList<Formula> assertions, EngineOptions options)
    {
        Session session = Open(store, options);
        foreach (Formula assertion in assertions)
        {
            session.Assert(assertion);
        }

        return session.Check([], new Budget()).Verdict;
    }

    /// <summary>The verdict of the search with every technique off.</summary>
    public static Verdict SolvePlainly(FormulaStore store, IReadOnlyList<Formula> assertions) =>
        Solve(store, assertions, new EngineOptions { Disabled = AllTechniques });

    /// <summary>The verdict, once a model has passed its check.</summary>
    public static Verdict VerdictOf(Outcome outcome, FormulaStore store, IReadOnlyList<Formula> assertions)
    {
        if (outcome.Verdict == Verdict.Sat)
        {
            var evaluator = new Evaluator(store, outcome.Model!);
            evaluator.IsWellSorted().ShouldBeTrue();
            evaluator.HoldsAll(assertions).ShouldBeTrue();
        }

        return outcome.Verdict;
    }

    public static void ShouldHaveCounted(this Statistics statistics, params string[] names) =>
        names.Where(name => statistics[name] == 0).ShouldBeEmpty();
}
