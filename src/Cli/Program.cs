using System.CommandLine;
using DlSmt.Cli.Common;
using DlSmt.Cli.Solve;
using DlSmt.Frontend.Files;

namespace DlSmt.Cli;

internal static class Program
{
    /// <summary>The whole program, on the given streams.</summary>
    public static int Run(string[] arguments, Terminal terminal)
    {
        try
        {
            return Dispatch(arguments, terminal);
        }
        catch (OutOfMemoryException)
        {
            return terminal.Fail(ExitCode.OutOfMemory, "(error \"out of memory\")");
        }
        catch (UnwritableOutputException fault)
        {
            return terminal.Fail(fault);
        }
        catch (Exception fault)
        {
            return terminal.Fail(ExitCode.InternalError, $"dlsmt: internal error: {fault.GetType().Name}: {fault.Message}");
        }
    }

    private static int Main(string[] arguments)
    {
        HugePages.Request();
        OutputFile.SurviveSizeLimit();
        return Run(arguments, Terminal.OfProcess());
    }

    private static int Dispatch(string[] arguments, Terminal terminal)
    {
        foreach ((string name, Func<Command> create) in Subcommands.All)
        {
            if (arguments.Length > 0 && arguments[0] == name)
            {
                return Usage.Invoke(new Command("dlsmt") { create() }, arguments, terminal);
            }
        }

        var request = new SolveRequest();
        try
        {
            string[] rest = Z3Arguments.Apply(arguments, request);

            // The usual calls need no option parser.
            if (rest is [] or [[not '-', ..]])
            {
                return SolveCommand.Run(request, rest.Length == 0 ? null : rest[0], terminal);
            }

            return Usage.Invoke(MainOptions.Create(request, terminal), rest, terminal, MainOptions.Epilogue);
        }
        catch (UsageException fault)
        {
            return terminal.Fail(fault.ExitCode, $"dlsmt: {fault.Message}");
        }
    }
}
