using DlSmt.Solving;
using DlSmt.Tests.Support;
using DlSmt.Theory;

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
        ["auto-point-algebra"] = new(EngineKind.Auto, new Shape(6, 2, 0, 1.5), 1000, "point-algebra-constraints"),
    };

    public static TheoryData<string> Names => [.. Trials.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Engine_AgreesWithClauseLearning(string name)
    {
        Trial trial = Trials[name];
        EngineOptions options = trial.NewOptions();
        var verdicts = new List<Verdict>();
        Seeded.ForAll(trial.Shape.Instances, trial.Cases, instance =>
        {
            verdicts.Add(instance.Solve(trial.Engine, options with { Seed = instance.Store.NodeCount }).Verdict);
            verdicts[^1].ShouldBe(instance.Solve(EngineKind.Cdcl).Verdict);
        });
        trial.ShouldHaveCovered(verdicts, options);
    }

    [Z3BatchTheory]
    [MemberData(nameof(Names))]
    public void Engine_AgreesWithZ3(string name)
    {
        Trial trial = Trials[name];
        EngineOptions options = trial.NewOptions();
        var instances = new List<Instance>();
        Seeded.ForAll(trial.Shape.Instances, trial.Cases, instances.Add);
        List<Verdict> verdicts = Z3Batch.Decide(instances);
        verdicts.Count.ShouldBe(instances.Count);
        foreach ((Instance instance, Verdict expected) in instances.Zip(verdicts))
        {
            instance.Solve(trial.Engine, options with { Seed = instance.Store.NodeCount }).Verdict.ShouldBe(expected, instance.ToString());
        }

        trial.ShouldHaveCovered(verdicts, options);
    }

    /// <summary>Counters names the statistics that must move, so that the cases are known to reach those paths.</summary>
    private sealed record Trial(EngineKind Engine, Shape Shape, int Cases, params string[] Counters)
    {
        public Technique Disabled { get; init; }

        public EngineOptions NewOptions() => new() { Eager = true, Disabled = Disabled };

        public void ShouldHaveCovered(List<Verdict> verdicts, EngineOptions options)
        {
            verdicts.Count(verdict => verdict == Verdict.Sat).ShouldBeGreaterThan(verdicts.Count / 4);
            verdicts.Count(verdict => verdict == Verdict.Unsat).ShouldBeGreaterThan(verdicts.Count / 4);
            Counters.Where(counter => options.Statistics[counter] < Cases / 100).ShouldBeEmpty();
        }
    }
}
