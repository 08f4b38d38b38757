using DlSmt.Solver.Terms;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Numbers;

namespace DlSmt.Solver.Optimisation;

/// <summary>An objective as Factor times a sum to be minimised, plus Offset.</summary>
/// <param name="Summands">Whole, without a common divisor, and with the zero variables, so that those of each sort add up to 0.</param>
/// <param name="IsWhole">Whether the sum is always an integer.</param>
internal sealed record Cost((Variable Variable, Rational Coefficient)[] Summands, Rational Factor, Rational Offset, bool IsWhole)
{
    /// <summary>The term must have no choices.</summary>
    public static Cost Of(FormulaStore store, in Term term, bool maximises)
    {
        Summand[] parts = term.Parts.ToArray();
        Rational unit = Rational.CommonUnit(parts.Select(part => part.Coefficient));
        Rational factor = (unit.IsZero ? 1 : unit) * (maximises ? -1 : 1);
        (Variable Variable, Rational Coefficient)[] summands = Array.ConvertAll(parts, part => (new Variable(part.Key), part.Coefficient / factor));
        IEnumerable<(Variable, Rational Coefficient)> zeros = summands.GroupBy(summand => store.SortOf(summand.Variable))
            .Select(sort => (Variable.ZeroOf(sort.Key), -sort.Aggregate(Rational.Zero, (sum, summand) => sum + summand.Coefficient)));
        return new Cost([.. summands, .. zeros.Where(zero => !zero.Coefficient.IsZero)], factor, term.Offset, summands.All(summand => store.SortOf(summand.Variable) == Sort.Int));
    }

    /// <summary>Null unless the sum is Left - Right.</summary>
    public (Variable Left, Variable Right)? Difference => Summands is [var first, var second]
        ? first.Coefficient.Sign > 0 ? (first.Variable, second.Variable) : (second.Variable, first.Variable)
        : null;

    /// <summary>The bounds of the objective, given those of the sum.</summary>
    public ObjectiveBounds Scale(ObjectiveBounds sum) => Factor.Sign > 0
        ? new(sum.Lower.Times(Factor).Plus(Offset), sum.Upper.Times(Factor).Plus(Offset))
        : new(sum.Upper.Times(Factor).Plus(Offset), sum.Lower.Times(Factor).Plus(Offset));
}
