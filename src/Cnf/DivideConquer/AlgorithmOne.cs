using System.Numerics;
using DlSmt.Cnf.BoundedSpan;
using DlSmt.Cnf.Certificates;
using DlSmt.Cnf.Clauses;
using DlSmt.Cnf.Differences;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Numbers;

namespace DlSmt.Cnf.DivideConquer;

/// <summary>
/// Algorithm 1, repaired as docs/paper.md describes. A solution cuts the line into slabs of width k, and either one
/// sparse slab has a third of the variables on each side (ThreeSplit), or two sparse slabs enclose a run of dense
/// ones, which is short (FiveSplit). A certificate of a sparse slab is all that its two sides need to agree on.
/// </summary>
internal sealed class AlgorithmOne(Rational k, EngineOptions options, Meter meter)
{
    private const int BaseCase = 8;

    /// <summary>A solution, or null.</summary>
    public Rational[]? Solve(BinaryInstance instance)
    {
        if (instance.HasEmptyConstraint)
        {
            return null;
        }

        if (instance.Size < BaseCase)
        {
            options.Statistics.Add("divide-conquer-base-cases");
            return ListCert.First(instance, meter);
        }

        return ThreeSplit(instance) ?? FiveSplit(instance);
    }

    public Rational[]? ThreeSplit(BinaryInstance instance)
    {
        const int X = 0, Y = 1, Z = 2;
        (int n, int yMin) = (instance.Size, instance.Size);
        SplitPart[] parts =
        [
            new(Least: (n + 2) / 3, Most: n, [Before(yMin)], FarBelow: [Z]),
            new(Least: 0, Most: SparseLimit(n), [Inside(yMin)], FarBelow: []),
            new(Least: (n + 2) / 3, Most: n, [After(yMin)], FarBelow: []),
        ];
        return Search("three-split", new Split(instance, k, parts, [], options, meter), split =>
        {
            foreach (SimpleConstraint[] shared in Count("three-split", split.Certificates(Y, yMin)))
            {
                if (SolvePiece(split, [X, Y], [yMin], shared, Solve) is { } left && SolvePiece(split, [Y, Z], [yMin], shared, Solve) is { } right)
                {
                    return Glue(n, left, right);
                }
            }

            return null;
        });
    }

    public Rational[]? FiveSplit(BinaryInstance instance)
    {
        const int S1 = 0, S2 = 1, S3 = 2, S4 = 3, S5 = 4;
        (int n, int s2Min, int s4Min) = (instance.Size, instance.Size, instance.Size + 1);
        SplitPart[] parts =
        [
            new(Least: 0, Most: (n - 1) / 3, [Before(s2Min)], FarBelow: [S3, S4, S5]),
            new(Least: 0, Most: SparseLimit(n), [Inside(s2Min)], FarBelow: [S5]),
            new(Least: 0, Most: n, [After(s2Min), Before(s4Min)], FarBelow: [S5]),
            new(Least: 0, Most: SparseLimit(n), [Inside(s4Min)], FarBelow: []),
            new(Least: 0, Most: (n - 1) / 3, [After(s4Min)], FarBelow: []),
        ];
        Rational span = k * (BitOperations.Log2((uint)n) + 2);

        // The upper end only repeats what the span demands, for the sake of pruning.
        var slabOrder = new SimpleConstraint(s4Min, s2Min, new Interval(k, Endpoint.Below(span)));
        Rational[]? SolveBounded(BinaryInstance middle) => BoundedSearch.Solve(middle, span, meter, options.Statistics);
        return Search("five-split", new Split(instance, k, parts, [slabOrder], options, meter), split =>
        {
            foreach (SimpleConstraint[] lower in Count("five-split", split.Certificates(S2, s2Min)))
            {
                if (SolvePiece(split, [S1, S2], [s2Min], lower, Solve) is not { } left)
                {
                    continue;
                }

                foreach (SimpleConstraint[] upper in Count("five-split", split.Certificates(S4, s4Min)))
                {
                    if (SolvePiece(split, [S4, S5], [s4Min], upper, Solve) is { } right
                        && SolvePiece(split, [S2, S3, S4], [s2Min, s4Min], [.. lower, .. upper, slabOrder], SolveBounded) is { } middle)
                    {
                        return Glue(n, left, middle, right);
                    }
                }
            }

            return null;
        });
    }

    /// <summary>floor(n / log n), without rounding: the largest s with n^s at most 2^n.</summary>
    private static int SparseLimit(int n)
    {
        int limit = n / (BitOperations.Log2((uint)n) + 1);
        while (BigInteger.Pow(n, limit + 1) <= BigInteger.One << n)
        {
            limit++;
        }

        return limit;
    }

    private static (int, Interval) Before(int slab) => (slab, Interval.UpTo(Endpoint.Below(Rational.Zero)));

    private static Piece? SolvePiece(Split split, int[] parts, int[] slabs, SimpleConstraint[] certificate, Func<BinaryInstance, Rational[]?> solve)
    {
        int[] variables = [.. parts.SelectMany(split.Members), .. slabs];
        BinaryInstance piece = BinaryInstance.Induced(variables, split.ConstraintsOf(parts).Concat(certificate.Select(constraint => constraint.AsLiteral())));
        return solve(piece) is { } values ? new Piece(variables, values) : null;
    }

    private (int, Interval) Inside(int slab) => (slab, new Interval(Rational.Zero, Endpoint.Below(k)));

    private (int, Interval) After(int slab) => (slab, Interval.From(k));

    private IEnumerable<SimpleConstraint[]> Count(string procedure, IEnumerable<SimpleConstraint[]> certificates)
    {
        foreach (SimpleConstraint[] certificate in certificates)
        {
            options.Statistics.Add($"{procedure}-certificates");
            yield return certificate;
        }
    }

    private Rational[]? Search(string procedure, Split split, Func<Split, Rational[]?> solve)
    {
        options.Statistics.Add($"{procedure}-calls");
        Rational[]? solution = split.FirstSolution(() =>
        {
            options.Statistics.Add($"{procedure}-partitions");
            return solve(split);
        });
        options.Statistics.Add($"{procedure}-accepts", solution is null ? 0 : 1);
        return solution;
    }

    /// <summary>
    /// The pieces agree on the cells of their shared variables but not on their values, so the cells of all of them
    /// are solved afresh. The slabs between them make every pair that no piece holds more than k apart.
    /// </summary>
    private Rational[] Glue(int n, params Piece[] pieces)
    {
        var zone = new Zone(n + 2, meter);
        foreach ((int[] variables, Rational[] values) in pieces)
        {
            for (int i = 0; i < variables.Length; i++)
            {
                for (int j = 0; j < i; j++)
                {
                    meter.Spend(500);
                    if (!zone.Constrain(variables[i], variables[j], Interval.CellOf(values[i] - values[j], k)))
                    {
                        throw new InternalFaultException("the pieces of a split do not fit together");
                    }
                }
            }
        }

        return zone.Solution()[..n];
    }

    private sealed record Piece(int[] Variables, Rational[] Values);
}
