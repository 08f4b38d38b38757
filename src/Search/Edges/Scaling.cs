using System.Numerics;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Numbers;

namespace DlSmt.Search.Edges;

/// <summary>
/// Turns every edge into a non-strict one with a whole weight. Real weights are multiplied by their common denominator
/// and by the most strict edges that a simple cycle can have; a strict edge then gives up 1. A cycle is negative after
/// this exactly if it was infeasible before, so the propagators know only integers.
/// Where that denominator is enormous, weights may instead be rounded up on a coarser grid. Every negative cycle is then
/// still infeasible, but a solution needs confirming.
/// </summary>
internal sealed class Scaling
{
    private const int MostDenominatorBits = 32;
    private const long CoarsestGrid = 256;

    private readonly EdgeTable table;

    public Scaling(EdgeTable table, bool keepsOptional, bool mayRound, Effort effort)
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
                Rational size = edge.Weight.Abs().Ceiling();
                heaviest[edge.From].Out = Rational.Max(heaviest[edge.From].Out, size);
                heaviest[edge.To].In = Rational.Max(heaviest[edge.To].In, size);
                hasStrict[edge.From] |= edge.IsStrict;
                if (!edge.Weight.IsInteger && !IsRounded)
                {
                    denominator = Rational.WithDenominatorOf(denominator, edge.Weight);
                    IsRounded = mayRound && denominator.GetBitLength() > MostDenominatorBits;
                    effort.Spend(denominator.GetBitLength());
                }
            }
        }

        int mostStrict = hasStrict.AsSpan().Count(true);
        RealFactor = IsRounded ? Rational.One : (Rational)denominator * Math.Max(1, mostStrict);
        if (IsRounded)
        {
            // As fine as still fits into 32 bits.
            RealFactor = Rational.Max(CoarsestGrid, ((1 << 29) / (LongestPath(heaviest) + 1)).Floor());
        }

        PathBound = LongestPath(heaviest) + mostStrict;
    }

    public bool KeepsOptional { get; }

    public bool IsRounded { get; }

    public Rational RealFactor { get; }

    /// <summary>No simple path or cycle has a scaled length of greater magnitude.</summary>
    public Rational PathBound { get; }

    public bool Keeps(in Edge edge) => !edge.IsIdle && (KeepsOptional || !edge.IsOptional);

    public Rational FactorOf(int vertex) => table.IsReal(vertex) ? RealFactor : Rational.One;

    public Rational WeightOf(in Edge edge) =>
        !table.IsReal(edge.From) ? edge.Weight : IsRounded ? (edge.Weight * RealFactor).Ceiling() : (edge.Weight * RealFactor) - (edge.IsStrict ? 1 : 0);

    /// <summary>A simple path leaves each vertex at most once, and enters each at most once.</summary>
    private Rational LongestPath((Rational Out, Rational In)[] heaviest)
    {
        (Rational leaving, Rational entering) = (Rational.Zero, Rational.Zero);
        for (int vertex = 0; vertex < heaviest.Length; vertex++)
        {
            leaving += heaviest[vertex].Out * FactorOf(vertex);
            entering += heaviest[vertex].In * FactorOf(vertex);
        }

        return Rational.Min(leaving, entering);
    }
}
