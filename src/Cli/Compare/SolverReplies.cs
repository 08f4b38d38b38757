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
        while (Error is null && reader.Read())
        {
            if (reader.IsStray)
            {
                Verdicts.AddRange(reader.Tree.Count == 1 && VerdictOf(reader.TextOf(0)) is { } verdict ? [verdict] : []);
            }
            else if (reader.Head is not null && reader.ContentOf(1) == "error")
            {
                Error = (reader.Tree.Count > 2 ? reader.ContentOf(2) : "error").Split('\n')[0];
            }
            else if (ReadValues(reader) is { } values)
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
        try
        {
            var values = new List<Rational>();
            for (var pairs = new Items(reader.Tree, 0); pairs.Any;)
            {
                Items pair = pairs.TakeList("a pair");
                pair.Take(NodeKind.Symbol, "a name");
                values.Add(ValueOf(reader, pair.TakeLast("a value"), DeepestValue));
            }

            return values;
        }
        catch (CommandException)
        {
            return null;
        }
    }

    private static Rational ValueOf(CommandReader reader, int node, int depth)
    {
        Node value = reader.Tree[node];
        return value.Kind switch
        {
            NodeKind.SmallNumeral or NodeKind.Numeral or NodeKind.Decimal => reader.Tree.NumberAt(node),
            NodeKind.Symbol when (Word)value.Value is Word.True or Word.False => (Word)value.Value == Word.True ? 1 : 0,
            NodeKind.List when depth > 0 => Apply(reader, new Items(reader.Tree, node), depth - 1),
            _ => throw reader.ErrorAt(node, "expected a value"),
        };
    }

    private static Rational Apply(CommandReader reader, Items items, int depth)
    {
        int head = items.Take(NodeKind.Symbol, "an operator");
        Rational first = ValueOf(reader, items.Take("a value"), depth);
        return ((Word)reader.Tree[head].Value, items.Any) switch
        {
            (Word.Minus, false) => -first,
            (Word.Divide, true) when ValueOf(reader, items.TakeLast("a divisor"), depth) is { IsZero: false } divisor => first / divisor,
            _ => throw reader.ErrorAt(head, "expected a value"),
        };
    }
}
