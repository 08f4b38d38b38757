using DlSmt.Theory.Numbers;

namespace DlSmt.Theory.Cd;

/// <summary>
/// The paper's CD(n,k) = { z + q/n : 0 &lt;= z &lt;= (n-1)(k+1), 0 &lt;= q &lt; n }, or its integer counterpart, where q is 0.
/// A satisfiable formula on n variables with whole constants of magnitude at most k has a solution in it.
/// Its points are the first <see cref="Size"/> multiples of 1 / <see cref="Denominator"/>, and are never stored.
/// </summary>
internal readonly record struct CompactDomain(int N, Rational K, bool IsIntegral)
{
    /// <summary>The number of integer parts: every point lies in [0, Span).</summary>
    public Rational Span => (Math.Max(N - 1, 0) * (K + 1)) + 1;

    public int Denominator => IsIntegral ? 1 : Math.Max(N, 1);

    public Rational Size => Span * Denominator;

    public Rational PointAt(Rational index) => index / Denominator;

    public bool Contains(Rational value) => value.Sign >= 0 && value < Span && (value * Denominator).IsInteger;

    /// <summary>
    /// Maps at most N values (whole ones, if the domain is integral) into the domain so that every atom with a whole
    /// constant of magnitude at most K keeps its truth. Gaps between integer parts shrink to K + 1, and fractional parts become their ranks.
    /// </summary>
    public Rational[] Compress(IReadOnlyList<Rational> values)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(values.Count, N);
        List<Rational> fractions = [.. values.Select(value => value - value.Floor()).Distinct().Order()];
        var compressed = new Rational[values.Count];
        Rational whole = Rational.Zero;
        Rational? previous = null;
        foreach (int i in Enumerable.Range(0, values.Count).OrderBy(i => values[i]))
        {
            Rational floor = values[i].Floor();
            whole += Rational.Min(floor - (previous ?? floor), K + 1);
            previous = floor;
            compressed[i] = whole + PointAt(fractions.BinarySearch(values[i] - floor));
        }

        return compressed;
    }
}
