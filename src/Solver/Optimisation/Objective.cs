using DlSmt.Solver.Terms;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Numbers;

namespace DlSmt.Solver.Optimisation;

internal abstract record Objective(bool Maximises)
{
    public abstract Term AsTerm(TermBuilder terms);

    /// <summary>The weights to be minimised, negated if it is maximised. Null unless it is soft constraints, or counts formulas with equal weights.</summary>
    public abstract SoftObjective? AsPenalties(TermBuilder terms);
}

/// <summary>Any numeric term, to be minimised or maximised.</summary>
internal sealed record TermObjective(Term Term, bool Maximises) : Objective(Maximises)
{
    public override Term AsTerm(TermBuilder terms) => Term;

    public override SoftObjective? AsPenalties(TermBuilder terms)
    {
        Term flat = terms.Choices.Flatten(Maximises ? -Term : Term);
        Summand[] parts = flat.Parts.ToArray();
        return parts.Length > 0 && Array.TrueForAll(parts, part => part.IsChoice && terms.Choices[part] is { Then.IsConstant: true, Otherwise.IsConstant: true })
            && parts.DistinctBy(part => ((terms.Choices[part].Then.Offset - terms.Choices[part].Otherwise.Offset) * part.Coefficient).Abs()).Count() == 1
            ? new SoftObjective([(Formula.False, flat.Offset), .. parts.SelectMany(part => Penalties(terms.Choices[part], part.Coefficient))])
            : null;
    }

    private static (Formula, Rational)[] Penalties(Choice choice, Rational factor) =>
        [(Formula.False, choice.Then.Offset * factor), (choice.Condition, (choice.Otherwise.Offset - choice.Then.Offset) * factor)];
}

/// <summary>The total weight of the formulas that are false, to be minimised. A weight may have either sign.</summary>
internal sealed record SoftObjective(IReadOnlyList<(Formula Formula, Rational Weight)> Constraints) : Objective(Maximises: false)
{
    public override Term AsTerm(TermBuilder terms) => Constraints.Aggregate(default(Term), (sum, soft) => terms.Add(sum, terms.Ite(soft.Formula, default, Term.Of(soft.Weight))));

    public override SoftObjective AsPenalties(TermBuilder terms) => this;

    public IEnumerable<Variable> Variables(FormulaStore store) => store.Reachable([.. Constraints.Select(soft => soft.Formula)]).SelectMany(store.VariablesOf);
}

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

    public ObjectiveValue Times(Rational factor) => new(Infinity * factor.Sign, Value * factor, Epsilon * factor.Sign);

    public int CompareTo(ObjectiveValue other) => (Infinity, Value, Epsilon).CompareTo((other.Infinity, other.Value, other.Epsilon));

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
