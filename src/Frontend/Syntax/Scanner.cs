using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace DlSmt.Frontend.Syntax;

/// <summary>Runs the lexer's table over the input. A token is a type and a range of bytes, and is read only when the parser asks for it.</summary>
internal sealed class Scanner(SourceBuffer source)
{
    private const int None = 0;

    private readonly LexerTable table = new();
    private int upcoming = None;
    private int start;
    private int end;

    /// <summary>While set, the bytes before each token are let go.</summary>
    public bool BetweenCommands { get; set; }

    /// <summary>The type of the latest token.</summary>
    public int Type { get; private set; }

    /// <summary>Where the latest token starts in the command.</summary>
    public int Offset => start - source.Origin;

    public ReadOnlySpan<byte> Text
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(source.Bytes, start, end - start);
    }

    /// <summary>Bytes of the current command.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<byte> TextAt(int offset, int length) => new(source.Bytes, source.Origin + offset, length);

    /// <summary>The type of the next token. Named as in ANTLR's token stream, for the generated parser; it looks only one ahead.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int LA(int _) => upcoming != None ? upcoming : upcoming = Type = Next();

    public void Consume() => upcoming = None;

    /// <summary>The source of the s-expression at an offset in the current command.</summary>
    public ReadOnlySpan<byte> ExpressionAt(int offset)
    {
        ReadOnlySpan<byte> text = source.Bytes.AsSpan((source.Origin + offset)..end);
        int length = 0, depth = 0;
        do
        {
            (int step, int type) = table.Scan(text[length..]);
            length += step;
            depth += type == SmtLibLexer.Open ? 1 : type == SmtLibLexer.Close ? -1 : 0;
        }
        while (depth > 0 && length < text.Length);
        return text[..length];
    }

    // Unchecked reads are safe: the zero after the data has no transition, and states are rows of the table.
    private int Next()
    {
        ref ushort transitions = ref MemoryMarshal.GetArrayDataReference(table.Transitions);
        while (true)
        {
            ref byte bytes = ref MemoryMarshal.GetArrayDataReference(source.Bytes);
            nint position = end;

            // Most tokens follow one blank or none; stepping over it without a branch saves a turn of the loop.
            position += Unsafe.Add(ref bytes, position) == ' ' ? 1 : 0;
            start = (int)position;
            nint state = LexerTable.Start, next;
            while ((next = Unsafe.Add(ref transitions, state + Unsafe.Add(ref bytes, position))) > LexerTable.Stop)
            {
                state = next;
                position++;
            }

            end = (int)position;
            if (BetweenCommands)
            {
                source.Origin = start;
            }

            if (next == LexerTable.Unknown && (state = Finish((int)state)) == LexerTable.Start)
            {
                return SmtLibParser.Eof;
            }

            int type = table.TokenTypes[state >> 8];
            if (type is not (SmtLibLexer.Space or SmtLibLexer.Comment))
            {
                return type;
            }
        }
    }

    /// <summary>Completes a token that meets a new transition or the end of the buffer.</summary>
    private int Finish(int state)
    {
        // Nothing continues a closing parenthesis, and waiting for the byte after it would hold up the command.
        while (end < source.Length || (table.TokenTypes[state >> 8] != SmtLibLexer.Close && Fill()))
        {
            int next = table.Step(state, source.Bytes[end]);
            if (next == LexerTable.Stop)
            {
                break;
            }

            state = next;
            end++;
        }

        return state;
    }

    private bool Fill()
    {
        int origin = source.Origin;
        bool more = source.Fill();
        start -= origin - source.Origin;
        end -= origin - source.Origin;
        return more;
    }
}
