namespace DlSmt;

/// <summary>A stretch of time, for <see cref="Expr.NoOverlap"/>. Like an expression, it never changes and belongs to no solver.</summary>
public sealed class DlTask
{
    /// <summary>A task. It constrains nothing by itself.</summary>
    /// <param name="start">A variable plus a constant, or a constant.</param>
    /// <param name="duration">A constant, a choice among constants, or <c>end - start</c> for a variable <c>end</c>.</param>
    /// <param name="isPresent">For an optional task, the condition under which it takes place.</param>
    /// <exception cref="ArgumentOutOfRangeException">The duration is a negative constant.</exception>
    public DlTask(NumExpr start, NumExpr duration, BoolExpr? isPresent = null)
    {
        ArgumentNullException.ThrowIfNull(start);
        ArgumentNullException.ThrowIfNull(duration);
        if (duration is { Kind: ExprKind.Constant, Value.Sign: < 0 })
        {
            throw new ArgumentOutOfRangeException(nameof(duration), $"A duration cannot be negative, as {duration} is.");
        }

        (Start, Duration, End, IsPresent) = (start, duration, start + duration, isPresent ?? true);
    }

    /// <summary>The first moment of the task.</summary>
    public NumExpr Start { get; }

    /// <summary>How long it takes.</summary>
    public NumExpr Duration { get; }

    /// <summary>The start plus the duration: the first moment at which another task may start.</summary>
    public NumExpr End { get; }

    /// <summary>Whether it takes place. True unless the task is optional.</summary>
    public BoolExpr IsPresent { get; }
}
