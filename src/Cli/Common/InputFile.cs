using DlSmt.Frontend.Files;
using DlSmt.Frontend.Syntax;

namespace DlSmt.Cli.Common;

/// <summary>How the program reads. A failure is an <see cref="UnreadableInputException"/> that names the path and the cause.</summary>
internal static class InputFile
{
    /// <summary>A null path is standard input.</summary>
    public static T Read<T>(string? path, Func<Stream, T> read) => Naming(path ?? Terminal.InputName, () =>
    {
        using Stream input = path is null ? Terminal.OpenProcessInput() : NamedStream.OpenRead(path);
        return read(input);
    });

    public static void Read(string? path, Action<Stream> read) => Read(path, input =>
    {
        read(input);
        return true;
    });

    /// <summary>The files of one folder, without those of the folders in it.</summary>
    public static string[] Files(string folder) => Naming(folder, () => FileFault.Reading(folder, () => Directory.GetFiles(folder)));

    public static string[] Folders(string folder) => Naming(folder, () => FileFault.Reading(folder, () => Directory.GetDirectories(folder)));

    /// <param name="path">The file.</param>
    /// <param name="suggest">What to add if there is no such file.</param>
    /// <exception cref="UnreadableInputException">With the cause alone, here and from the stream, for a caller that has its own layout.</exception>
    public static Stream Open(string path, Func<string> suggest)
    {
        try
        {
            return NamedStream.OpenRead(path);
        }
        catch (UnreadableInputException fault) when (fault.Message == FileFault.NoSuchFile)
        {
            throw new UnreadableInputException(fault.Message + suggest());
        }
    }

    private static T Naming<T>(string name, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (UnreadableInputException fault)
        {
            throw new UnreadableInputException($"cannot read {name}: {fault.Message}");
        }
    }
}
