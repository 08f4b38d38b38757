using DlSmt.Cnf.Structures;
using DlSmt.Cnf.Values;
using DlSmt.Search.Edges;
using DlSmt.Search.Sat;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Numbers;

namespace DlSmt.Search.ValueEncoding;

/// <summary>
/// Encodes clauses of gaps: by literals for values where both variables are small, and by edges where one is not.
/// A small variable that meets an edge has its order literals tied to its vertex.
/// </summary>
internal sealed class GapEncoder(ValueProblem problem, ValueLiterals literals, SatSolver sat, EdgeTable table, Effort effort)
{
    private readonly Dictionary<int, int> vertices = [];

    public void Encode(ReadOnlySpan<Gap> clause)
    {
        if (clause is [var only])
        {
            if (!Domains.IsHole(clause) || !literals.IsSmall(only.Left))
            {
                Encode(Literal.True, only);
            }

            return;
        }

        var guards = new Literal[clause.Length];
        for (int i = 0; i < clause.Length; i++)
        {
            if ((guards[i] = LiteralOf(clause[i])) == Literal.None)
            {
                Encode(guards[i] = sat.NewVariable(), clause[i]);
            }
        }

        sat.AddClause(guards);
    }

    /// <summary>After Sat, a value for every variable.</summary>
    public long[] Read(Func<int, Rational> valueOfVertex) =>
    [
        .. Enumerable.Range(0, problem.VariableCount).Select(variable =>
            literals.IsSmall(variable) ? literals.Read(variable)
            : !vertices.TryGetValue(variable, out int vertex) ? Math.Clamp(0, problem.Lowest[variable], problem.Highest[variable])
            : (valueOfVertex(vertex) - valueOfVertex(vertices[ValueProblem.Anchor])).TryGetInt64(out long value) ? value : 0),
    ];

    /// <summary>None unless a literal of one variable says the same as the gap.</summary>
    private Literal LiteralOf(Gap gap)
    {
        if (!gap.IsUnary || !literals.IsSmall(gap.Left))
        {
            return Literal.None;
        }

        long[] values = literals.ValuesOf(gap.Left);
        return (gap.IsDisequality ? literals.Is(gap.Left, gap.Low)
            : gap.Low <= values[0] ? literals.IsAtMost(gap.Left, gap.High)
            : gap.High >= values[^1] ? !literals.IsAtMost(gap.Left, gap.Low - 1)
            : Literal.None) is var inside && inside != Literal.None ? inside.NegatedIf(gap.IsOutside) : Literal.None;
    }

    private void Encode(Literal guard, Gap gap)
    {
        if (!gap.IsOutside)
        {
            EncodeLag(guard, gap.Right, gap.Left, gap.Low);
            EncodeLag(guard, gap.Left, gap.Right, -gap.High);
        }
        else if (literals.IsSmall(gap.Left) && literals.IsSmall(gap.Right))
        {
            if (Exclude(guard, gap, isMirror: false))
            {
                Exclude(guard, gap.Reversed, isMirror: true);
            }
        }
        else
        {
            Literal above = sat.NewVariable();
            Literal below = guard == Literal.True ? !above : sat.NewVariable();
            sat.AddClause([!guard, above, below]);
            EncodeLag(above, gap.Right, gap.Left, gap.High + 1);
            EncodeLag(below, gap.Left, gap.Right, 1 - gap.Low);
        }
    }

    /// <summary>Tells whether some stretch was too long to go value by value. That propagates one way only, and needs its mirror.</summary>
    private bool Exclude(Literal guard, Gap gap, bool isMirror)
    {
        bool hasLongStretch = false;
        foreach ((int place, long value) in literals.ValuesOf(gap.Left).Index())
        {
            Literal taken = literals.Choices(gap.Left)[place];
            (int first, int end) = (literals.CountUpTo(gap.Right, value - gap.High - 1), literals.CountUpTo(gap.Right, value - gap.Low));
            effort.Spend(40 + (30 * Math.Min(end - first, SmallDomains.NarrowExclusion)));
            if (isMirror || end - first > SmallDomains.NarrowExclusion)
            {
                hasLongStretch = true;
                sat.AddClause([!guard, !taken, literals.IsAtMost(gap.Right, value - gap.High - 1), !literals.IsAtMost(gap.Right, value - gap.Low)]);
                continue;
            }

            for (int other = first; other < end; other++)
            {
                sat.AddClause([!guard, !taken, !literals.Choices(gap.Right)[other]]);
            }
        }

        return hasLongStretch;
    }

    private void EncodeLag(Literal guard, int earlier, int later, long lag)
    {
        if (!Gap.IsFinite(lag))
        {
            return;
        }

        if (!literals.IsSmall(earlier) || !literals.IsSmall(later))
        {
            effort.Spend(100);
            table.Add(new Edge(guard, VertexOf(later), VertexOf(earlier), -lag, IsStrict: false));
            return;
        }

        foreach (long value in literals.ValuesOf(earlier))
        {
            effort.Spend(60);
            sat.AddClause([!guard, literals.IsAtMost(earlier, value - 1), !literals.IsAtMost(later, value + lag - 1)]);
        }
    }

    private int VertexOf(int variable)
    {
        if (vertices.TryGetValue(variable, out int vertex))
        {
            return vertex;
        }

        vertices[variable] = vertex = table.NewVertex(Sort.Int);
        if (variable == ValueProblem.Anchor)
        {
            return vertex;
        }

        int anchor = VertexOf(ValueProblem.Anchor);
        foreach (long value in literals.IsSmall(variable) ? literals.ValuesOf(variable) : [])
        {
            table.Add(new Edge(literals.IsAtMost(variable, value), anchor, vertex, value, IsStrict: false));
            table.Add(new Edge(!literals.IsAtMost(variable, value - 1), vertex, anchor, -value, IsStrict: false));
        }

        if (!literals.IsSmall(variable))
        {
            Encode(Literal.True, new Gap(variable, ValueProblem.Anchor, problem.Lowest[variable], problem.Highest[variable], IsOutside: false));
        }

        return vertex;
    }
}
