namespace DlSmt.Frontend.Files;

/// <summary>A stream without a buffer whose failures are worded by <see cref="FileFault"/>, whoever reads or writes it.</summary>
internal sealed class NamedStream(Stream inner, string name) : Stream
{
    public override bool CanRead => inner.CanRead;

    public override bool CanSeek => false;

    public override bool CanWrite => inner.CanWrite;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    /// <exception cref="Syntax.UnreadableInputException">The file cannot be opened.</exception>
    public static NamedStream OpenRead(string path) => FileFault.Reading(path, () => Open(path, FileMode.Open, FileAccess.Read));

    /// <exception cref="UnwritableOutputException">The file cannot be opened.</exception>
    public static NamedStream OpenWrite(string path, FileMode mode) => FileFault.Writing(path, () => Open(path, mode, FileAccess.Write));

    public override int Read(byte[] buffer, int offset, int count)
    {
        try
        {
            return inner.Read(buffer, offset, count);
        }
        catch (Exception fault) when (FileFault.Is(fault))
        {
            throw FileFault.OfStream(name, FileAccess.Read, fault);
        }
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        try
        {
            inner.Write(buffer);
        }
        catch (Exception fault) when (FileFault.Is(fault))
        {
            throw FileFault.OfStream(name, FileAccess.Write, fault);
        }
    }

    public override void Flush()
    {
    }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            inner.Dispose();
        }

        base.Dispose(disposing);
    }

    private static NamedStream Open(string path, FileMode mode, FileAccess access) =>
        new(new FileStream(path, mode, access, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0), path);
}
