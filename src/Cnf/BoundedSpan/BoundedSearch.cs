using DlSmt.Cnf.Clauses;
using DlSmt.Cnf.Differences;
using DlSmt.Cnf.PointAlgebra;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Numbers;

namespace DlSmt.Cnf.BoundedSpan;

/// <summary>
/// The paper's SolveBounded. It tries the integer parts; once those are fixed, each constraint only compares two
/// fractional parts, which is point algebra. Integer parts that no fractional parts could complete are pruned early.
/// </summary>
internal sealed class BoundedSearch
{
    private readonly BinaryInstance instance;
    private readonly Meter meter;
    private readonly Interval window;

    // For each variable, the values that a neighbour's integer part minus its own may take.
    private readonly List<(int Neighbour, DifferenceSet Offsets)>[] arcs;
    private readonly Rational?[] wholes;
    private readonly long[] weights;
    private long tries;

    private BoundedSearch(BinaryInstance instance, Rational span, Meter meter)
    {
        (this.instance, this.meter) = (instance, meter);
        window = new Interval(1 - span, span - 1);
        wholes = new Rational?[instance.Size];
        arcs = [.. wholes.Select(_ => new List<(int, DifferenceSet)>())];
        foreach ((int left, int right, DifferenceSet set) in instance.Constraints)
        {
            meter.Spend(200L * set.Count);
            DifferenceSet offsets = set.Map(interval => new Interval(Close(interval.Low), Close(interval.High)), integral: true);
            arcs[right].Add((left, offsets));
            arcs[left].Add((right, offsets.Negate()));
        }

        weights = Array.ConvertAll(arcs, list => (long)list.Count);
    }

    /// <summary>A solution with every value in [0, span), or null if there is none.</summary>
    public static Rational[]? Solve(BinaryInstance instance, Rational span, Meter meter, Statistics statistics)
    {
        var search = new BoundedSearch(instance, span, meter);
        try
        {
            return instance.HasEmptyConstraint ? null : instance.Size == 0 ? [] : search.Run();
        }
        finally
        {
            statistics.Add("bounded-span-integer-parts", search.tries);
        }
    }

    private static Endpoint Close(Endpoint end) => end.IsFinite ? end.Value : end;

    private static Rational NearestToZero(DifferenceSet values) => values.Intervals.ToArray().Select(interval => interval.Pick()).MinBy(value => value.Abs());

    private Rational[]? Run()
    {
        // Solutions can be translated, so the first variable needs only one integer part.
        DifferenceSet[] start = [.. wholes.Select(_ => DifferenceSet.Of(window, integral: true))];
        var levels = new Stack<Level>([new Level(Hardest(start), DifferenceSet.Of(Interval.Point(0), integral: true), start)]);
        while (levels.TryPop(out Level level))
        {
            wholes[level.Variable] = null;
            if (level.Untried.IsEmpty)
            {
                continue;
            }

            tries++;
            Rational whole = NearestToZero(level.Untried);
            DifferenceSet chosen = DifferenceSet.Of(Interval.Point(whole), integral: true);
            levels.Push(level with { Untried = level.Untried.Intersect(chosen.Complement()) });
            meter.Hold(100L * levels.Count * instance.Size);
            wholes[level.Variable] = whole;
            if (Narrow(level, chosen) is not { } domains || OrderFractions() is not { } ranks)
            {
                weights[level.Variable]++;
            }
            else if (levels.Count == instance.Size)
            {
                Rational least = wholes.Min()!.Value;
                return [.. ranks.Select((rank, variable) => wholes[variable]!.Value - least + Rational.Of(rank, instance.Size))];
            }
            else
            {
                int next = Hardest(domains);
                levels.Push(new Level(next, domains[next], domains));
            }
        }

        return null;
    }

    private int Hardest(DifferenceSet[] domains)
    {
        static double Width(Interval interval) => (interval.High.Value - interval.Low.Value).TryGetInt64(out long width) ? width + 1 : long.MaxValue;
        return Enumerable.Range(0, instance.Size).Where(variable => wholes[variable] is null)
            .MaxBy(variable => weights[variable] / domains[variable].Intervals.ToArray().Sum(Width));
    }

    /// <summary>The integer parts that stay possible after a choice, by arc consistency; null if some variable has none.</summary>
    private DifferenceSet[]? Narrow(Level level, DifferenceSet chosen)
    {
        DifferenceSet[] domains = [.. level.Domains];
        var changed = new Queue<int>();
        bool Restrict(int variable, DifferenceSet allowed)
        {
            meter.Spend(100L * domains[variable].Count);
            DifferenceSet narrower = domains[variable].Intersect(allowed);
            if (!narrower.Intervals.SequenceEqual(domains[variable].Intervals))
            {
                domains[variable] = narrower;
                changed.Enqueue(variable);
            }

            weights[variable] += narrower.IsEmpty ? 1 : 0;
            return !narrower.IsEmpty;
        }

        DifferenceSet inSpan = chosen.Plus(window);
        bool alive = Restrict(level.Variable, chosen) && Enumerable.Range(0, instance.Size).All(variable => Restrict(variable, inSpan));
        while (alive && changed.TryDequeue(out int variable))
        {
            alive = arcs[variable].TrueForAll(arc => Restrict(arc.Neighbour, SetSum.Of(domains[variable], arc.Offsets, DifferenceSet.All, meter)));
        }

        return alive ? domains : null;
    }

    private int[]? OrderFractions()
    {
        var network = new PointNetwork(instance.Size);
        foreach ((int left, int right, DifferenceSet set) in instance.Constraints)
        {
            if (wholes[left] - wholes[right] is { } difference)
            {
                meter.Spend(100);
                network.Add(left, right, set, difference);
            }
        }

        return network.Solve(meter);
    }

    private readonly record struct Level(int Variable, DifferenceSet Untried, DifferenceSet[] Domains);
}
