using DlSmt.Theory.Formulas;

namespace DlSmt.Solver.Terms;

/// <summary>Where the formula holds, a summand is worth at least the weight.</summary>
internal readonly record struct Step(Formula Reached, long Weight);

/// <summary>The summands add up to at most the limit. Each is worth its heaviest step that is reached, or else 0; steps come lightest first.</summary>
internal sealed record Count(Step[][] Summands, long Limit);
