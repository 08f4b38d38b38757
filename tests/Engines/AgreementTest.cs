using DlSmt.Solver.Sessions;
using DlSmt.Tests.Search;
using DlSmt.Tests.Support;
using DlSmt.Theory.Engines;

namespace DlSmt.Tests.Engines;

/// <summary>Every engine against clause learning and against Z3, on seeded instances of its class.</summary>
public sealed class AgreementTest
{
    private static readonly Dictionary<string, Trial> Trials = new()
    {
        ["cd"] = new(EngineKind.Cd, new Shape(7, 5, 3, 1.8) { IsMixed = true, HasAwkwardConstants = true }, 3000, "cd-splits"),
        ["point-algebra"] = new(EngineKind.PointAlgebra, new Shape(12, 2, 0, 1.2), 3000, "point-algebra-constraints"),
        ["ordered-partition"] = new(EngineKind.OrderedPartition, new Shape(8, 3, 0, 1.5), 2000, "ordered-partition-states"),
        ["bounded-span"] = new(EngineKind.BoundedSpan, new Shape(7, 2, 3, 1.4), 2000, "bounded-span-integer-parts"),
        ["divide-conquer"] = new(EngineKind.DivideConquer, new Shape(12, 2, 2, 1.4) { LeastVariables = 8 }, 2000, "three-split-accepts", "five-split-accepts"),
        ["records"] = new(
            EngineKind.Treewidth,
            new Shape(3, 3, 1, 1.7),
            2000,
            "treewidth-variable-leaf-nodes",
            "treewidth-clause-leaf-nodes",
            "treewidth-variable-introduce-nodes",
            "treewidth-clause-introduce-nodes",
            "treewidth-variable-forget-nodes",
            "treewidth-clause-forget-nodes",
            "treewidth-join-nodes")
        { Disabled = Technique.Zones },
        ["wider-records"] = new(EngineKind.Treewidth, new Shape(5, 3, 0, 1.4) { Window = 3 }, 150, "treewidth-join-nodes") { Disabled = Technique.Zones },
        ["zones"] = new(EngineKind.Treewidth, new Shape(9, 3, 4, 1.5) { Window = 4, IsMixed = true, HasAwkwardConstants = true }, 2000, "elimination-steps"),
        ["auto"] = new(
            EngineKind.Auto,
            new Shape(14, 3, 3, 1.1) { Window = 5, IsMixed = true, HasAwkwardConstants = true },
            3000,
            "auto-decided-by-elimination",
            "auto-fringe-variables",
            "auto-parts"),
        ["auto-parts"] = new(EngineKind.Auto, new Shape(16, 3, 1, 0.9) { Window = 3, IsMixed = true }, 1000, "auto-parts") { Disabled = Technique.Elimination | Technique.Fringe },
        ["auto-point-algebra"] = new(EngineKind.Auto, new Shape(6, 2, 0, 1.5), 1000, "point-algebra-constraints") { Lead = StrategyKind.PointAlgebra },
    };

    public static TheoryData<string> Names => [.. Trials.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Engine_AgreesWithClauseLearning(string name)
    {
        Trial trial = Trials[name];
        trial.Results.Count(result => result.Verdict == Verdict.Sat).ShouldBeGreaterThan(trial.Results.Count / 4);
        trial.Results.Count(result => result.Verdict == Verdict.Unsat).ShouldBeGreaterThan(trial.Results.Count / 4);
        trial.Counters.Where(counter => trial.Statistics[counter] < trial.Cases / 100).ShouldBeEmpty();
    }

    [Z3BatchTheory]
    [MemberData(nameof(Names))]
    public void Engine_AgreesWithZ3(string name)
    {
        List<(Instance Instance, Verdict Verdict)> results = Trials[name].Results;
        List<Verdict> expected = Z3Batch.Decide(results.Select(result => result.Instance));
        expected.Count.ShouldBe(results.Count);
        results.Where((result, i) => result.Verdict != expected[i]).Take(1).ShouldBeEmpty();
    }

    /// <summary>Counters names the statistics that must move, so that the cases are known to reach those paths.</summary>
    private sealed record Trial(EngineKind Engine, Shape Shape, int Cases, params string[] Counters)
    {
        public Technique Disabled { get; init; }

        public StrategyKind Lead { get; init; } = StrategyKind.Elimination;

        public Statistics Statistics { get; } = new();

        /// <summary>The engine's verdicts, each checked against clause learning. Both tests share one run.</summary>
        public List<(Instance Instance, Verdict Verdict)> Results => field ??= Run();

        private List<(Instance, Verdict)> Run()
        {
            var results = new List<(Instance, Verdict)>();
            Seeded.ForAll(Shape.Instances, Cases, instance =>
            {
                var options = new EngineOptions { Lead = Lead, Tuning = SearchChecks.Miniature with { EliminationWidth = 2 + (instance.Store.NodeCount & 3) }, Disabled = Disabled, Statistics = Statistics };
                Verdict verdict = instance.Solve(Engine, options).Verdict;
                verdict.ShouldBe(instance.Solve(EngineKind.Cdcl).Verdict);
                results.Add((instance, verdict));
            });
            return results;
        }
    }
}
