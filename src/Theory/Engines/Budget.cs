using System.Diagnostics;

namespace DlSmt.Theory.Engines;

internal enum StopReason : byte
{
    None,
    Timeout,
    Memory,
    Cancelled,

    /// <summary>A slice of work was used up. Such slices are counted in steps, never in time, so runs repeat exactly.</summary>
    Effort,

    /// <summary>Every model that is left needs a term outside the language.</summary>
    Outside,
}

internal sealed class BudgetExhaustedException(StopReason reason) : Exception($"stopped: {reason}")
{
    public StopReason Reason { get; } = reason;
}

/// <summary>The time, memory and cancellation that bound one check. One thread uses it; others take a <see cref="Fork"/>.</summary>
internal sealed class Budget
{
    private const long StepsBetweenPolls = 4096;

    private readonly long deadline;
    private readonly long memoryBytes;
    private readonly CancellationToken cancellation;
    private readonly Budget? parent;
    private long stepsUntilPoll = StepsBetweenPolls;

    public Budget(TimeSpan? time = null, long? memoryBytes = null, CancellationToken cancellation = default)
    {
        deadline = time is { TotalDays: < 10_000 } limit
            ? Stopwatch.GetTimestamp() + (long)(limit.TotalSeconds * Stopwatch.Frequency)
            : long.MaxValue;
        this.memoryBytes = memoryBytes ?? long.MaxValue;
        this.cancellation = cancellation;
    }

    private Budget(Budget parent, TimeSpan? time, CancellationToken cancellation)
        : this(time, null, cancellation) => this.parent = parent;

    public static Budget Endless => new();

    /// <summary>A budget that ends with this one, or sooner by its own time or token.</summary>
    public Budget Fork(TimeSpan? time = null, CancellationToken cancellation = default) => new(this, time, cancellation);

    /// <summary>Why work must stop, or None. Reads the clock, so inner loops use <see cref="Spend"/>.</summary>
    public StopReason Poll() =>
        parent?.Poll() is { } inherited and not StopReason.None ? inherited
        : cancellation.IsCancellationRequested ? StopReason.Cancelled
        : deadline != long.MaxValue && Stopwatch.GetTimestamp() >= deadline ? StopReason.Timeout
        : Fits(0) ? StopReason.None : StopReason.Memory;

    /// <exception cref="BudgetExhaustedException">The budget is used up.</exception>
    public void ThrowIfExhausted()
    {
        if (Poll() is var reason and not StopReason.None)
        {
            throw new BudgetExhaustedException(reason);
        }
    }

    /// <summary>Counts small steps of work, and polls every few thousand of them.</summary>
    /// <exception cref="BudgetExhaustedException">The budget is used up.</exception>
    public void Spend(long steps = 1)
    {
        if ((stepsUntilPoll -= steps) < 0)
        {
            stepsUntilPoll = StepsBetweenPolls;
            ThrowIfExhausted();
        }
    }

    /// <summary>Whether this many more bytes would stay within the memory limit.</summary>
    public bool Fits(long bytes) =>
        parent?.Fits(bytes) ?? (memoryBytes == long.MaxValue
            || GC.GetTotalMemory(forceFullCollection: false) + bytes <= memoryBytes
            || GC.GetTotalMemory(forceFullCollection: true) + bytes <= memoryBytes);
}
