using System.Globalization;
using DlSmt.Cli.Common;
using DlSmt.Frontend;

namespace DlSmt.Cli.Solve;

/// <summary>Z3's flags and key=value parameters, whose syntax no option parser shares. Flags take one dash or two.</summary>
internal static class Z3Arguments
{
    public const string Help = """
        Z3's spellings:
          -in          Read standard input.
          -smt2        Accepted; SMT-LIB 2 is the only input language.
          -T:SECONDS   Limit the whole run: print 'timeout' and exit with 0.
          -t:MS        Limit each check: answer 'unknown' and go on.
          -memory:MB   Limit memory: report 'out of memory' and exit with 101.
          -st          Print statistics at the end.
          -model       Print the last model at the end.
          -v:LEVEL     Print progress, unless LEVEL is 0.
          -nw          Print no warnings.
          -version     Print the version.
          KEY=VALUE    Set an option, as in timeout=1000 or smt.random_seed=7.
        """;

    /// <summary>Puts Z3's arguments into the request, and gives back the others.</summary>
    /// <exception cref="UsageException">One has a bad value.</exception>
    public static string[] Apply(string[] arguments, SolveRequest request)
    {
        var rest = new List<string>();
        for (int index = 0; index < arguments.Length; index++)
        {
            string argument = arguments[index];
            if (argument == "--")
            {
                rest.AddRange(arguments[index..]);
                break;
            }

            if (argument.StartsWith("-file:", StringComparison.Ordinal))
            {
                rest.Add(argument["-file:".Length..]);
            }
            else if (!(argument is ['-', _, ..] ? ApplyFlag(argument, request) : ApplyParameter(argument, request)))
            {
                rest.Add(argument == "-help" ? "--help" : argument);
            }
        }

        return [.. rest];
    }

    private static bool ApplyFlag(string argument, SolveRequest request)
    {
        string[] parts = argument[(argument[1] == '-' ? 2 : 1)..].Split(':', 2);
        switch (parts)
        {
            case ["in"]: request.ReadsStandardInput = true; break;
            case ["smt2"]: break;
            case ["version"]: request.PrintsVersion = true; break;
            case ["st"]: request.Options = request.Options with { PrintStatisticsAtEnd = true }; break;
            case ["model"]: request.Options = request.Options with { PrintModelAtEnd = true }; break;
            case ["nw"]: request.Options = request.Options with { SuppressWarnings = true }; break;
            case ["v", ..]: request.AddParameter("verbosity", $"{Number(parts)}"); break;
            case ["t", ..]: request.AddParameter("timeout", $"{Number(parts)}"); break;
            case ["T", ..]: request.RunLimit = Number(parts) is var seconds and > 0 ? TimeSpan.FromSeconds(seconds) : null; break;
            case ["memory", _]: request.FatalMemoryBytes = Number(parts) is var size and > 0 ? (long)size << 20 : null; break;
            default: return false;
        }

        return true;
    }

    // A file may have = in its name, as in n=10.smt2.
    private static bool ApplyParameter(string argument, SolveRequest request)
    {
        if (argument.Split('=', 2) is not [var name, var value] || name.Contains('/', StringComparison.Ordinal)
            || value.Contains(".smt", StringComparison.Ordinal) || File.Exists(argument))
        {
            return false;
        }

        if (ScriptRunner.CheckParameter(name, value) is { } problem)
        {
            throw new UsageException($"bad parameter '{argument}': {problem}", ExitCode.BadParameter);
        }

        request.AddParameter(name, value);
        return true;
    }

    private static uint Number(string[] flag) =>
        flag.Length == 2 && uint.TryParse(flag[1], NumberStyles.None, CultureInfo.InvariantCulture, out uint number)
            ? number
            : throw new UsageException($"-{flag[0]} needs a whole number, as in -{flag[0]}:10");
}
