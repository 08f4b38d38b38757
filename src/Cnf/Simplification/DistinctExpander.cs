using DlSmt.Cnf.Differences;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;

namespace DlSmt.Cnf.Simplification;

/// <summary>Writes large distinct constraints out as their disequalities, for what cannot take them whole.</summary>
internal static class DistinctExpander
{
    /// <summary>The problem itself if it has none, and otherwise a copy in a store of its own.</summary>
    public static Problem WithoutDistinct(this Problem problem, Meter meter)
    {
        if (PairsIn(problem.Store, problem.Assertions) == 0)
        {
            return problem;
        }

        var store = new FormulaStore(problem.Store);
        Fact[] facts = [.. problem.Assertions.Select(assertion => new Fact(assertion))];
        Expand(store, facts, meter);
        return new Problem(store, Array.ConvertAll(facts, fact => fact.Formula));
    }

    public static long PairsIn(FormulaStore store, IReadOnlyList<Formula> roots) => !store.HasDistinct ? 0 : store.Reachable(roots)
        .Where(node => store.KindOf(node) == FormulaKind.Distinct).Select(node => (long)store.PointsOf(node).Length).Sum(count => count * (count - 1) / 2);

    public static void Expand(FormulaStore store, Span<Fact> facts, Meter meter) => Rewriter.Rewrite(
        store,
        facts,
        node => new Fact(store.KindOf(node) == FormulaKind.Distinct ? store.Pairwise(store.PointsOf(node), pairs => meter.Spend(100L * pairs)) : node),
        meter);
}
