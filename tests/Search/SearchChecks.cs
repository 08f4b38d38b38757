using CsCheck;
using DlSmt.Search;
using DlSmt.Tests.Support;
using DlSmt.Theory;

namespace DlSmt.Tests.Search;

internal static class SearchChecks
{
    public static Technique AllTechniques { get; } = TechniqueTable.Rows.Aggregate(Technique.None, (all, row) => all | row.Technique);

    /// <summary>Runs the property with a generator for each of a fixed stream of seeds.</summary>
    public static void ForSeeds(int cases, Action<Random> property) => Seeded.ForAll(Gen.Int[0, int.MaxValue], cases, seed => property(new Random(seed)));

    /// <summary>Checked settings, mostly eager, with a few techniques switched off at random.</summary>
    public static EngineOptions RandomOptions(Random random, Statistics statistics) => new()
    {
        CheckLemmas = true,
        Eager = random.Next(4) > 0,
        Threads = random.Next(8) == 0 ? 3 : 1,
        Seed = random.Next(100),
        Statistics = statistics,
        Disabled = TechniqueTable.Rows.Where(_ => random.Next(6) == 0).Aggregate(Technique.None, (all, row) => all | row.Technique),
    };

    public static Verdict Solve(FormulaStore store, IReadOnlyList<Formula> assertions, EngineOptions options)
    {
        var engine = new CdclEngine(store, options);
        foreach (Formula assertion in assertions)
        {
            engine.Assert(assertion);
        }

        return VerdictOf(engine.Check([], new Budget()), store, assertions);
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
