using System.Runtime.InteropServices;
using DlSmt.Cli.Common;
using DlSmt.Frontend;
using DlSmt.Frontend.Commands;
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
            return Solve(request, input, path is null, terminal);
        }
        catch (UnreadableInputException fault)
        {
            return terminal.Fail(ExitCode.UnreadableFile, $"(error {Replies.Quote($"cannot read {path ?? "standard input"}: {fault.Message}")})");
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
