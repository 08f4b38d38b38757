using DlSmt.Solver.Sessions;
using DlSmt.Theory.Engines;

namespace DlSmt.Frontend.Commands;

/// <summary>How a script starts out. It may change some of this with set-option; reset changes it back.</summary>
internal sealed record ScriptOptions
{
    public EngineKind Engine { get; init; }

    public EngineOptions EngineOptions { get; init; } = new();

    /// <summary>For each check.</summary>
    public TimeSpan? Timeout { get; init; }

    /// <summary>A check that needs more gives unknown.</summary>
    public long? MemoryBytes { get; init; }

    /// <summary>Whether a check that runs out of memory ends the script with an <see cref="OutOfMemoryException"/> instead.</summary>
    public bool ThrowWhenOutOfMemory { get; init; }

    /// <summary>Whether the script may point an output channel at a file.</summary>
    public bool AllowFileOutput { get; init; }

    /// <summary>Options to set first, by their names in set-option without the colon.</summary>
    public IReadOnlyList<(string Name, string Value)> Parameters { get; init; } = [];

    /// <summary>Whether to leave out the comments that explain an answer of unsupported.</summary>
    public bool SuppressWarnings { get; init; }

    /// <summary>Whether to print the last model, if it is still available, when the script ends.</summary>
    public bool PrintModelAtEnd { get; init; }

    /// <summary>Receives each model as a schedule: for each machine, its tasks with their names.</summary>
    public Action<List<List<(string Name, Booking Booking)>>>? OnSchedule { get; init; }

    /// <summary>Turns proofs on, and receives the verdict of each check with the proof of each unsat.</summary>
    public TextWriter? ProofOutput { get; init; }

    public bool PrintStatisticsAtEnd { get; init; }
}
