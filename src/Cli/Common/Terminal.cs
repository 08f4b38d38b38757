using System.Runtime.Versioning;
using System.Text;
using DlSmt.Frontend.Files;
using Microsoft.Win32.SafeHandles;

namespace DlSmt.Cli.Common;

/// <summary>The standard streams. Only the real ones let a command touch the process: its signals, its heap limit and its exit.</summary>
internal sealed record Terminal(Func<Stream> OpenInput, TextWriter Output, TextWriter Error, bool OwnsProcess = false)
{
    public const string InputName = "standard input";

    private const string OutputName = "standard output";

    public static Terminal OfProcess() => new(
        OpenProcessInput,
        OpenWriter(1, OutputName, Console.OpenStandardOutput),
        OpenWriter(2, "standard error", Console.OpenStandardError),
        OwnsProcess: true);

    public static Stream OpenProcessInput() =>
        new NamedStream(OperatingSystem.IsWindows() ? Console.OpenStandardInput() : FileFault.Reading(InputName, () => OpenDescriptor(0, FileAccess.Read)), InputName);

    /// <summary>A reader of standard output that has gone away, as <c>head</c> does, wants no complaint.</summary>
    public int Fail(UnwritableOutputException fault) =>
        fault.Name == OutputName && FileFault.IsBrokenPipe(fault) ? ExitCode.Error : Fail(ExitCode.Error, $"dlsmt: {fault.Message}");

    /// <summary>Says why on stderr, if that still works, and gives back the exit status.</summary>
    public int Fail(int exitCode, string message)
    {
        try
        {
            Error.Write(message + "\n");
            Error.Flush();
        }
        catch (UnwritableOutputException)
        {
            // There is nowhere left to report it.
        }

        return exitCode;
    }

    private static FileStream OpenDescriptor(int descriptor, FileAccess access) => new(new SafeFileHandle(descriptor, ownsHandle: false), access, bufferSize: 0);

    [UnsupportedOSPlatform("windows")]
    private static FileStream? OpenPipe(int descriptor)
    {
        FileStream stream = OpenDescriptor(descriptor, FileAccess.Write);

        // This throws if the descriptor is closed, when its number would go to the next file opened.
        _ = File.GetUnixFileMode(stream.SafeFileHandle);
        return stream.CanSeek ? null : stream;
    }

    // Console's streams set up the terminal and hide a broken pipe. They are needed for a file, though,
    // where a FileStream would keep an offset of its own and overwrite what other writers add.
    private static StreamWriter OpenWriter(int descriptor, string name, Func<Stream> openConsole)
    {
        Stream stream;
        try
        {
            stream = OperatingSystem.IsWindows() ? openConsole() : OpenPipe(descriptor) ?? openConsole();
        }
        catch (Exception fault) when (FileFault.Is(fault))
        {
            stream = Stream.Null;
        }

        return new StreamWriter(new NamedStream(stream, name), new UTF8Encoding(false), bufferSize: descriptor == 1 ? 16384 : 1024) { NewLine = "\n", AutoFlush = descriptor == 2 };
    }
}
