using System.Text;

namespace DlSmt.Frontend.Syntax;

/// <summary>A position in the input. Lines and columns count from 1, and columns count characters.</summary>
internal readonly record struct Place(long Line, long Column, bool AfterReturn)
{
    public Place After(ReadOnlySpan<byte> text)
    {
        if (text.IsEmpty)
        {
            return this;
        }

        int returns = text.Count((byte)'\r');
        int pairs = (returns == 0 ? 0 : text.Count("\r\n"u8)) + (AfterReturn && text[0] == '\n' ? 1 : 0);
        int lastEnd = text.LastIndexOfAny((byte)'\n', (byte)'\r');
        ReadOnlySpan<byte> tail = text[(lastEnd + 1)..];
        long column = (lastEnd < 0 ? Column : 1) + Encoding.UTF8.GetCharCount(tail) - (tail.StartsWith("\uFEFF"u8) ? 1 : 0);
        return new Place(Line + text.Count((byte)'\n') + returns - pairs, column, text[^1] == '\r');
    }

    public override string ToString() => $"line {Line} column {Column}";
}
