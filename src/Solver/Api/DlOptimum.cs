using DlSmt.Solver.Optimisation;

namespace DlSmt;

/// <summary>The interval in which the optimum of one objective is proved to lie. After Sat, it is the optimum itself.</summary>
public sealed class DlOptimum
{
    private readonly ObjectiveBounds bounds;

    internal DlOptimum(ObjectiveBounds bounds) => this.bounds = bounds;

    /// <summary>The optimum is at least this. Null if no such number is known or, after Sat, if the objective is unbounded.</summary>
    public ExactNumber? Lower => Finite(bounds.Lower);

    /// <summary>The optimum is at most this. Null if no such number is known or, after Sat, if the objective is unbounded.</summary>
    public ExactNumber? Upper => Finite(bounds.Upper);

    /// <summary>Whether the optimum is known and some model has it. The least x with x &gt; 1 over Real is approached but not attained.</summary>
    public bool IsAttained => bounds.IsExact && bounds.Lower.IsAttainable;

    /// <summary>Such as <c>55</c>, <c>1 + epsilon</c>, <c>-oo</c> or <c>[50, 61]</c>.</summary>
    public override string ToString() => bounds.IsExact ? bounds.Lower.ToString() : $"[{bounds.Lower}, {bounds.Upper}]";

    private static ExactNumber? Finite(ObjectiveValue value) => value.Infinity == 0 ? new ExactNumber(value.Value) : (ExactNumber?)null;
}
