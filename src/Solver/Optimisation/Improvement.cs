using DlSmt.Theory.Models;

namespace DlSmt.Solver.Optimisation;

/// <summary>The state of an optimisation that has just found a better solution, proved a better bound, or both. Valid only while it is reported.</summary>
/// <param name="Best">Satisfies the assertions and the assumptions.</param>
/// <param name="Bounds">One for each objective, in order.</param>
internal readonly record struct Improvement(Model Best, IReadOnlyList<ObjectiveBounds> Bounds, bool IsSolution, bool IsBound);
