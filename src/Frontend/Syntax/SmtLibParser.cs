using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Unicode;

namespace DlSmt.Frontend.Syntax;

/// <summary>
/// The actions of grammar/SmtLib.g4, which fill a flat tree. The generated rule takes its tokens through TokenStream,
/// Match and Consume; hiding those here binds it straight to the scanner, so that there are no token objects.
/// The rule accepts every token, so faults are noted by the actions and ANTLR's recovery has nothing to do.
/// </summary>
internal sealed partial class SmtLibParser
{
    public const int NestingLimit = 500_000;
    public const int DigitLimit = 10_000;

    private const int DigitsInSmallNumeral = 8;

    private readonly SymbolTable symbols = null!;
    private readonly Tree tree = new();
    private readonly (ulong Key, int Node, int Offset, int Length)[] waiting = new (ulong, int, int, int)[24];
    private int waitingCount;
    private int depth;

    // While a list is open, its Value is the index of the list around it.
    private int innermost;

    public SmtLibParser(Scanner scanner, SymbolTable symbols)
        : this(null, TextWriter.Null, TextWriter.Null)
    {
        TokenStream = scanner;
        this.symbols = symbols;
    }

    /// <summary>The expression last read. With a fault, it holds only the tokens before that.</summary>
    public Tree Tree => tree;

    /// <summary>The first thing wrong with the expression last read.</summary>
    public CommandException? Fault { get; private set; }

    private new Scanner TokenStream { get; } = null!;

    private static new NoRecovery ErrorHandler => default;

    /// <summary>Reads the next top-level expression, and gives false at the end of the input.</summary>
    public bool Read()
    {
        tree.Clear();
        (depth, innermost, Fault) = (0, 0, null);
        TokenStream.BetweenCommands = true;
        expression();
        InternWaiting();
        if (depth > 0)
        {
            Fault ??= new CommandException(0, "this parenthesis is not closed before the input ends");
        }

        return tree.Count > 0 || Fault is not null;
    }

    public override void EnterRule(Antlr4.Runtime.ParserRuleContext localctx, int state, int ruleIndex)
    {
    }

    public override void EnterOuterAlt(Antlr4.Runtime.ParserRuleContext localctx, int altNum)
    {
    }

    public override void ExitRule()
    {
    }

    private new void Match(int _) => TokenStream.Consume();

    private new void Consume() => TokenStream.Consume();

    private void OpenList()
    {
        TokenStream.BetweenCommands = false;

        // The command's own parenthesis is not counted.
        if (depth++ > NestingLimit)
        {
            Fault ??= new CommandException(TokenStream.Offset, "nesting is deeper than the limit of 500,000") { IsLimit = true };
        }

        if (Fault is null)
        {
            tree.Add(new Node(NodeKind.List, innermost, TokenStream.Offset));
            innermost = tree.Count - 1;
        }
    }

    // This and the actions below tell whether the expression is complete.
    private bool CloseList()
    {
        if (depth == 0)
        {
            Fault = new CommandException(0, "this parenthesis closes nothing");
            return true;
        }

        if (Fault is null)
        {
            ref Node list = ref tree[innermost];
            innermost = list.Value;
            list = new Node(NodeKind.List, tree.Count, list.Offset);
        }

        return --depth == 0;
    }

    private bool AddSymbol() => TokenStream.Type == Symbol ? AddName(NodeKind.Symbol, TokenStream.Text, 0) : AddQuotedSymbol();

    // Decoding makes a name the same symbol whatever the encoding and line ends of the file.
    private bool AddQuotedSymbol() =>
        TokenStream.Text[1..^1] is var name && (name.Contains((byte)'\r') || !Utf8.IsValid(name))
            ? Add(NodeKind.Symbol, symbols.Intern(Encoding.UTF8.GetBytes(SourceBuffer.Decode(name))))
            : AddName(NodeKind.Symbol, name, skipped: 1);

