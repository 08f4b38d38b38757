using DlSmt.Solver.Sessions;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;
using static DlSmt.Tests.Search.SearchChecks;

namespace DlSmt.Tests.Search;

/// <summary>Each technique for a kind of problem, on problems built to trigger it, against the search with everything off.</summary>
public sealed class StructureTest
{
    [Fact]
    public void Check_JobShops_AgreeWithThePlainSearch() => Compare(200, problems => problems.JobShop()).ShouldHaveCounted("tabu-searches", "overloaded-machines", "edges-found");

    /// <summary>With no local search the machines decide.</summary>
    [Fact]
    public void Check_JobShopsByMachineReasoningAlone_AgreeWithThePlainSearch()
    {
        var statistics = new Statistics();
        ForSeeds(300, random =>
        {
            var store = new FormulaStore();
            List<Formula> assertions = new StructuredProblems(store, random).JobShop();
            Technique off = Technique.TabuSearch | Technique.LocalSearch | Technique.SmallDomains | (random.Next(3) == 0 ? Technique.EdgeFinding : Technique.None);
            EngineOptions options = Leading(StrategyKind.Lean, statistics) with { Disabled = off };
            Solve(store, assertions, options).ShouldBe(SolvePlainly(store, assertions));
        });
        statistics.ShouldHaveCounted("overloads", "edges-found");
    }

    [Fact]
    public void Check_ParallelMachines_AgreeWithThePlainSearch() =>
        Compare(300, problems => problems.ParallelMachines()).ShouldHaveCounted("overloaded-packings", "local-searches");

    [Fact]
    public void Check_Colourings_AgreeWithThePlainSearch() =>
        Compare(300, problems => problems.Colouring()).ShouldHaveCounted("small-domain-encodings", "counting-lemmas", "fixed-colours");

    [Fact]
    public void Check_ChannelAssignments_AgreeWithThePlainSearch() =>
        Compare(300, problems => problems.Channels()).ShouldHaveCounted("small-domain-encodings", "counting-lemmas");

    [Theory]
    [InlineData("SmallDomains")]
    [InlineData("Colouring")]
    public void ValueSearch_InTheLead_AgreesWithThePlainSearch(string lead)
    {
        var statistics = new Statistics();
        ForSeeds(400, random =>
        {
            var store = new FormulaStore();
            var problems = new StructuredProblems(store, random);
            List<Formula> assertions = random.Next(2) == 0 ? problems.Colouring() : problems.Channels();
            Solve(store, assertions, Leading(Enum.Parse<StrategyKind>(lead), statistics)).ShouldBe(SolvePlainly(store, assertions));
        });
        statistics[$"won-by-{(lead == "Colouring" ? "colouring" : "small-domains")}"].ShouldBeGreaterThan(50);
    }

    [Theory]
    [InlineData("LocalSearch", "won-by-local-search")]
    [InlineData("TabuSearch", "won-by-tabu-search")]
    public void LocalSearches_InTheLead_SolveMostSatisfiableShops(string lead, string counter)
    {
        var statistics = new Statistics();
        ForSeeds(200, random =>
        {
            var store = new FormulaStore();
            List<Formula> assertions = new StructuredProblems(store, random).JobShop();
            if (SolvePlainly(store, assertions) == Verdict.Sat)
            {
                Solve(store, assertions, Leading(Enum.Parse<StrategyKind>(lead), statistics)).ShouldBe(Verdict.Sat);
                statistics.Add("satisfiable");
            }
        });
        (2 * statistics[counter]).ShouldBeGreaterThan(statistics["satisfiable"]);
    }

    /// <summary>A few assertions are assumed and a few are scoped, so that whatever they helped to derive must not outlive them.</summary>
    private static Statistics Compare(int cases, Func<StructuredProblems, List<Formula>> draw)
    {
        var statistics = new Statistics();
        ForSeeds(cases, random =>
        {
            var store = new FormulaStore();
            ILookup<int, Formula> roles = draw(new StructuredProblems(store, random)).ToLookup(_ => Math.Max(0, random.Next(-30, 3)));
            Session engine = Open(store, RandomOptions(random, statistics));
            roles[0].ToList().ForEach(engine.Assert);
            engine.Push();
            roles[1].ToList().ForEach(engine.Assert);
            Outcome outcome = engine.Check([.. roles[2]], new Budget());
            List<Formula> relevant = [.. roles[0], .. roles[1], .. outcome.Core ?? [.. roles[2]]];
            VerdictOf(outcome, store, relevant).ShouldBe(SolvePlainly(store, relevant));
            statistics.Add(outcome.Verdict.ToString());
            engine.Pop();
            VerdictOf(engine.Check([], new Budget()), store, [.. roles[0]]).ShouldBe(SolvePlainly(store, [.. roles[0]]));
        });
        statistics.ShouldHaveCounted("Sat", "Unsat");
        return statistics;
    }
}
