using System.Globalization;
using System.Numerics;
using System.Text;
using DlSmt.Theory.Numbers;

namespace DlSmt.ProofCheck.Text;

internal enum Token { End, Open, Close, Symbol, Keyword, Numeral, Decimal, Other }

internal readonly record struct Place(long Line, long Column)
{
    public override string ToString() => $"line {Line} column {Column}";
}

/// <summary>
/// Splits a stream into the tokens of S-expressions. It never looks a token ahead: by convention, whatever reads a
/// construct starts on its first token, or on its head, and stops on its last.
/// </summary>
internal sealed class Lexer(Stream input, WordTable words, Allowance allowance)
{
    private const int LongestToken = 1 << 28, LongestNumber = 100_000;

    private readonly bool[] endsWord = [.. Enumerable.Range(0, 256).Select(letter => letter <= ' ' || "();:\"|".Contains((char)letter))];

    // The current token is buffer[start..at], and buffer[0] is byte number `offset` of the input.
    private byte[] buffer = new byte[1 << 16];
    private int start, at, end;
    private long offset, line = 1, lineOffset, tokenLine, tokenColumn;

    public Token Token { get; private set; }

    /// <summary>The last symbol or keyword, without its bars.</summary>
    public Word Word { get; private set; }

    /// <summary>The number of lists that are open after the current token.</summary>
    public long Depth { get; private set; }

    public Place Place => new(tokenLine, tokenColumn);

    public ReadOnlySpan<byte> Text => buffer.AsSpan(start, at - start);

    /// <summary>The value of a numeral or decimal.</summary>
    public static Rational ValueOf(ReadOnlySpan<byte> digits)
    {
        int point = digits.IndexOf((byte)'.');
        ReadOnlySpan<byte> whole = point < 0 ? digits : digits[..point], fraction = point < 0 ? [] : digits[(point + 1)..].TrimEnd((byte)'0');
        if (fraction.IsEmpty && long.TryParse(whole, NumberStyles.None, CultureInfo.InvariantCulture, out long small))
        {
            return small;
        }

        Refusal.Unless(digits.Length <= LongestNumber, "a number has over 100,000 digits");
        return Rational.Of(BigInteger.Parse(Encoding.ASCII.GetString([.. whole, .. fraction]), CultureInfo.InvariantCulture), BigInteger.Pow(10, fraction.Length));
    }

    public static Token KindOfNumber(ReadOnlySpan<byte> text) => text.IndexOfAnyExceptInRange((byte)'0', (byte)'9') switch
    {
        < 0 when !text.IsEmpty => Token.Numeral,
        > 0 and int point when text[point] == '.' && !text[(point + 1)..].ContainsAnyExceptInRange((byte)'0', (byte)'9') => Token.Decimal,
        _ => Token.Other,
    };

    /// <summary>Whether the current token is the word without bars, which is how a reserved word is told from a symbol.</summary>
    public bool Is(Word word) => Token is Token.Symbol or Token.Keyword && Word == word && buffer[start] != '|';

    public Token Next()
    {
        while (true)
        {
            start = at;
            int letter = Peek();
            if (letter is ' ' or '\n' or '\r' or '\t' or '\f' or 0x1A)
            {
                Take();
                continue;
            }

            (tokenLine, tokenColumn) = (line, offset + at - lineOffset + 1);
            switch (letter)
            {
                case '(':
                    at++;
                    Depth++;
                    return Token = Token.Open;
                case ')':
                    at++;
                    Depth = Math.Max(Depth - 1, 0);
                    return Token = Token.Close;
                case < 0:
                    Refusal.Unless(Depth == 0, "the text is cut off");
                    return Token = Token.End;
                case ';':
                    SkipLine();
                    continue;
                case '"' or '|':
                    return Token = ReadQuoted(letter);
                case '#' when Peek(1) == '|':
                    SkipBlockComment();
                    continue;
                case 0xEF when Peek(1) == 0xBB && Peek(2) == 0xBF:
                    at += 3;
                    continue;
                default:
                    return Token = ReadWord(letter);
            }
        }
    }

    public void Expect(Token token)
    {
        Next();
        Require(token);
    }

    public void Require(Token token)
    {
        if (Token != token)
        {
            throw new Refusal($"expected {token switch { Token.Open => "(", Token.Close => ")", Token.Numeral => "a numeral", Token.Keyword => "a keyword", _ => "a symbol" }}");
        }
    }

    public Word NextSymbol()
    {
        Expect(Token.Symbol);
        return Word;
    }

    /// <summary>Moves to the next item of a list, if there is one.</summary>
    public bool NextItem() => Next() != Token.Close;

    public void SkipTo(long depth)
    {
        while (Depth > depth)
        {
            Next();
        }
    }

    /// <summary>Whether nothing follows the current token on its line, or else a list or a comment.</summary>
    public bool EndsPhrase()
    {
        int ahead = 0;
        while (Peek(ahead) is ' ' or '\t')
        {
            ahead++;
        }

        return Peek(ahead) is < 0 or '\n' or '\r' or '(' or ';';
    }

    public void SkipLine()
    {
        while (Peek() is not (< 0 or '\n' or '\r'))
        {
            start = ++at;
        }
    }

    private Token ReadWord(int first)
    {
        at++;
        do
        {
            ReadOnlySpan<byte> rest = buffer.AsSpan(at, end - at);
            int length = 0;
            while (length < rest.Length && !endsWord[rest[length]])
            {
                length++;
            }

            at += length;
        }
        while (at == end && Refill());

        Refusal.Unless(at < end || Depth == 0, "the text is cut off");
        if (first is >= '0' and <= '9')
        {
            return KindOfNumber(Text);
        }

        Word = words.Intern(Text);
        return first == ':' ? Token.Keyword : Token.Symbol;
    }

    // A doubled quote inside a string reads as two strings, which is as good, since strings are only skipped.
    private Token ReadQuoted(int quote)
    {
        Take();
        while (Take() != quote)
        {
        }

        if (quote == '"')
        {
            return Token.Other;
        }

        Word = words.Intern(Text[1..^1]);
        return Token.Symbol;
    }

    private void SkipBlockComment()
    {
        at += 2;
        while (Take() != '|' || Peek() != '#')
        {
            start = at;
        }

        at++;
    }

    private int Take()
    {
        int letter = Peek();
        Refusal.Unless(letter >= 0, "the text is cut off");
        at++;
        if (letter == '\n')
        {
            (line, lineOffset) = (line + 1, offset + at);
        }

        return letter;
    }

    private int Peek(int ahead = 0) => at + ahead < end || Refill() ? buffer[at + ahead] : -1;

    /// <summary>Reads at least one more byte, if there is one, and keeps the current token.</summary>
    private bool Refill()
    {
        if (end == buffer.Length)
        {
            Refusal.Unless(end - start < LongestToken, "a token is longer than 256 MB");
            byte[] target = start == 0 ? new byte[2 * end] : buffer;
            Array.Copy(buffer, start, target, 0, end - start);
            (buffer, offset, at, end, start) = (target, offset + start, at - start, end - start, 0);
        }

        int count = input.Read(buffer, end, buffer.Length - end);
        allowance.Earn(count);
        end += count;
        return count > 0;
    }
}
