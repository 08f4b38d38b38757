using DlSmt.Theory.Formulas;

namespace DlSmt.Cnf.Simplification;

/// <summary>A formula that the assertions imply, together with the assumptions in its grounds.</summary>
internal readonly record struct Fact(Formula Formula, Grounds? Grounds = null);
