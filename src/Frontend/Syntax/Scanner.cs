using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace DlSmt.Frontend.Syntax;

/// <summary>Runs the lexer's table over the input. A token is a type and a range of bytes, and is read only when the parser asks for it.</summary>
internal sealed class Scanner(SourceBuffer source, LexerTable table)
{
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

    /// <summary>The current command, as far as it has been read.</summary>
    public ReadOnlySpan<byte> Command => source.Bytes.AsSpan(source.Origin..end);

    /// <summary>Goes on to the next token, and gives its type. A reserved word is a symbol here.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Next() => Type = Scan();

    /// <summary>Goes back to the start of the current command.</summary>
    public void Rewind() => start = end = source.Origin;

    // Unchecked reads are safe: the zero after the data has no transition, and states are rows of the table.
    private int Scan()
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
            if (type is not (SmtLibLexer.Space or SmtLibLexer.Comment or SmtLibLexer.BlockComment))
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
