using DlSmt.Frontend.Syntax;

namespace DlSmt.Cli.Common;

/// <summary>Reads a subcommand's input. The native program lacks the runtime's own messages, so failures get ours.</summary>
internal static class InputFile
{
    /// <summary>A null path is standard input.</summary>
    public static T Read<T>(string? path, Func<Stream, T> read)
    {
        try
        {
            using Stream input = path is null ? Console.OpenStandardInput() : Open(path, () => "");
            return read(input);
        }
        catch (UnreadableInputException fault)
        {
            throw new UnreadableInputException($"cannot read {path ?? "-"}: {fault.Message}");
        }
    }

    /// <param name="suggest">What to add if there is no such file.</param>
    public static Stream Open(string path, Func<string> suggest)
    {
        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new UnreadableInputException(fault switch
            {
                FileNotFoundException or DirectoryNotFoundException or ArgumentException => "no such file." + suggest(),
                UnauthorizedAccessException => Directory.Exists(path) ? "it is a directory" : "permission denied",
                _ => fault.Message,
            });
        }
    }
}
