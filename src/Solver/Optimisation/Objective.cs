using DlSmt.Solver.Terms;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Numbers;

namespace DlSmt.Solver.Optimisation;

internal abstract record Objective;

/// <summary>Left - Right + Offset, to be minimised or maximised. Either variable may be the zero of its sort.</summary>
internal sealed record DifferenceObjective(Variable Left, Variable Right, Rational Offset, bool Maximises) : Objective
{
    /// <summary>Null unless the term is a variable or a difference, perhaps plus a constant.</summary>
    public static DifferenceObjective? Of(TermBuilder terms, in Term term, bool maximises) =>
        terms.TryFlatten(term) is { IsPlain: true } plain && plain.AsDifference(terms.Store) is var (left, right, _) ? new(left, right, plain.Offset, maximises) : null;
}

/// <summary>The total weight of the formulas that are false, to be minimised. A weight may have either sign.</summary>
internal sealed record SoftObjective(IReadOnlyList<(Formula Formula, Rational Weight)> Constraints) : Objective;

/// <summary>A rational, one that is approached but not reached, or an infinity.</summary>
/// <param name="Infinity">-1 or 1 for an infinity, when the other parts are 0.</param>
/// <param name="Value">The finite part.</param>
/// <param name="Epsilon">1 for just above the value, -1 for just below it.</param>
internal readonly record struct ObjectiveValue(int Infinity, Rational Value, int Epsilon)
{
    public static ObjectiveValue MinusInfinity => new(-1, Rational.Zero, 0);

    public static ObjectiveValue PlusInfinity => new(1, Rational.Zero, 0);

    /// <summary>Whether some number has exactly this value.</summary>
    public bool IsAttainable => Infinity == 0 && Epsilon == 0;

    public static ObjectiveValue operator -(ObjectiveValue value) => new(-value.Infinity, -value.Value, -value.Epsilon);

    public static ObjectiveValue Of(Rational value) => new(0, value, 0);

    public ObjectiveValue Plus(Rational offset) => Infinity == 0 ? this with { Value = Value + offset } : this;

    public override string ToString() =>
        Infinity != 0 ? (Infinity < 0 ? "-oo" : "oo") : Epsilon == 0 ? Value.ToString() : $"{Value} {(Epsilon < 0 ? '-' : '+')} epsilon";
}

/// <summary>The optimum is proved to lie between these, ends included.</summary>
internal readonly record struct ObjectiveBounds(ObjectiveValue Lower, ObjectiveValue Upper)
{
    public static ObjectiveBounds Unknown => new(ObjectiveValue.MinusInfinity, ObjectiveValue.PlusInfinity);

    public bool IsExact => Lower == Upper;
}

/// <param name="Outcome">Sat only when every objective is exact. An Unknown carries the best model found, if there is one.</param>
/// <param name="Bounds">One for each objective, in order.</param>
internal sealed record Optimum(Outcome Outcome, IReadOnlyList<ObjectiveBounds> Bounds);
