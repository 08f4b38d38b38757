using System.Runtime.InteropServices;
using DlSmt.Cli.Common;
using DlSmt.Frontend;
using DlSmt.Frontend.Commands;
using DlSmt.Frontend.Files;
using DlSmt.Frontend.Syntax;

namespace DlSmt.Cli.Solve;

/// <summary>Runs a script from a file or from standard input.</summary>
internal static class SolveCommand
{
    public static int Run(SolveRequest request, string? path, Terminal terminal)
    {
        if (request.PrintsVersion)
        {
            terminal.Output.Write($"DlSmt version {Product.Version} - {8 * IntPtr.Size} bit\n");
            terminal.Output.Flush();
            return ExitCode.Success;
        }

        path = path == "-" ? null : path;
        if (path is not null && request.ReadsStandardInput)
        {
            throw new UsageException("give either -in or a file, not both");
        }

        try
        {
            using Stream input = path is null ? terminal.OpenInput() : InputFile.Open(path, () => Usage.Suggestion(path, Subcommands.All.Select(subcommand => subcommand.Name)));
            using StreamWriter? proofs = request.ProofFile is { } proofPath ? CreateProofFile(proofPath, path) : null;
            request.Options = request.Options with { ProofOutput = proofs };
            return request.GanttFile is { } picture ? SolveAndDraw(request, input, path is null, terminal, picture) : Solve(request, input, path is null, terminal);
        }
        catch (UnreadableInputException fault)
        {
            return terminal.Fail(ExitCode.UnreadableFile, $"(error {Replies.Quote($"cannot read {path ?? Terminal.InputName}: {fault.Message}")})");
        }
    }

    // "dlsmt --proof problem.smt2" is an easy slip, and must not empty the problem.
    private static StreamWriter CreateProofFile(string path, string? script) =>
        File.Exists(path) && (script is null ? path.EndsWith(".smt2", StringComparison.Ordinal) || path.EndsWith(".smt2.gz", StringComparison.Ordinal) : Path.GetFullPath(path) == Path.GetFullPath(script))
            ? throw new UsageException($"--proof would overwrite the script {path}; give a file for the proof, and then the script")
            : OutputFile.CreateText(path);

    // The file is written after each model, so that it is there however the run ends.
    private static int SolveAndDraw(SolveRequest request, Stream input, bool interactive, Terminal terminal, string picture)
    {
        var chart = new GanttChart();
        UnwritableOutputException? fault = TryWrite(picture, chart);
        request.Options = request.Options with
        {
            OnSchedule = rows =>
            {
                chart.Rows = rows;
                fault = TryWrite(picture, chart);
            },
        };
        int status = fault is null ? Solve(request, input, interactive, terminal) : ExitCode.Error;
        return fault is not null ? terminal.Fail(fault)
            : chart.Excuse is { } excuse ? terminal.Fail(status, $"; nothing to draw in {picture}: {excuse}")
            : status;
    }

    // A picture that fails must not cost the verdict that it shows.
    private static UnwritableOutputException? TryWrite(string picture, GanttChart chart)
    {
        try
        {
            using StreamWriter output = OutputFile.CreateText(picture);
            output.Write(chart.Draw());
            return null;
        }
        catch (UnwritableOutputException fault)
        {
            return fault;
        }
    }

    private static int Solve(SolveRequest request, Stream input, bool interactive, Terminal terminal)
    {
        ScriptOptions options = request.Options;
        if (terminal.OwnsProcess && (request.FatalMemoryBytes ?? options.MemoryBytes) is { } bytes)
        {
            HeapLimit.Set(bytes);
        }

        if (request.FatalMemoryBytes is not null)
        {
            options = options with { MemoryBytes = request.FatalMemoryBytes, ThrowWhenOutOfMemory = true };
        }

        using RunLimit? limit = request.RunLimit is { } time ? new RunLimit(time, terminal) : null;
        var runner = new ScriptRunner(options, limit?.Output ?? terminal.Output, terminal.Error);

        // Ctrl-C ends the running check; between checks it ends the program as usual.
        using PosixSignalRegistration? interrupt = interactive && terminal.OwnsProcess
            ? PosixSignalRegistration.Create(PosixSignal.SIGINT, signal => signal.Cancel = runner.Interrupt())
            : null;
        if (interactive && terminal.OwnsProcess && !request.ReadsStandardInput && !Console.IsInputRedirected)
        {
            terminal.Error.Write($"; DlSmt {Product.Version} is waiting for SMT-LIB commands. End with (exit) or Ctrl-D; dlsmt --help lists the options.\n");
        }

        try
        {
            return runner.Run(input, limit?.Token ?? default) == 0 ? ExitCode.Success : ExitCode.Error;
        }
        catch (OperationCanceledException) when (limit is not null)
        {
            return ExitCode.Success;
        }
    }
}
