using System.CommandLine;
using DlSmt.Frontend;
using DlSmt.Frontend.Syntax;

namespace DlSmt.Cli.Common;

/// <summary>Turns the failures that a user can cause in a subcommand into one line and an exit status. Failed writes are left to <see cref="Program"/>.</summary>
internal static class CommandErrors
{
    public static int Report(ParseResult parsed, Func<int> action)
    {
        try
        {
            return action();
        }
        catch (Exception error) when (StatusOf(error) is { } status)
        {
            parsed.InvocationConfiguration.Error.Write($"dlsmt: {error.Message}\n");
            return status;
        }
    }

    private static int? StatusOf(Exception error) => error switch
    {
        UsageException usage => usage.ExitCode,
        ScriptException => ExitCode.Error,
        UnreadableInputException => ExitCode.UnreadableFile,
        _ => null,
    };
}
