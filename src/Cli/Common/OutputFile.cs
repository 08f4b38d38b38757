using System.Runtime.InteropServices;
using DlSmt.Frontend.Files;

namespace DlSmt.Cli.Common;

/// <summary>
/// How the program writes. A failure, at opening or at any later write, is an <see cref="UnwritableOutputException"/> that names the path
/// and the cause. Callers need not catch it: the program prints it and exits with 1.
/// </summary>
internal static partial class OutputFile
{
    private const int FileSizeSignal = 25;
    private const nint Ignore = 1;

    /// <summary>Makes or empties the file. The stream has no buffer.</summary>
    public static Stream Create(string path) => NamedStream.OpenWrite(path, FileMode.Create);

    /// <summary>Makes or empties the file, for UTF-8 with line feeds.</summary>
    public static StreamWriter CreateText(string path) => new(Create(path), bufferSize: 1 << 14) { NewLine = "\n" };

    /// <summary>Finds out that the file can be written later, and leaves what it holds. Keeping it open keeps the reader of a named pipe waiting.</summary>
    public static IDisposable Reserve(string path) => NamedStream.OpenWrite(path, FileMode.OpenOrCreate);

    public static void CreateFolder(string path) => FileFault.Writing(path, () => Directory.CreateDirectory(path));

    public static DirectoryInfo CreateTemporaryFolder(string prefix)
    {
        string pattern = Path.Combine(Path.GetTempPath(), $"{prefix}XXXXXX");
        try
        {
            return FileFault.Writing(pattern, () => Directory.CreateTempSubdirectory(prefix));
        }
        catch (UnwritableOutputException fault)
        {
            throw new UnwritableOutputException(fault.Name, $"{fault.Cause}; set TMPDIR to a folder for temporary files", fault);
        }
    }

    /// <summary>Makes a write beyond <c>ulimit -f</c> fail like any other, where a signal would end the process without a word.</summary>
    public static void SurviveSizeLimit()
    {
        if (OperatingSystem.IsLinux() || OperatingSystem.IsMacOS())
        {
            _ = SetSignalHandler(FileSizeSignal, Ignore);
        }
    }

    [LibraryImport("libc", EntryPoint = "signal")]
    private static partial nint SetSignalHandler(int signal, nint handler);
}
