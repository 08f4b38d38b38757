using System.Runtime.Versioning;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace DlSmt.Cli.Common;

/// <summary>The standard streams. Only the real ones let a command touch the process: its signals, its heap limit and its exit.</summary>
internal sealed record Terminal(Func<Stream> OpenInput, TextWriter Output, TextWriter Error, bool OwnsProcess = false)
{
    private const int BrokenPipe = 32;

    public static Terminal OfProcess() => new(
        () => OperatingSystem.IsWindows() ? Console.OpenStandardInput() : OpenDescriptor(0, FileAccess.Read),
        OpenWriter(1, Console.OpenStandardOutput),
        OpenWriter(2, Console.OpenStandardError),
        OwnsProcess: true);

    public static bool IsBrokenPipe(IOException fault) => fault.HResult == BrokenPipe;

    /// <summary>Says why on stderr, if that still works, and gives back the exit status.</summary>
    public int Fail(int exitCode, string message)
    {
        try
        {
            Error.Write(message + "\n");
            Error.Flush();
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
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
    private static StreamWriter OpenWriter(int descriptor, Func<Stream> openConsole)
    {
        Stream stream;
        try
        {
            stream = OperatingSystem.IsWindows() ? openConsole() : OpenPipe(descriptor) ?? openConsole();
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            stream = Stream.Null;
        }

        return new StreamWriter(stream, new UTF8Encoding(false), bufferSize: descriptor == 1 ? 16384 : 1024) { NewLine = "\n", AutoFlush = descriptor == 2 };
    }
}
