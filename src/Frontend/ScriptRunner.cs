using DlSmt.Frontend.Commands;
using DlSmt.Frontend.Syntax;

namespace DlSmt.Frontend;

/// <summary>Runs SMT-LIB scripts, each command as soon as it is complete. Separate runners may work on separate threads.</summary>
/// <param name="options">The settings to start from.</param>
/// <param name="output">The channel that scripts call stdout.</param>
/// <param name="diagnostics">The channel that scripts call stderr.</param>
internal sealed class ScriptRunner(ScriptOptions options, TextWriter output, TextWriter diagnostics)
{
    private readonly Interruption interruption = new();

    /// <summary>Checks a parameter meant for <see cref="ScriptOptions.Parameters"/>, and gives what is wrong with it, or null. One that is only unsupported has no effect.</summary>
    public static string? CheckParameter(string name, string value)
    {
        try
        {
            using var replies = new Replies(TextWriter.Null, TextWriter.Null, allowFiles: false);
            _ = new Settings(new ScriptOptions(), replies).Set(name, value);
            return null;
        }
        catch (ArgumentException fault)
        {
            return fault.Message;
        }
    }

    /// <summary>Makes the running check answer unknown, and the script go on. For any thread; gives false if no check is running.</summary>
    public bool Interrupt() => interruption.Interrupt();

    /// <summary>Runs a script from a fresh state, to its exit or its end. Gives the number of errors reported.</summary>
    /// <exception cref="OperationCanceledException">The token was cancelled. A check that was running has answered unknown.</exception>
    /// <exception cref="UnreadableInputException">The input failed.</exception>
    public int Run(Stream input, CancellationToken cancellation = default)
    {
        interruption.Cancellation = cancellation;
        using var replies = new Replies(output, diagnostics, options.AllowFileOutput);
        var reader = new CommandReader(input);
        var interpreter = new Interpreter(reader, replies, options, interruption);
        bool afterStray = false;
        while (!interpreter.HasExited && !cancellation.IsCancellationRequested && reader.Read())
        {
            replies.HasReplied = false;
            CommandException? error = interpreter.Execute();

            // A run of stray words gets one error, as one bad command would.
            if (error is not null && (error.IsFatal || !(afterStray && reader.IsStray)))
            {
                replies.Error($"{reader.Locate(error.Offset)}: {error.Message}");
            }
            else if (error is null && !replies.HasReplied && interpreter.Context.Settings.PrintSuccess)
            {
                replies.Reply("success");
            }

            afterStray = reader.IsStray;
        }

        cancellation.ThrowIfCancellationRequested();
        Finish(interpreter.Context);
        return replies.ErrorCount;
    }

    private void Finish(ScriptContext context)
    {
        if (context.Settings.PrintsStatistics)
        {
            context.Replies.Reply(StatisticsReport.Format(options.EngineOptions.Statistics));
        }

        if (options.PrintModelAtEnd && context.Result?.Values is { } values)
        {
            new ModelPrinter(context, values).PrintModel();
        }
    }
}
