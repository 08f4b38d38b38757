using DlSmt.Theory.Numbers;

namespace DlSmt;

/// <summary>One call of Minimize, Maximize or AssertSoft, as it was written.</summary>
/// <param name="Subject">A term to optimise, or a formula to wish for.</param>
internal sealed record Aim(Expr Subject, bool Maximises = false, Rational Weight = default, string Group = "");
