using DlSmt.Frontend.Commands;

namespace DlSmt.Cli.Solve;

/// <summary>What the command line asks of a run.</summary>
internal sealed class SolveRequest
{
    public ScriptOptions Options { get; set; } = new() { AllowFileOutput = true };

    /// <summary>Z3's -in, which rules out a file.</summary>
    public bool ReadsStandardInput { get; set; }

    /// <summary>Z3's -T: a limit on the whole run.</summary>
    public TimeSpan? RunLimit { get; set; }

    /// <summary>Z3's -memory: running out ends the run, where with --memory it ends only the check.</summary>
    public long? FatalMemoryBytes { get; set; }

    public string? GanttFile { get; set; }

    public string? ProofFile { get; set; }

    public bool PrintsVersion { get; set; }

    public void AddParameter(string name, string value) => Options = Options with { Parameters = [.. Options.Parameters, (name, value)] };
}
