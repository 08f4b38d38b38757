using DlSmt.Search.Edges;
using DlSmt.Search.Sat;
using DlSmt.Solver.Proofs.Calculus;
using DlSmt.Solver.Proofs.Encoding;
using DlSmt.Theory.Collections;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Numbers;

namespace DlSmt.Solver.Proofs.Refutation;

/// <summary>Proves a theory lemma by adding up a negative cycle among the edges that it denies.</summary>
internal sealed class CycleLemmas(ProofEncoder encoder, Steps steps, Effort effort)
{
    private Vec<Edge> edges = new();
    private Vec<Edge> cycle = new();
    private Vec<ProofTerm> inequalities = new();
    private Vec<(Claim, Step)> bridges = new();

    // By vertex: the edge into it, and its distance less so many infinitesimals.
    private Vec<int> parents = new();
    private Vec<(Rational Length, int Nudges)> distances = new();

    /// <summary>None if there is no such cycle.</summary>
    public Step Prove(ReadOnlySpan<Literal> lemma)
    {
        edges.Clear();
        foreach (Literal literal in lemma)
        {
            if (encoder.EdgeOf(!literal) is { } edge)
            {
                edges.Add(edge);
                parents.Resize(Math.Max(parents.Count, Math.Max(edge.From, edge.To) + 1));
                (parents[edge.From], parents[edge.To]) = (-1, -1);
            }
        }

        if (!TryAllEdges() && !TryBellmanFord())
        {
            return Step.None;
        }

        inequalities.Clear();
        bridges.Clear();
        foreach (Edge edge in cycle)
        {
            (ProofTerm inequality, Step bridge) = encoder.PremiseOf(edge.Guard);
            inequalities.Add(inequality);
            bridges.Add((+inequality, bridge));
        }

        return steps.Cut(steps.Farkas(inequalities.Span), bridges.Span);
    }

    /// <summary>Nearly every lemma is one simple cycle and nothing else.</summary>
    private bool TryAllEdges()
    {
        for (int index = 0; index < edges.Count; index++)
        {
            parents[edges[index].To] = index;
        }

        return edges.Count > 0 && TryCycleAbove(edges[0].To);
    }

    private bool TryBellmanFord()
    {
        distances.Resize(parents.Count);
        foreach (Edge edge in edges)
        {
            (parents[edge.To], distances[edge.From], distances[edge.To]) = (-1, default, default);
        }

        for (int moved = 0, round = 0; moved >= 0 && round <= edges.Count; round++)
        {
            moved = -1;
            effort.Spend(30L * edges.Count);
            for (int index = 0; index < edges.Count; index++)
            {
                Edge edge = edges[index];
                (Rational, int) reached = (distances[edge.From].Length + edge.Weight, distances[edge.From].Nudges - (edge.IsStrict ? 1 : 0));
                if (reached.CompareTo(distances[edge.To]) < 0)
                {
                    (distances[edge.To], parents[edge.To], moved) = (reached, index, edge.To);
                }
            }

            if (moved >= 0 && TryCycleAbove(moved))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Follows parents into a cycle, and keeps it if it is negative.</summary>
    private bool TryCycleAbove(int vertex)
    {
        for (int step = 0; step < edges.Count && parents[vertex] >= 0; step++)
        {
            vertex = edges[parents[vertex]].From;
        }

        cycle.Clear();
        (Rational length, bool isStrict) = (Rational.Zero, false);
        for (int at = vertex; parents[vertex] >= 0 && (cycle.Count == 0 || at != vertex); at = cycle.Last.From)
        {
            cycle.Add(edges[parents[at]]);
            (length, isStrict) = (length + cycle.Last.Weight, isStrict | cycle.Last.IsStrict);
        }

        return length.Sign < (isStrict ? 1 : 0);
    }
}
