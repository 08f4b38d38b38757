using System.IO.Compression;
using System.Text;

namespace DlSmt.Frontend.Syntax;

/// <summary>Undoes gzip, UTF-16 and UTF-32, going by the first bytes, so that the lexer always sees UTF-8 or a superset of ASCII.</summary>
internal static class InputDecoder
{
    public static Stream Decode(Stream input)
    {
        Stream stream = Peek(input, out byte[] start);
        if (start is [0x1F, 0x8B, ..])
        {
            stream = Peek(new GZipStream(stream, CompressionMode.Decompress), out start);
        }

        // A byte-order mark comes through as that of UTF-8, which the grammar skips.
        Encoding? encoding = start switch
        {
            [0xFF, 0xFE, 0, 0] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF] => new UTF32Encoding(bigEndian: true, byteOrderMark: false),
            [0xFF, 0xFE, ..] or [> 8 and < 127, 0, not 0, 0] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, > 8 and < 127, 0, not 0] => Encoding.BigEndianUnicode,
            _ => null,
        };
        return encoding is null ? stream : Encoding.CreateTranscodingStream(stream, encoding, Encoding.UTF8, leaveOpen: true);
    }

    // No command is shorter than four bytes, so waiting for them never holds up a reply.
    private static ReplayStream Peek(Stream input, out byte[] start)
    {
        start = new byte[4];
        Array.Resize(ref start, input.ReadAtLeast(start, start.Length, throwOnEndOfStream: false));
        return new ReplayStream(start, input);
    }

    /// <summary>The bytes already taken from a stream, and then the rest of it.</summary>
    private sealed class ReplayStream(byte[] taken, Stream rest) : Stream
    {
        private int replayed;

        public override bool CanRead => true;

        public override bool CanSeek => false;

        public override bool CanWrite => false;

        public override long Length => throw new NotSupportedException();

        public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

        public override int Read(byte[] buffer, int offset, int count)
        {
            if (replayed == taken.Length)
            {
                return taken.Length < 4 ? 0 : rest.Read(buffer, offset, count);
            }

            count = Math.Min(count, taken.Length - replayed);
            Array.Copy(taken, replayed, buffer, offset, count);
            replayed += count;
            return count;
        }

        public override void Flush()
        {
        }

        public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

        public override void SetLength(long value) => throw new NotSupportedException();

        public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
    }
}
