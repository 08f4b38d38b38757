using CsCheck;
using DlSmt.Cnf.Clauses;
using DlSmt.Cnf.Differences;
using DlSmt.Cnf.Treewidth;
using DlSmt.Solver.Sessions;
using DlSmt.Tests.Search;
using DlSmt.Tests.Support;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Numbers;

namespace DlSmt.Tests.Engines;

/// <summary>The clause view, its classes and its decompositions.</summary>
public sealed class StructureTest
{
    [Fact]
    public void ClauseSet_MergesEverySpellingOnOnePair()
    {
        var instance = new Instance();
        FormulaStore store = instance.Store;
        Variable[] x = instance.Declare(2, Sort.Real);
        instance.Assert(store.Implies(store.AtMost(x[1], x[0], 1), store.Equal(x[0], x[1], Rational.Of(1, 2))));
        instance.Assert(store.Xor(store.LessThan(x[1], x[0], 3), store.Equal(x[1], x[0], 2)));
        ClauseSet clauses = ClauseSet.Read(instance.Problem, new Meter(new Budget()))!;
        clauses.ClassName.ShouldBe("D(2,6)");
        clauses.Clauses.ShouldHaveSingleItem().ShouldHaveSingleItem().Set.ToString().ShouldBe("[-1, -1] (2, 4) (4, 6)");
    }

    [Theory]
    [InlineData("point-algebra", "D(2,0)")]
    [InlineData("ordered-partition", "D(3,0)")]
    [InlineData("bounded-span", "D(2,k)")]
    [InlineData("divide-conquer", "D(2,k)")]
    public void NamedEngine_NamesBothClasses(string engine, string needed)
    {
        var instance = new Instance();
        Variable[] x = instance.Declare(4, Sort.Real);
        instance.Assert(instance.Precedes(x[0], x[1], 2), instance.Precedes(x[2], x[3], 1));
        Should.Throw<OutsideClassException>(() => instance.Solve(EngineNames.Find(engine)!.Value))
            .Message.ShouldBe($"engine {engine} needs {needed}, but the problem is in D(4,2)");
    }

    [Fact]
    public void Treewidth_RefusesALargeGeneralFormula()
    {
        var instance = new Instance();
        instance.Assert([.. instance.Declare(60, Sort.Int).Chunk(3).Select(x => instance.Store.And(instance.Precedes(x[0], x[1], 1), instance.Precedes(x[1], x[2], 1)))]);
        Should.Throw<OutsideClassException>(() => instance.Solve(EngineKind.Treewidth)).Message.ShouldContain("needs CNF, but the problem is a general formula");
    }

    [Theory]
    [InlineData("cd")]
    [InlineData("treewidth")]
    [InlineData("auto")]
    public void DeepNesting_NeedsNoStack(string engine)
    {
        var instance = new Instance();
        FormulaStore store = instance.Store;
        Variable[] x = instance.Declare(2, Sort.Int);
        Formula nested = store.Equal(x[0], x[1], 0);
        for (int depth = 0; depth < 100_000; depth++)
        {
            nested = depth % 2 == 0 ? store.Or(nested, store.Equal(x[0], x[1], 1)) : store.And(nested, store.AtMost(x[0], x[1], 0));
        }

        instance.Assert(nested);
        instance.Solve(EngineNames.Find(engine)!.Value, new EngineOptions { Lead = StrategyKind.Elimination, Tuning = SearchChecks.Miniature }).Verdict.ShouldBe(Verdict.Sat);
    }

    [Theory]
    [InlineData("cd")]
    [InlineData("bounded-span")]
    [InlineData("divide-conquer")]
    [InlineData("treewidth")]
    public void NamedEngine_StopsAtItsTimeLimit(string engine)
    {
        var instance = new Instance();
        instance.AddBoard(25, 24, (_, _) => [0]);
        instance.Solve(EngineNames.Find(engine)!.Value, budget: new Budget(TimeSpan.FromMilliseconds(100))).Reason.ShouldBe(StopReason.Timeout);
    }

    [Fact]
    public void NiceDecomposition_IsADecompositionOfTheSameWidth() =>
        Seeded.ForAll(Gen.Int[0, 11].Array[1, 4].Array[0, 16], 500, scopes =>
        {
            var meter = new Meter(new Budget());
            HashSet<int>[] graph = Graph.Incidence(12, scopes, meter);
            var tree = TreeDecomposition.Of(Graph.Incidence(12, scopes, meter), meter);
            List<NiceNode> nodes = new NiceDecomposition(tree, meter).Nodes;
            nodes[^1].Bag.ShouldBeEmpty();
            nodes.Max(node => node.Bag.Length - 1).ShouldBe(tree.Width);
            Graph.Degeneracy(graph).ShouldBeLessThanOrEqualTo(tree.Width);

            // A vertex's bags are connected exactly when it is forgotten once.
            nodes.Where(node => node.Kind == NiceKind.Forget).Select(node => node.Vertex).Order().ShouldBe(Enumerable.Range(0, graph.Length));
            graph.Index().All(entry => entry.Item.All(other => nodes.Exists(node => node.Bag.Contains(entry.Index) && node.Bag.Contains(other)))).ShouldBeTrue();
            nodes.TrueForAll(node => IsNice(node, nodes)).ShouldBeTrue();
        });

    [Fact]
    public void SetSum_HoldsExactlyTheWantedSums() =>
        Seeded.ForAll(Gen.Select(Gen.Int[-40, 40].Array[1, 40], Gen.Int[-90, 200].Array[1, 40], Gen.Int[-150, 150].Array[0, 200], Gen.Bool), 500, sample =>
        {
            (int[] a, int[] b, int[] wanted, bool integral) = sample;
            DifferenceSet SetOf(IEnumerable<int> members) => DifferenceSet.Of([.. members.Select(member => Interval.Point(member))], integral);
            string Sum(DifferenceSet within) => SetSum.Of(SetOf(a), SetOf(b), within, new Meter(new Budget())).ToString();
            int[] sums = [.. from x in a from y in b select x + y];
            Sum(DifferenceSet.All).ShouldBe(SetOf(sums).ToString());
            Sum(SetOf(wanted)).ShouldBe(SetOf(sums.Intersect(wanted)).ToString());
        });

    private static bool IsNice(NiceNode node, List<NiceNode> nodes) => node.Kind switch
    {
        NiceKind.Leaf => node.Bag.SequenceEqual([node.Vertex]),
        NiceKind.Introduce => node.Bag.SequenceEqual(nodes[node.Child].Bag.Append(node.Vertex).Order()),
        NiceKind.Forget => nodes[node.Child].Bag.SequenceEqual(node.Bag.Append(node.Vertex).Order()),
        _ => node.Bag.SequenceEqual(nodes[node.Child].Bag) && node.Bag.SequenceEqual(nodes[node.OtherChild].Bag),
    };
}
