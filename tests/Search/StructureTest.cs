using DlSmt.Search;
using DlSmt.Theory;
using static DlSmt.Tests.Search.SearchChecks;

namespace DlSmt.Tests.Search;

/// <summary>Each technique for a kind of problem, on problems built to trigger it, against the search with everything off.</summary>
public sealed class StructureTest
{
    [Fact]
    public void Check_JobShops_AgreeWithThePlainSearch() => Compare(200, problems => problems.JobShop()).ShouldHaveCounted("tabu-searches", "overloads", "edges-found");

    /// <summary>With nothing assumed or scoped every disjunction is permanent, and with no local search the machines decide.</summary>
    [Fact]
    public void Check_JobShopsByMachineReasoningAlone_AgreeWithThePlainSearch()
    {
        var statistics = new Statistics();
        ForSeeds(300, random =>
        {
            var store = new FormulaStore();
            List<Formula> assertions = new StructuredProblems(store, random).JobShop();
            Technique off = Technique.TabuSearch | Technique.LocalSearch | Technique.SmallDomains | (random.Next(3) == 0 ? Technique.EdgeFinding : Technique.None);
            var options = new EngineOptions { Eager = true, CheckLemmas = true, Disabled = off, Statistics = statistics };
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

    [Fact]
    public void SmallDomainSearch_Alone_AgreesWithThePlainSearch()
    {
        var statistics = new Statistics();
        ForSeeds(500, random =>
        {
            var store = new FormulaStore();
            var problems = new StructuredProblems(store, random);
            List<Formula> assertions = random.Next(2) == 0 ? problems.Colouring() : problems.Channels();
            if (new ValueProblemReader(store, new Effort()).Read(assertions) is { IsBounded: true } problem)
            {
                Outcome outcome = new SmallDomainSearch(problem, RandomOptions(random, statistics), new Effort()).Run(long.MaxValue)!;
                VerdictOf(outcome, store, assertions).ShouldBe(SolvePlainly(store, assertions));
                statistics.Add(outcome.Verdict.ToString());
            }
        });
        statistics.ShouldHaveCounted("Sat", "Unsat");
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void LocalSearches_Alone_SolveMostSatisfiableShops(bool usesTabu)
    {
        (int satisfiable, int solved) = (0, 0);
        ForSeeds(200, random =>
        {
            var store = new FormulaStore();
            List<Formula> assertions = new StructuredProblems(store, random).JobShop();
            if (SolvePlainly(store, assertions) == Verdict.Sat)
            {
                ValueProblem problem = new ValueProblemReader(store, new Effort()).Read(assertions).ShouldNotBeNull();
                IStrategy? search = usesTabu ? TabuSearch.For(problem, null, new Effort(), new Rng(1)) : new LocalSearch(problem, null, new Effort(), new Rng(1));
                satisfiable++;
                solved += search?.Run(1_000_000) is { } outcome && VerdictOf(outcome, store, assertions) == Verdict.Sat ? 1 : 0;
            }
        });
        (2 * solved).ShouldBeGreaterThan(satisfiable);
    }

    /// <summary>A few assertions are assumed and a few are scoped, so that whatever they helped to derive must not outlive them.</summary>
    private static Statistics Compare(int cases, Func<StructuredProblems, List<Formula>> draw)
    {
        var statistics = new Statistics();
        ForSeeds(cases, random =>
        {
            var store = new FormulaStore();
            ILookup<int, Formula> roles = draw(new StructuredProblems(store, random)).ToLookup(_ => Math.Max(0, random.Next(-30, 3)));
            var engine = new CdclEngine(store, RandomOptions(random, statistics));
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
