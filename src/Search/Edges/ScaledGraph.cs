using System.Numerics;
using DlSmt.Search.Sat;
using DlSmt.Theory.Collections;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Numbers;

namespace DlSmt.Search.Edges;

/// <summary>An edge after scaling: To - From &lt;= Weight while the guard is true.</summary>
internal readonly record struct Arc<T>(Literal Guard, int From, int To, T Weight);

/// <summary>The edges with whole weights, grouped by guard.</summary>
internal sealed class ScaledGraph<T>
    where T : struct, IBinaryInteger<T>
{
    private readonly Grouped<Arc<T>> byGuard;

    // Literals whose optional edge was left out. Their negation is an atom, and it costs nothing to make a satisfied atom true.
    private readonly bool[] negatesAtom;

    public ScaledGraph(EdgeTable table, Scaling scaling, Trail trail, Effort effort)
    {
        VertexCount = table.VertexCount;
        negatesAtom = new bool[2 * trail.VariableCount];
        var arcs = new GroupBuilder<Arc<T>>(table.BusyCount);
        foreach (ref readonly Edge edge in table.Edges)
        {
            effort.Spend(edge.IsIdle ? 5 : 60);
            if (!scaling.Keeps(edge))
            {
                negatesAtom[edge.Guard.Code] |= edge.IsOptional;
            }
            else
            {
                Rational weight = scaling.WeightOf(edge);
                T whole = weight.TryGetInt64(out long small) ? T.CreateChecked(small) : T.CreateChecked(weight.Numerator);
                arcs.Add(edge.Guard.Code, new Arc<T>(edge.Guard, edge.From, edge.To, whole));
            }
        }

        byGuard = arcs.Build(negatesAtom.Length);
    }

    public int VertexCount { get; }

    public Arc<T>[] Arcs => byGuard.Items;

    public ReadOnlySpan<Arc<T>> ArcsOf(Literal guard) => byGuard[guard.Code];

    public bool Constrains(int variable) => byGuard.StartOf(2 * variable) != byGuard.StartOf((2 * variable) + 2);

    /// <summary>Keeps the literal unless the potential speaks for its negation.</summary>
    public Literal Prefer<TValue>(Literal literal, ReadOnlySpan<TValue> potential)
        where TValue : IBinaryInteger<TValue> =>
        literal.NegatedIf((negatesAtom[literal.Code] || !Satisfies(potential, literal)) && Satisfies(potential, !literal));

    public bool IsAtEase<TValue>(int variable, ReadOnlySpan<TValue> potential)
        where TValue : IBinaryInteger<TValue> =>
        Literal.Of(variable) is var literal && !ArcsOf(literal).IsEmpty && !ArcsOf(!literal).IsEmpty && (Satisfies(potential, literal) || Satisfies(potential, !literal));

    private bool Satisfies<TValue>(ReadOnlySpan<TValue> potential, Literal guard)
        where TValue : IBinaryInteger<TValue>
    {
        foreach (ref readonly Arc<T> arc in ArcsOf(guard))
        {
            if (T.CreateTruncating(potential[arc.To]) - T.CreateTruncating(potential[arc.From]) > arc.Weight)
            {
                return false;
            }
        }

        return true;
    }
}
