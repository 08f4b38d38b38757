using System.Runtime.InteropServices;
using DlSmt.Frontend.Syntax;

namespace DlSmt.Frontend.Files;

/// <summary>A file or a standard stream could not be written. The message names it and the cause.</summary>
internal sealed class UnwritableOutputException(string name, string cause, Exception? fault = null) : IOException($"cannot write {name}: {cause}", fault)
{
    public string Name { get; } = name;

    public string Cause { get; } = cause;
}

/// <summary>Words the failures of the file system. The runtime's own messages will not do: the native program has only their keys.</summary>
internal static class FileFault
{
    public const string NoSuchFile = "no such file.";

    private const int BadDescriptor = 9;
    private const int WouldBlock = 11;
    private const int AlreadyExists = 17;
    private const int BrokenPipe = 32;

    /// <summary>The runtime reports a bad name, and a file that grows too large, as bad arguments.</summary>
    public static bool Is(Exception fault) => fault is IOException or UnauthorizedAccessException or ArgumentException;

    public static bool IsBrokenPipe(Exception fault) => fault.GetBaseException().HResult == BrokenPipe;

    /// <summary>Runs something that opens or lists the path.</summary>
    /// <exception cref="UnreadableInputException">It failed. The message is the cause alone, as from a script's reader.</exception>
    public static T Reading<T>(string path, Func<T> open) => Opening(path, FileAccess.Read, open);

    /// <summary>Runs something that opens or makes the path.</summary>
    /// <exception cref="UnwritableOutputException">It failed.</exception>
    public static T Writing<T>(string path, Func<T> open) => Opening(path, FileAccess.Write, open);

    /// <summary>What to throw for a failure of a stream that is already open.</summary>
    public static Exception OfStream(string name, FileAccess access, Exception fault) => Worded(name, access, Cause(fault, access), fault);

    public static string Cause(Exception fault, FileAccess access) => fault switch
    {
        ArgumentOutOfRangeException => "the limit on the size of a file is reached",
        ArgumentException => "the name is not valid",
        PathTooLongException => "the name is too long",
        FileNotFoundException or DirectoryNotFoundException => NoSuchFile,
        UnauthorizedAccessException { InnerException.HResult: BadDescriptor } => $"it is not open for {(access == FileAccess.Read ? "reading" : "writing")}",
        UnauthorizedAccessException => "permission denied",

        // The system's number is kept as it is on Unix, and in the low half on Windows.
        _ when (fault.HResult > 0 || fault.HResult >>> 16 == 0x8007) && Marshal.GetPInvokeErrorMessage(fault.HResult & 0xFFFF) is [var first, .. var rest] =>
            char.ToLowerInvariant(first) + rest,
        _ => fault.Message,
    };

    private static T Opening<T>(string path, FileAccess access, Func<T> open)
    {
        try
        {
            return open();
        }
        catch (Exception fault) when (Is(fault))
        {
            throw Worded(path == "" ? "''" : path, access, fault switch
            {
                _ when path == "" => "the name is empty",
                FileNotFoundException or DirectoryNotFoundException or { HResult: AlreadyExists } => Obstacle(path, access),
                UnauthorizedAccessException when OpensAsFolder(path) => "it is a directory",
                { HResult: WouldBlock } => "another program has locked it",
                _ => Cause(fault, access),
            }, fault);
        }

        // A folder that could not be listed is no mistake for a file.
        static bool OpensAsFolder(string path) => typeof(T).IsAssignableTo(typeof(Stream)) && Directory.Exists(path);
    }

    private static Exception Worded(string name, FileAccess access, string cause, Exception fault) =>
        access == FileAccess.Read ? new UnreadableInputException(cause) : new UnwritableOutputException(name, cause, fault);

    /// <summary>Why a path leads nowhere: the last part of it that exists tells.</summary>
    private static string Obstacle(string path, FileAccess access)
    {
        (string? present, string missing) = (Path.TrimEndingDirectorySeparator(path), path);
        while (!string.IsNullOrEmpty(present) && !Path.Exists(present))
        {
            (missing, present) = (present, Path.GetDirectoryName(present));
        }

        if (File.Exists(present))
        {
            bool isBroken = new FileInfo(present).ResolveLinkTarget(returnFinalTarget: true) is { Exists: false };
            return $"{(present == path ? "it" : present)} is {(isBroken ? "a broken link" : "not a folder")}";
        }

        return access == FileAccess.Read ? NoSuchFile : missing == path ? "no file can be made there" : $"the folder {missing} does not exist";
    }
}
