using DlSmt.Theory.Numbers;

namespace DlSmt.Theory.Formulas;

/// <summary>A numeric variable plus a constant.</summary>
internal readonly record struct Point(Variable Variable, Rational Offset);
