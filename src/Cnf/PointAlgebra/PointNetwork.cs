using DlSmt.Cnf.Differences;
using DlSmt.Theory.Collections;
using DlSmt.Theory.Numbers;

namespace DlSmt.Cnf.PointAlgebra;

/// <summary>
/// Constraints that allow any of &lt;, = and &gt; between two points. They are unsatisfiable exactly when two points
/// that must differ lie on a cycle of &lt;=, which strongly connected components find in linear time.
/// </summary>
internal sealed class PointNetwork(int size)
{
    private readonly Digraph graph = new(size);
    private readonly List<(int First, int Second)> distinct = [];

    /// <summary>Lets left be below, at or above right as the set, whose ends are whole, holds the cell below, at or above the centre.</summary>
    public void Add(int left, int right, DifferenceSet set, Rational centre)
    {
        if (!set.Contains(((Endpoint)centre).Next(set.IsIntegral)))
        {
            graph.Add(left, right);
        }

        if (!set.Contains(((Endpoint)centre).Previous(set.IsIntegral)))
        {
            graph.Add(right, left);
        }

        if (!set.Contains(centre))
        {
            distinct.Add((left, right));
        }
    }

    /// <summary>A rank below the number of points for each of them, or null.</summary>
    public int[]? Solve(Meter meter)
    {
        meter.Spend(20L * (size + graph.EdgeCount));
        int[] ranks = graph.Components();
        return distinct.Exists(pair => ranks[pair.First] == ranks[pair.Second]) ? null : ranks;
    }
}
