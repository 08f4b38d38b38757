namespace DlSmt.Frontend.Syntax;

/// <summary>Reads a script one command at a time, and gives the text and place of the parts of the current one.</summary>
internal sealed class CommandReader
{
    private readonly LexerTable table = new();
    private readonly SourceBuffer source;
    private readonly Scanner scanner;
    private readonly SmtLibParser parser;
    private Passage? passage;

    public CommandReader(Stream input)
    {
        source = new SourceBuffer(input);
        scanner = new Scanner(source, table);
        var tokens = new TokenReader(scanner, Symbols);
        (parser, Tree) = (new SmtLibParser(tokens), tokens.Tree);
    }

    public SymbolTable Symbols { get; } = new();

    /// <summary>The current command, which is node 0.</summary>
    public Tree Tree { get; }

    /// <summary>The symbol that the current command starts with, if it does and that has no bars.</summary>
    public Word? Head => !IsStray && Tree.Count > 1 && Tree[1].IsSymbol && scanner.Command[Tree[1].Offset] != '|' ? (Word)Tree[1].Value : null;

    /// <summary>The arguments of the current command.</summary>
    public Items Arguments
    {
        get
        {
            var items = new Items(Tree, 0);
            items.Take();
            return items;
        }
    }

    /// <summary>A copy of the current command.</summary>
    public Passage Passage => passage ??= new Passage(scanner.Command.ToArray(), source.PlaceOfOrigin(), table);

    /// <summary>What is wrong with the syntax of the current command.</summary>
    public CommandException? Fault { get; private set; }

    /// <summary>Whether the current expression is something between commands, such as a stray word.</summary>
    public bool IsStray => Tree.Count == 0 || Tree[0].Kind != NodeKind.List;

    /// <summary>Waits for the next command, and gives false at the end of the input.</summary>
    /// <exception cref="UnreadableInputException">The stream failed.</exception>
    public bool Read() => Read(isCommand: true);

    /// <summary>The same for any s-expression, such as a solver's reply.</summary>
    public bool ReadExpression() => Read(isCommand: false);

    /// <summary>A node exactly as it was written.</summary>
    public string TextOf(int node) => SourceBuffer.Decode(ExpressionAt(Tree[node].Offset));

    /// <summary>The contents of a string, or the name of a symbol.</summary>
    public string ContentOf(int node) =>
        Tree[node].IsSymbol || Tree[node].Kind == NodeKind.Keyword ? Symbols[Tree[node].Value]
        : TextOf(node) is ['"', .. var content, _] ? content.Replace("\"\"", "\"", StringComparison.Ordinal)
        : TextOf(node);

    /// <summary>A node on one line, with single spaces.</summary>
    public string CompactTextOf(int node)
    {
        var text = new System.Text.StringBuilder();
        var ends = new Stack<int>();
        for (int index = node; index < Tree.After(node); index++)
        {
            text.Append(index == node || (Tree[index - 1].Kind == NodeKind.List && Tree[index - 1].Value > index) ? "" : " ");
            text.Append(Tree[index].Kind == NodeKind.List ? "(" : TextOf(index));
            if (Tree[index].Kind == NodeKind.List)
            {
                ends.Push(Tree[index].Value);
            }

            for (; ends.TryPeek(out int end) && end == index + 1; ends.Pop())
            {
                text.Append(')');
            }
        }

        return text.ToString();
    }

    /// <summary>The start of the expression at an offset, on one line, for a message.</summary>
    public string Excerpt(int offset) => Passage.Excerpt(ExpressionAt(offset));

    /// <summary>"line L column C" for an offset in the current command.</summary>
    public string Locate(int offset) => source.PlaceOfOrigin().After(scanner.Command[..offset]).ToString();

    public CommandException ErrorAt(int node, string message) => new(Tree[node].Offset, message);

    private ReadOnlySpan<byte> ExpressionAt(int offset) => table.FirstExpression(scanner.Command[offset..]);

    private bool Read(bool isCommand)
    {
        bool isRead = parser.Read(isCommand, out CommandException? fault);
        (passage, Fault) = (null, Head == Word.Benchmark ? new CommandException(0, "this is an SMT-LIB 1 benchmark; only SMT-LIB 2 is read") { IsFatal = true } : fault);
        return isRead;
    }
}
