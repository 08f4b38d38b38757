using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Unicode;

namespace DlSmt.Frontend.Syntax;

/// <summary>
/// The parser's token stream. Each token that the parser takes goes into a flat tree, so there are no token objects and no
/// parse tree. A word is reserved only after an opening parenthesis, so only there is it looked up before it is taken.
/// </summary>
internal sealed class TokenReader
{
    public const int NestingLimit = 500_000;
    public const int DigitLimit = 10_000;

    private const int None = 0;
    private const int DigitsInSmallNumeral = 8;

    private readonly Scanner scanner;
    private readonly SymbolTable symbols;
    private readonly int[] typesOfWords = new int[Words.Count];
    private readonly (ulong Key, int Node, int Offset, int Length)[] waiting = new (ulong, int, int, int)[24];
    private int waitingCount;
    private int upcoming;
    private bool isAfterOpen;
    private int head;

    // While a list is open, its Value is the index of the list around it.
    private int innermost;

    public TokenReader(Scanner scanner, SymbolTable symbols)
    {
        (this.scanner, this.symbols) = (scanner, symbols);
        Array.Fill(typesOfWords, SmtLibLexer.SimpleSymbol);
        for (int type = 1; type < SmtLibLexer.Open; type++)
        {
            typesOfWords[symbols.Intern(Encoding.ASCII.GetBytes(SmtLibLexer.DefaultVocabulary.GetLiteralName(type)[1..^1]))] = type;
        }
    }

    public Tree Tree { get; } = new();

    /// <summary>How many lists are open.</summary>
    public int Depth { get; private set; }

    /// <summary>Opening a list deeper than this throws <see cref="InsufficientExecutionStackException"/>.</summary>
    public int DepthAllowed { get; set; }

    public Scanner Scanner => scanner;

    /// <summary>Starts a new tree at the next token.</summary>
    public void Start()
    {
        Tree.Clear();
        (Depth, innermost, waitingCount, upcoming, isAfterOpen, scanner.BetweenCommands) = (0, 0, 0, None, false, true);
    }

    /// <summary>The type of the next token. Named as in ANTLR's token stream, for the generated parser; it looks only one ahead.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int LA(int _) => upcoming != None ? upcoming : Peek();

    /// <exception cref="CommandException">The token passes a limit. It has been taken.</exception>
    public void Consume()
    {
        upcoming = None;
        switch (scanner.Type)
        {
            case SmtLibLexer.Open: OpenList(); return;
            case SmtLibLexer.Close: CloseList(); break;
            case SmtLibLexer.SimpleSymbol when isAfterOpen: Add(Words.StartsTerm((Word)head) ? NodeKind.Reserved : NodeKind.Symbol, head); break;
            case SmtLibLexer.SimpleSymbol: AddName(NodeKind.Symbol, scanner.Text, 0); break;
            case SmtLibLexer.Numeral or SmtLibLexer.Decimal or SmtLibLexer.Negative: AddNumber(); break;
            case SmtLibLexer.QuotedSymbol: AddQuotedSymbol(); break;
            case SmtLibLexer.Keyword: AddName(NodeKind.Keyword, scanner.Text, 0); break;
            default: Add(NodeKind.Literal, 0); break;
        }

        isAfterOpen = false;
    }

    /// <summary>Passes the next token, and keeps it only if it is a symbol. The tree is then just a list of names.</summary>
    public void Skip()
    {
        if (LA(1) is SmtLibLexer.QuotedSymbol or SmtLibLexer.Keyword || scanner.Type == SmtLibLexer.SimpleSymbol)
        {
            Consume();
            return;
        }

        Depth += upcoming == SmtLibLexer.Open ? 1 : upcoming == SmtLibLexer.Close && Depth > 0 ? -1 : 0;
        (upcoming, isAfterOpen) = (None, false);
    }

    /// <summary>Completes the tree.</summary>
    public void InternWaiting()
    {
        foreach ((ulong key, int index, int offset, int length) in waiting.AsSpan(0, waitingCount))
        {
            ref Node node = ref Tree[index];
            node = new Node(node.Kind, symbols.Intern(scanner.TextAt(offset, length), key), node.Offset);
        }

        waitingCount = 0;
    }

    private int Peek()
    {
        upcoming = scanner.Next();
        if (isAfterOpen && upcoming == SmtLibLexer.SimpleSymbol)
        {
            head = symbols.Intern(scanner.Text, SymbolTable.KeyOfPadded(scanner.Text));
            upcoming = head < Words.Count ? typesOfWords[head] : upcoming;
        }

        return upcoming;
    }

    private void OpenList()
    {
        (scanner.BetweenCommands, isAfterOpen) = (false, true);

        // The command's own parenthesis is not counted.
        if (Depth++ > DepthAllowed)
        {
            throw DepthAllowed < NestingLimit
                ? new InsufficientExecutionStackException()
                : new CommandException(scanner.Offset, "nesting is deeper than the limit of 500,000") { IsLimit = true };
        }

        Add(NodeKind.List, innermost);
        innermost = Tree.Count - 1;
    }

    private void CloseList()
    {
        ref Node list = ref Tree[innermost];
        innermost = list.Value;
        list = new Node(NodeKind.List, Tree.Count, list.Offset);
        Depth--;
    }

    // Decoding makes a name the same symbol whatever the encoding and line ends of the file.
    private void AddQuotedSymbol()
    {
        ReadOnlySpan<byte> name = scanner.Text[1..^1];
        if (name.Contains((byte)'\r') || !Utf8.IsValid(name))
        {
            Add(NodeKind.Symbol, symbols.Intern(Encoding.UTF8.GetBytes(SourceBuffer.Decode(name))));
        }
        else
        {
            AddName(NodeKind.Symbol, name, skipped: 1);
        }
    }

    // Names are looked up a few at a time, so that their cache misses overlap with each other and with the scanning.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddName(NodeKind kind, ReadOnlySpan<byte> name, int skipped)
    {
        if (waitingCount == waiting.Length)
        {
            InternWaiting();
        }

        ulong key = SymbolTable.KeyOfPadded(name);
        symbols.Prefetch(key);
        waiting[waitingCount++] = (key, Tree.Count, scanner.Offset + skipped, name.Length);
        Add(kind, 0);
    }

    private void AddNumber()
    {
        ReadOnlySpan<byte> text = scanner.Text;
        if (scanner.Type != SmtLibLexer.Numeral || text.Length > DigitsInSmallNumeral)
        {
            AddLongNumber(text);
            return;
        }

        int value = 0;
        foreach (byte digit in text)
        {
            value = (value * 10) + (digit - '0');
        }

        Add(NodeKind.SmallNumeral, value);
    }

    private void AddLongNumber(ReadOnlySpan<byte> text)
    {
        bool isDecimal = text.Contains((byte)'.');
        if (text.Length - (isDecimal ? 1 : 0) - (scanner.Type == SmtLibLexer.Negative ? 1 : 0) > DigitLimit)
        {
            throw new CommandException(scanner.Offset, "a numeral is longer than the limit of 10,000 digits") { IsLimit = true };
        }

        Tree.AddNumber(isDecimal ? NodeKind.Decimal : NodeKind.Numeral, Numbers.Parse(text), scanner.Offset);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(NodeKind kind, int value) => Tree.Add(new Node(kind, value, scanner.Offset));
}
