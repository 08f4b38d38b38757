using System.Numerics;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Numbers;

namespace DlSmt.Search.Edges;

/// <summary>
/// Turns every edge into a non-strict one with a whole weight. Real weights are multiplied by their common denominator
/// and by the most strict edges that a simple cycle can have; a strict edge then gives up 1. A cycle is negative after
/// this exactly if it was infeasible before, so the propagators know only integers.
/// </summary>
internal sealed class Scaling
{
    private readonly EdgeTable table;

    public Scaling(EdgeTable table, bool keepsOptional, Effort effort)
    {
        this.table = table;
        KeepsOptional = keepsOptional;
        var heaviest = new (Rational Out, Rational In)[table.VertexCount];
        bool[] hasStrict = new bool[table.VertexCount];
        BigInteger denominator = BigInteger.One;
        foreach (ref readonly Edge edge in table.Edges)
        {
            effort.Spend(15);
            if (Keeps(edge))
            {
                heaviest[edge.From].Out = Rational.Max(heaviest[edge.From].Out, edge.Weight.Abs());
                heaviest[edge.To].In = Rational.Max(heaviest[edge.To].In, edge.Weight.Abs());
                hasStrict[edge.From] |= edge.IsStrict;
                if (!edge.Weight.IsInteger)
                {
                    denominator = Rational.WithDenominatorOf(denominator, edge.Weight);
                    effort.Spend(denominator.GetBitLength());
                }
            }
        }

        int mostStrict = hasStrict.AsSpan().Count(true);
        RealFactor = (Rational)denominator * Math.Max(1, mostStrict);

        // A simple path leaves each vertex at most once, and enters each at most once.
        (Rational leaving, Rational entering) = (Rational.Zero, Rational.Zero);
        for (int vertex = 0; vertex < heaviest.Length; vertex++)
        {
            leaving += heaviest[vertex].Out * FactorOf(vertex);
            entering += heaviest[vertex].In * FactorOf(vertex);
        }

        PathBound = Rational.Min(leaving, entering) + mostStrict;
    }

    public bool KeepsOptional { get; }

    public Rational RealFactor { get; }

    /// <summary>No simple path or cycle has a scaled length of greater magnitude.</summary>
    public Rational PathBound { get; }

    public bool Keeps(in Edge edge) => KeepsOptional || !edge.IsOptional;

    public Rational FactorOf(int vertex) => table.IsReal(vertex) ? RealFactor : Rational.One;

    public Rational WeightOf(in Edge edge) => table.IsReal(edge.From) ? (edge.Weight * RealFactor) - (edge.IsStrict ? 1 : 0) : edge.Weight;
}
