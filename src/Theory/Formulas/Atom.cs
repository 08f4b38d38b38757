namespace DlSmt.Theory;

/// <summary>Compares Left - Right with Constant. The variables differ and share a sort; over Int the constant is whole.</summary>
internal readonly record struct Atom(Variable Left, Variable Right, Rational Constant);
