using DlSmt.Theory.Numbers;

namespace DlSmt.Theory.Formulas;

/// <summary>Compares Left - Right with Constant. The variables differ and share a sort; over Int the constant is whole.</summary>
internal readonly record struct Atom(Variable Left, Variable Right, Rational Constant);
