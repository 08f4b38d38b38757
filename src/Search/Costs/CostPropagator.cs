using System.Numerics;
using DlSmt.Search.Edges;
using DlSmt.Search.Sat;
using DlSmt.Theory.Collections;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Numbers;

namespace DlSmt.Search.Costs;

/// <summary>A <see cref="CostLimit"/> over vertices.</summary>
internal sealed record EncodedCost((int Vertex, Rational Weight)[] Summands, Rational Limit, bool IsStrict, Literal Guard);

/// <summary>
/// Adds a limit on a sum to a theory. Once the active edges allow no value within the limit, those that carry flow are a
/// conflict. Strict edges are read as if they were not, so a model may still be over the limit.
/// </summary>
internal sealed class CostPropagator : ITheory
{
    private readonly ITheory inner;
    private readonly EdgeTable table;
    private readonly EncodedCost cost;
    private readonly Trail trail;
    private readonly Effort effort;
    private readonly Action<EncodedCost, List<(Edge Edge, long Flow)>>? check;
    private readonly IncrementalFlow flow;
    private readonly Grouped<(int From, int To, long Weight, int Edge)> switchedOn;
    private readonly long leastForbidden;

    // For each literal of the trail that has been taken in, how many arcs there were before it.
    private Vec<int> arcCounts = new();

    private CostPropagator(ITheory inner, EdgeTable table, EncodedCost cost, Rational scale, Trail trail, Effort effort, Action<EncodedCost, List<(Edge, long)>>? check)
    {
        (this.inner, this.table, this.cost, this.trail, this.effort, this.check) = (inner, table, cost, trail, effort, check);
        var builder = new GroupBuilder<(int, int, long, int)>(table.BusyCount + 1);
        for (int index = 0; index < table.Edges.Length; index++)
        {
            if (table.Edges[index] is { IsIdle: false, IsOptional: false } edge)
            {
                builder.Add(edge.Guard.Code, (edge.From, edge.To, (long)(edge.Weight * scale).Numerator, index));
            }
        }

        long[] weights = new long[table.VertexCount];
        Array.ForEach(cost.Summands, summand => weights[summand.Vertex] = (long)summand.Weight.Numerator);
        (switchedOn, flow) = (builder.Build(2 * trail.VariableCount), new IncrementalFlow(weights, effort));
        Rational forbidden = cost.IsStrict ? (cost.Limit * scale).Ceiling() : (cost.Limit * scale).Floor() + 1;
        leastForbidden = (long)Rational.Max(-(1L << 61), Rational.Min(1L << 61, forbidden)).Numerator;
        effort.Add(60L * table.Edges.Length);
    }

    /// <summary>The theory itself if the numbers are too large for a flow in 64 bits.</summary>
    /// <param name="check">Sees the flow of each conflict.</param>
    public static ITheory Around(ITheory inner, EdgeTable table, EncodedCost cost, Trail trail, Effort effort, Action<EncodedCost, List<(Edge, long)>>? check)
    {
        (BigInteger scale, Rational longest) = (1, 0);
        foreach (ref readonly Edge edge in table.Edges)
        {
            (scale, longest) = (scale < IncrementalFlow.Far ? Rational.WithDenominatorOf(scale, edge.Weight) : scale, Rational.Max(longest, edge.Weight.Abs()));
        }

        bool fits = (longest + 1) * scale * (table.VertexCount + 1) < IncrementalFlow.Far && cost.Summands.Aggregate(Rational.Zero, (sum, summand) => sum + summand.Weight.Abs()) < IncrementalFlow.MostWeight;
        return fits ? new CostPropagator(inner, table, cost, scale, trail, effort, check) : inner;
    }

    public bool Constrains(int variable) => variable == cost.Guard.Variable || inner.Constrains(variable);

    public void Explain(Literal implied, int token, ref Vec<Literal> clause) => inner.Explain(implied, token, ref clause);

    /// <summary>The side that the cheapest values break less.</summary>
    public Literal Prefer(Literal literal) => Violation(literal) > Violation(!literal) ? !literal : literal;

    public bool Propagate(ref Vec<Literal> conflict)
    {
        int known = trail.Count;
        if (!inner.Propagate(ref conflict))
        {
            return false;
        }

        // The edges are consistent only when the theory has seen them all and has no more to say.
        while (known == trail.Count && arcCounts.Count < known && !IsOverLimit(ref conflict))
        {
            Span<(int From, int To, long Weight, int Edge)> edges = switchedOn[trail[arcCounts.Count].Code];
            arcCounts.Add(flow.Count);
            effort.Add(10 + (15 * edges.Length));
            foreach ((int from, int to, long weight, int edge) in edges)
            {
                // The theory may have rounded a negative cycle away. Leaving an edge out only weakens the bound.
                flow.Truncate(flow.Count is var count && flow.TryPush(from, to, weight, edge) ? flow.Count : count);
            }
        }

        return conflict.Count == 0 && !IsOverLimit(ref conflict);
    }

    public void Backtrack(int trailLength)
    {
        inner.Backtrack(trailLength);
        if (arcCounts.Count > trailLength)
        {
            flow.Truncate(arcCounts[trailLength]);
            arcCounts.SetCount(trailLength);
        }
    }

    private long Violation(Literal literal)
    {
        long most = 0;
        foreach ((int from, int to, long weight, _) in switchedOn[literal.Code])
        {
            most = Math.Max(most, flow.Violation(from, to, weight));
        }

        return most;
    }

    private bool IsOverLimit(ref Vec<Literal> conflict)
    {
        if (flow.Least < leastForbidden || !trail.IsTrue(cost.Guard))
        {
            return false;
        }

        effort.Add(3 * flow.Count);
        List<(Edge, long)>? carriers = check is null ? null : [];
        conflict.Add(!cost.Guard);
        foreach (ref readonly IncrementalFlow.Arc arc in flow.Arcs)
        {
            if (arc.Flow > 0 && arc.Edge == IncrementalFlow.NoEdge)
            {
                conflict.Clear();
                return false;
            }

            if (arc.Flow > 0)
            {
                carriers?.Add((table.Edges[arc.Edge], arc.Flow));
                conflict.AddRange(table.Edges[arc.Edge].Guard is var guard && guard == Literal.True ? [] : [!guard]);
            }
        }

        check?.Invoke(cost, carriers!);
        return true;
    }
}
