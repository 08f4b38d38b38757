using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Parsing;

namespace DlSmt.Cli.Common;

internal sealed class UsageException(string message, int exitCode = ExitCode.BadUsage) : Exception(message)
{
    public int ExitCode { get; } = exitCode;
}

/// <summary>Parses a command line, and gives bad usage a short message, a suggestion and its own exit status.</summary>
internal static class Usage
{
    public static int Invoke(Command root, string[] arguments, Terminal terminal, Func<string>? moreHelp = null)
    {
        root.Options.Add(new HelpOption());
        ParseResult result = root.Parse(arguments, new ParserConfiguration { EnablePosixBundling = false, ResponseFileTokenReplacer = null });
        if (result.Action is not HelpAction && (UnknownOption(result) ?? (result.Errors.Count > 0 ? result.Errors[0].Message : null)) is { } message)
        {
            string command = result.CommandResult.Command == root ? "dlsmt" : $"dlsmt {arguments[0]}";
            return terminal.Fail(ExitCode.BadUsage, $"dlsmt: {message}\nTry '{command} --help'.");
        }

        int status = result.Invoke(new InvocationConfiguration
        {
            Output = terminal.Output,
            Error = terminal.Error,
            EnableDefaultExceptionHandler = false,
            ProcessTerminationTimeout = terminal.OwnsProcess ? TimeSpan.FromSeconds(2) : null,
        });
        if (result.Action is HelpAction && result.CommandResult.Command == root)
        {
            terminal.Output.Write(moreHelp?.Invoke());
        }

        terminal.Output.Flush();
        return status;
    }

    /// <summary>A sentence that names the closest of the known words, or nothing if none is close.</summary>
    public static string Suggestion(string word, IEnumerable<string> known) =>
        known.Select(candidate => (Candidate: candidate, Distance: Distance(word.TrimStart('-'), candidate.TrimStart('-'))))
            .Where(match => match.Distance <= Math.Min(2, word.TrimStart('-').Length / 2))
            .OrderBy(match => match.Distance)
            .Select(match => $" Did you mean '{match.Candidate}'?")
            .FirstOrDefault("");

    // The parser would take a misspelled option for a file name.
    private static string? UnknownOption(ParseResult result)
    {
        IEnumerable<Token> optionValues = result.CommandResult.Children.OfType<OptionResult>().SelectMany(option => option.Tokens);
        string? unknown = result.Tokens.TakeWhile(token => token.Type != TokenType.DoubleDash)
            .Where(token => token.Type == TokenType.Argument && !optionValues.Any(value => ReferenceEquals(value, token)))
            .Select(token => token.Value)
            .FirstOrDefault(value => value is ['-', not (>= '0' and <= '9'), ..]);
        IEnumerable<string> known = result.CommandResult.Command.Options.Select(option => option.Name).Append("--help");
        return unknown is null ? null : $"unknown option '{unknown}'.{Suggestion(unknown.Split('=', ':')[0], known)}";
    }

    private static int Distance(string a, string b)
    {
        int[] row = [.. Enumerable.Range(0, b.Length + 1)];
        foreach (char letter in a)
        {
            int diagonal = row[0]++;
            for (int j = 1; j <= b.Length; j++)
            {
                (diagonal, row[j]) = (row[j], Math.Min(Math.Min(row[j], row[j - 1]) + 1, diagonal + (letter == b[j - 1] ? 0 : 1)));
            }
        }

        return row[^1];
    }
}
