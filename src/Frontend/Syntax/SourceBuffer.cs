using System.Text;
using System.Text.Unicode;

namespace DlSmt.Frontend.Syntax;

/// <summary>
/// A window on the input that holds at least the current command. Lines and columns are counted only when the window
/// moves or an error asks for them. A zero byte follows the data, and there is room to read a whole word past any token.
/// </summary>
internal sealed class SourceBuffer(Stream input)
{
    private const int ReadSize = 1 << 16;
    private const int Padding = 8;

    private Stream? decoded;
    private bool ended;
    private int countedUpTo;
    private Place counted = new(1, 1, AfterReturn: false);

    public byte[] Bytes { get; private set; } = new byte[ReadSize + Padding];

    public int Length { get; private set; }

    /// <summary>Where the current command starts. Offsets are counted from here, and so survive a move.</summary>
    public int Origin { get; set; }

    /// <summary>UTF-8 if it is valid as that, and otherwise Latin-1; with every line end as a line feed.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes) =>
        (Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1).GetString(bytes).Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');

    /// <summary>Waits for more input, and gives false at its end. Either way the bytes may move, and Origin with them.</summary>
    /// <exception cref="UnreadableInputException">The stream failed.</exception>
    public bool Fill()
    {
        if (ended)
        {
            return false;
        }

        if (Bytes.Length - Padding - Length < ReadSize / 4)
        {
            MakeRoom();
        }

        try
        {
            decoded ??= InputDecoder.Decode(input);
            int count = decoded.Read(Bytes, Length, Math.Min(4 * ReadSize, Bytes.Length - Padding - Length));
            Length += count;
            Bytes[Length] = 0;
            ended = count == 0;
            return !ended;
        }
        catch (Exception fault) when (fault is IOException or InvalidDataException or UnauthorizedAccessException)
        {
            throw new UnreadableInputException(fault switch
            {
                InvalidDataException => "the gzip data is damaged or cut short",
                UnauthorizedAccessException => "it is not open for reading",
                _ => fault.Message,
            });
        }
    }

    /// <summary>Where the current command starts.</summary>
    public Place PlaceOfOrigin()
    {
        counted = counted.After(Bytes.AsSpan(countedUpTo..Origin));
        countedUpTo = Origin;
        return counted;
    }

    private void MakeRoom()
    {
        PlaceOfOrigin();
        int kept = Length - Origin;
        byte[] target = kept <= Bytes.Length / 2 ? Bytes
            : Bytes.Length < Array.MaxLength ? GC.AllocateUninitializedArray<byte>((int)Math.Min(Array.MaxLength, 4L * Bytes.Length))
            : throw new UnreadableInputException("a command passes the limit of 2 GB");
        Bytes.AsSpan(Origin, kept).CopyTo(target);
        (Bytes, Length, Origin, countedUpTo) = (target, kept, 0, 0);
    }
}

/// <summary>The input stream failed, so the script cannot go on.</summary>
internal sealed class UnreadableInputException(string message) : Exception(message);
