using System.Runtime.InteropServices;
using DlSmt.Frontend;

namespace DlSmt.Cli;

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
            using Stream input = Open(path, terminal);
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

    public static Stream Open(string? path, Terminal terminal)
    {
        try
        {
            return path is null ? terminal.OpenInput() : new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new UnreadableInputException(fault switch
            {
                FileNotFoundException or DirectoryNotFoundException or ArgumentException =>
                    "no such file." + Usage.Suggestion(path ?? "", Program.Subcommands.Select(subcommand => subcommand.Name)),
                UnauthorizedAccessException => Directory.Exists(path) ? "it is a directory" : "permission denied",
                _ => fault.Message,
            });
        }
    }
}
