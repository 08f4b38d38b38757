using DlSmt.Theory.Formulas;
using DlSmt.Theory.Numbers;

namespace DlSmt.Search.Costs;

/// <summary>Where the guard holds, the sum is at most the limit, or below it. The coefficients are whole, and those of each sort add up to 0.</summary>
internal sealed record CostLimit((Variable Variable, Rational Coefficient)[] Summands, Rational Limit, bool IsStrict, Formula Guard);
