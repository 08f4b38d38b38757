namespace DlSmt.Frontend.Syntax;

/// <summary>Reads a script one command at a time, and gives the text and place of the parts of the current one.</summary>
internal sealed class CommandReader
{
    private const int ExcerptLength = 60;

    private readonly SourceBuffer source;
    private readonly Scanner scanner;
    private readonly SmtLibParser parser;

    public CommandReader(Stream input)
    {
        source = new SourceBuffer(input);
        scanner = new Scanner(source);
        parser = new SmtLibParser(scanner, Symbols);
    }

    public SymbolTable Symbols { get; } = new();

    /// <summary>The current command, which is node 0.</summary>
    public Tree Tree => parser.Tree;

    /// <summary>The symbol that the current command starts with, if it does.</summary>
    public Word? Head => Tree.Count > 1 && Tree[1].Kind == NodeKind.Symbol ? (Word)Tree[1].Value : null;

    /// <summary>What is wrong with the syntax of the current command.</summary>
    public CommandException? Fault { get; private set; }

    /// <summary>Whether the current expression is something between commands, such as a stray word.</summary>
    public bool IsStray => Tree.Count == 0 || Tree[0].Kind != NodeKind.List;

    /// <summary>Waits for the next command, and gives false at the end of the input.</summary>
    /// <exception cref="UnreadableInputException">The stream failed.</exception>
    public bool Read()
    {
        if (!parser.Read())
        {
            return false;
        }

        Fault = Head == Word.Benchmark
            ? new CommandException(0, "this is an SMT-LIB 1 benchmark; only SMT-LIB 2 is read") { IsFatal = true }
            : parser.Fault ?? (Head is null ? new CommandException(0, $"expected a command in parentheses, found {Excerpt(0)}") : null);
        return true;
    }

    /// <summary>A node exactly as it was written.</summary>
    public string TextOf(int node) => SourceBuffer.Decode(scanner.ExpressionAt(Tree[node].Offset));

    /// <summary>The contents of a string, or the name of a symbol.</summary>
    public string ContentOf(int node) => Tree[node].Kind switch
    {
        NodeKind.String => TextOf(node)[1..^1].Replace("\"\"", "\"", StringComparison.Ordinal),
        NodeKind.Symbol or NodeKind.Keyword => Symbols[Tree[node].Value],
        _ => TextOf(node),
    };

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
    public string Excerpt(int offset)
    {
        ReadOnlySpan<byte> bytes = scanner.ExpressionAt(offset);
        int length = Math.Min(bytes.Length, ExcerptLength);
        while (length < bytes.Length && length > 0 && (bytes[length] & 0xC0) == 0x80)
        {
            length--;
        }

        string text = string.Join(' ', SourceBuffer.Decode(bytes[..length]).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
        return length < bytes.Length ? text + " ..." : text;
    }

    public string Locate(int offset) => source.Locate(offset);

    public CommandException ErrorAt(int node, string message) => new(Tree[node].Offset, message);
}