    private bool AddKeyword() => AddName(NodeKind.Keyword, TokenStream.Text, 0);

    // Names are looked up a few at a time, so that their cache misses overlap with each other and with the scanning.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool AddName(NodeKind kind, ReadOnlySpan<byte> name, int skipped)
    {
        if (Fault is null)
        {
            if (waitingCount == waiting.Length)
            {
                InternWaiting();
            }

            ulong key = SymbolTable.KeyOfPadded(name);
            symbols.Prefetch(key);
            waiting[waitingCount++] = (key, tree.Count, TokenStream.Offset + skipped, name.Length);
        }

        return Add(kind, 0);
    }

    private void InternWaiting()
    {
        foreach ((ulong key, int index, int offset, int length) in waiting.AsSpan(0, waitingCount))
        {
            ref Node node = ref tree[index];
            node = new Node(node.Kind, symbols.Intern(TokenStream.TextAt(offset, length), key), node.Offset);
        }

        waitingCount = 0;
    }

    private bool AddLiteral() => Add(TokenStream.Type == String ? NodeKind.String : NodeKind.Bits, 0);

    private bool AddNumber()
    {
        ReadOnlySpan<byte> text = TokenStream.Text;
        if (TokenStream.Type != Numeral || text.Length > DigitsInSmallNumeral)
        {
            AddLongNumber(text);
            return depth == 0;
        }

        int value = 0;
        foreach (byte digit in text)
        {
            value = (value * 10) + (digit - '0');
        }

        return Add(NodeKind.SmallNumeral, value);
    }

    private void AddLongNumber(ReadOnlySpan<byte> text)
    {
        bool isDecimal = text.Contains((byte)'.');
        if (text.Length - (isDecimal ? 1 : 0) - (TokenStream.Type == Negative ? 1 : 0) > DigitLimit)
        {
            Fault ??= new CommandException(TokenStream.Offset, "a numeral is longer than the limit of 10,000 digits") { IsLimit = true };
        }

        if (Fault is null)
        {
            tree.AddNumber(isDecimal ? NodeKind.Decimal : NodeKind.Numeral, Numbers.Parse(text), TokenStream.Offset);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Add(NodeKind kind, int value)
    {
        if (Fault is null)
        {
            tree.Add(new Node(kind, value, TokenStream.Offset));
        }

        return depth == 0;
    }

    private bool AddFault()
    {
        ReadOnlySpan<byte> text = TokenStream.Text;
        if (TokenStream.Type == Control && (depth == 0 || text[0] == 0))
        {
            string kind = text[0] == 0x1B ? "terminal output with colour codes" : "a binary file";
            Fault = new CommandException(TokenStream.Offset, $"byte 0x{text[0]:X2} is not text; this looks like {kind}") { IsFatal = true };
            return true;
        }

        Fault ??= new CommandException(TokenStream.Offset, TokenStream.Type switch
        {
            UnclosedString => "this string is not closed before the input ends",
            UnclosedSymbol => "the bar of this quoted symbol is not closed before the input ends",
            Control => $"unexpected control character 0x{text[0]:X2}",
            NonAscii => $"character U+{Rune.GetRuneAt(SourceBuffer.Decode(text), 0).Value:X4} may stand only in a comment, a string or a |quoted symbol|",
            _ => $"invalid token {SourceBuffer.Decode(text[..Math.Min(text.Length, 40)])}",
        });
        return depth == 0;
    }

    private readonly struct NoRecovery
    {
#pragma warning disable CA1822 // The generated rule calls these on an instance.
        public void Sync(SmtLibParser _)
        {
        }

        public void ReportMatch(SmtLibParser _)
        {
        }

        public void RecoverInline(SmtLibParser _) => throw new System.Diagnostics.UnreachableException();

        public void ReportError(SmtLibParser _, Exception fault) => throw fault;

        public void Recover(SmtLibParser _, Exception fault) => throw fault;
#pragma warning restore CA1822
    }
}
