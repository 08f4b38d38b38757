using DlSmt.Frontend;

namespace DlSmt.Cli;

/// <summary>Reads a subcommand's input. The native program lacks the runtime's own messages, so failures get ours.</summary>
internal static class InputFile
{
    /// <summary>A null path is standard input.</summary>
    public static T Read<T>(string? path, Func<Stream, T> read)
    {
        try
        {
            using Stream input = SolveCommand.Open(path, new Terminal(Console.OpenStandardInput, TextWriter.Null, TextWriter.Null));
            return read(input);
        }
        catch (UnreadableInputException fault)
        {
            throw new UnreadableInputException($"cannot read {path ?? "-"}: {fault.Message}");
        }
    }
}
