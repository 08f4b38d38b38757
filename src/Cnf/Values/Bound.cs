using DlSmt.Cnf.Clauses;
using DlSmt.Cnf.Simplification;

namespace DlSmt.Cnf.Values;

/// <summary>A fact on one pair of numeric variables that holds beside those of a clause view.</summary>
internal readonly record struct Bound(PairLiteral Literal, Grounds? Grounds);
