using DlSmt.Frontend.Syntax;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Numbers;

namespace DlSmt.Cli.Compare;

/// <summary>What a solver printed for a <see cref="BareScript"/>, up to its first error.</summary>
internal sealed class SolverReplies
{
    private const int DeepestValue = 4;

    public SolverReplies(byte[] output)
    {
        var reader = new CommandReader(new MemoryStream(output));
        while (Error is null && reader.ReadExpression())
        {
            if (reader.IsStray)
            {
                Verdicts.AddRange(reader.Tree.Count == 1 && VerdictOf(reader.TextOf(0)) is { } verdict ? [verdict] : []);
            }
            else if (reader.Head is not null && reader.ContentOf(1) == "error")
            {
                Error = (reader.Tree.Count > 2 && reader.Tree[2].Kind != NodeKind.List ? reader.ContentOf(2) : "error").Split('\n')[0];
            }
            else if (reader.Fault is null && ReadValues(reader) is { } values)
            {
                Values.TryAdd(Verdicts.Count - 1, values);
            }
        }
    }

    public List<Verdict> Verdicts { get; } = [];

    /// <summary>By check, the values in the get-value reply that followed it. A truth value is 0 or 1.</summary>
    public Dictionary<int, List<Rational>> Values { get; } = [];

    public string? Error { get; }

    public static Verdict? VerdictOf(string word) => word switch { "sat" => Verdict.Sat, "unsat" => Verdict.Unsat, "unknown" => Verdict.Unknown, _ => null };

    private static List<Rational>? ReadValues(CommandReader reader)
    {
        Tree tree = reader.Tree;
        List<Rational?> values = new Items(tree, 0).ToList().ConvertAll(pair =>
            ItemsOf(tree, pair) is [var name, var value] && tree[name].IsSymbol ? ValueOf(tree, value, DeepestValue) : null);
        return values.Contains(null) ? null : values.ConvertAll(value => value!.Value);
    }

    private static Rational? ValueOf(Tree tree, int node, int depth) =>
        tree[node].IsNumber ? tree.NumberAt(node)
        : Is(tree, node, Word.True) ? Rational.One
        : Is(tree, node, Word.False) ? Rational.Zero
        : depth == 0 ? null
        : ItemsOf(tree, node) switch
        {
            [var head, var operand] when Is(tree, head, Word.Minus) => -ValueOf(tree, operand, depth - 1),
            [var head, var top, var bottom] when Is(tree, head, Word.Divide) && ValueOf(tree, bottom, depth - 1) is { IsZero: false } divisor => ValueOf(tree, top, depth - 1) / divisor,
            _ => null,
        };

    private static bool Is(Tree tree, int node, Word word) => tree[node].IsSymbol && (Word)tree[node].Value == word;

    private static List<int> ItemsOf(Tree tree, int node) => tree[node].Kind == NodeKind.List ? new Items(tree, node).ToList() : [];
}
