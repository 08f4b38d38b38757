namespace DlSmt.Frontend.Syntax;

/// <summary>A copy of a command's text, for a message that may be needed after the reader has moved on.</summary>
internal sealed class Passage(byte[] text, Place start, LexerTable table)
{
    private const int ExcerptLength = 60;

    /// <summary>The start of an expression, on one line.</summary>
    public static string Excerpt(ReadOnlySpan<byte> expression)
    {
        int length = Math.Min(expression.Length, ExcerptLength);
        while (length < expression.Length && length > 0 && (expression[length] & 0xC0) == 0x80)
        {
            length--;
        }

        string line = string.Join(' ', SourceBuffer.Decode(expression[..length]).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
        return length < expression.Length ? line + " ..." : line;
    }

    public string Excerpt(int offset) => Excerpt(table.FirstExpression(text.AsSpan(offset)));

    public string Locate(int offset) => start.After(text.AsSpan(0, offset)).ToString();
}
