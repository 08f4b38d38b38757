using DlSmt.Cnf.Clauses;
using DlSmt.Cnf.Differences;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Numbers;

namespace DlSmt.Cnf.Certificates;

/// <summary>The paper's simple constraint: Left - Right is in the interval.</summary>
internal readonly record struct SimpleConstraint(int Left, int Right, Interval Interval)
{
    public PairLiteral AsLiteral() => new(Left, Right, DifferenceSet.Of(Interval, integral: false));
}

/// <summary>Lists certificates: the finitely many classes into which the solutions of an instance fall.</summary>
internal static class ListCert
{
    /// <summary>The paper's certificates: each set of the instance's disjuncts that is exactly what some solution satisfies.</summary>
    public static IEnumerable<SimpleConstraint[]> ByDisjuncts(ClauseSet clauses, Meter meter)
    {
        List<PairLiteral>[] groups = [.. clauses.Clauses.SelectMany(clause => clause).GroupBy(literal => literal.Pair).Select(group => group.ToList())];
        Interval[][] disjuncts = Array.ConvertAll(groups, group => group.SelectMany(literal => literal.Set.Intervals.ToArray()).Distinct().ToArray());
        PairRegions[] pairs = [.. groups.Select((group, i) => Between(group[0], disjuncts[i]))];

        // Regions on either side of a disjunct can satisfy the same set, so a certificate may be met more than once.
        var seen = new HashSet<string>();
        long bytes = 0;
        foreach (Interval[] regions in RegionSearch.Choices(new Zone(clauses.Variables.Length, meter), pairs, clauses.Clauses, meter))
        {
            string key = string.Concat(disjuncts.SelectMany((intervals, i) => intervals.Select(interval => interval.Contains(regions[i]) ? '1' : '0')));
            meter.Spend(50L * key.Length);
            if (seen.Add(key))
            {
                meter.Hold(bytes += 64 + (2 * key.Length));
                yield return [.. disjuncts.SelectMany((intervals, i) => intervals
                    .Where(interval => interval.Contains(regions[i]))
                    .Select(interval => new SimpleConstraint(pairs[i].Left, pairs[i].Right, interval)))];
            }
        }
    }

    /// <summary>The repaired certificates of a whole instance: a cell for every pair of one sort, and a value for every Boolean.</summary>
    public static IEnumerable<SimpleConstraint[]> ByCells(ClauseSet clauses, FormulaStore store, Meter meter)
    {
        var zone = new Zone(clauses.Variables.Length, meter);
        var pairs = new List<PairRegions>();
        for (int left = 0; left < zone.Size; left++)
        {
            Sort sort = store.SortOf(clauses.Variables[left]);
            if (sort == Sort.Bool)
            {
                // IntZero comes first among the variables whenever there is a Boolean.
                pairs.Add(new PairRegions(left, 0, true, from => from <= Rational.Zero ? Interval.UpTo(Rational.Zero) : Interval.From(Rational.One)));
                continue;
            }

            pairs.AddRange(Enumerable.Range(0, left).Where(right => store.SortOf(clauses.Variables[right]) == sort)
                .Select(right => Cells(left, right, clauses.K, sort == Sort.Int)));
        }

        return Describe(zone, pairs, clauses.Clauses, meter);
    }

    /// <summary>Every way within the zone to choose one cell for every pair of the variables. The zone follows the current one.</summary>
    public static IEnumerable<SimpleConstraint[]> ByCells(Zone zone, int[] variables, Rational k, List<PairLiteral[]> clauses, Meter meter) =>
        Describe(zone, [.. variables.SelectMany((left, i) => variables.Take(i).Select(right => Cells(left, right, k, integral: false)))], clauses, meter);

    /// <summary>A solution from the first certificate, or null if there is none.</summary>
    public static Rational[]? First(BinaryInstance instance, Meter meter)
    {
        var zone = new Zone(instance.Size, meter);
        List<PairRegions> pairs = instance.Constraints.ConvertAll(constraint => new PairRegions(
            constraint.Left, constraint.Right, false, from => constraint.Set.Within(Interval.From(from)) is [var first, ..] ? first : null));
        return RegionSearch.Choices(zone, pairs, instance.Constraints.ConvertAll(constraint => new[] { constraint }), meter).Any() ? zone.Solution() : null;
    }

    private static IEnumerable<SimpleConstraint[]> Describe(Zone zone, List<PairRegions> pairs, List<PairLiteral[]> clauses, Meter meter) =>
        RegionSearch.Choices(zone, pairs, clauses, meter)
            .Select(cells => cells.Select((cell, i) => new SimpleConstraint(pairs[i].Left, pairs[i].Right, cell)).ToArray());

    private static PairRegions Cells(int left, int right, Rational k, bool integral) =>
        new(left, right, integral, from => !integral ? Interval.CellOf(from, k) : from < -k ? Interval.UpTo(-k - 1) : from > k ? Interval.From(k + 1) : new Interval(from, from));

    /// <summary>Regions that end wherever a disjunct begins or ends.</summary>
    private static PairRegions Between(PairLiteral pair, Interval[] disjuncts)
    {
        bool integral = pair.Set.IsIntegral;
        List<Endpoint> ends = [.. disjuncts.SelectMany(interval => new[] { interval.High, interval.Low.IsFinite ? interval.Low.Previous(integral) : Endpoint.Infinity })];
        return new(pair.Left, pair.Right, integral, from => new Interval(from, ends.Where(end => end >= from).Aggregate(Endpoint.Infinity, Endpoint.Min)));
    }
}
