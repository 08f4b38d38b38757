using DlSmt.Theory.Engines;

namespace DlSmt;

/// <summary>Settings of a solver. None of them changes a verdict.</summary>
public sealed record DlOptions
{
    /// <summary>The limit for each check, after which its answer is Unknown. Null for none.</summary>
    public TimeSpan? Timeout { get; init => field = ValidTimeout(value); }

    /// <summary>The threads that one check may use. With the default of 1, every run gives the same answers.</summary>
    public int Threads
    {
        get;
        init => field = value is >= 1 and <= 1024 ? value : throw new ArgumentOutOfRangeException(nameof(value), "Threads must be from 1 to 1024.");
    } = 1;

    /// <summary>Varies the search, and so perhaps the model and the time.</summary>
    public int Seed { get; init; }

    internal static TimeSpan? ValidTimeout(TimeSpan? value) =>
        value is not { Ticks: < 0 } ? value : throw new ArgumentOutOfRangeException(nameof(value), "A timeout cannot be negative; use null for none.");

    internal EngineOptions ToEngineOptions() => new() { Seed = Seed, Threads = Threads };
}
