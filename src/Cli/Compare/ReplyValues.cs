using DlSmt.Frontend.Syntax;
using DlSmt.Solver.Optimisation;
using DlSmt.Theory.Numbers;

namespace DlSmt.Cli.Compare;

/// <summary>Reads the numbers in another solver's replies, however it spells them.</summary>
internal sealed class ReplyValues(CommandReader reader)
{
    private const int DeepestValue = 6;

    private Tree Tree => reader.Tree;

    /// <summary>The current reply as one to get-value, or null if it is none. A truth value is 0 or 1.</summary>
    public List<Rational>? Model()
    {
        List<Rational?> values = ItemsOf(0).ConvertAll(pair =>
            ItemsOf(pair) is [var name, var value] && Tree[name].IsSymbol && ValueOf(value, DeepestValue) is { IsAttainable: true } number ? number.Value : (Rational?)null);
        return values.Contains(null) ? null : values.ConvertAll(value => value!.Value);
    }

    /// <summary>The current reply as one to get-objectives, up to the first that is only bounded. Soft constraints may have no name.</summary>
    public List<ObjectiveValue> Optima() => ItemsOf(0) is [var head, .. var lines] && NameOf(head) == "objectives"
        ? [.. lines.Select(line => ItemsOf(line) is [.., var value] ? ValueOf(value, DeepestValue) : null).TakeWhile(value => value is not null).Select(value => value!.Value)]
        : [];

    private ObjectiveValue? ValueOf(int node, int depth)
    {
        if (depth == 0 || ItemsOf(node) is not [var head, .. var operands])
        {
            return Tree[node].IsNumber ? ObjectiveValue.Of(Tree.NumberAt(node)) : NameOf(node) switch
            {
                "true" => ObjectiveValue.Of(Rational.One),
                "false" => ObjectiveValue.Of(Rational.Zero),
                "oo" => ObjectiveValue.PlusInfinity,
                "epsilon" => new ObjectiveValue(0, Rational.Zero, 1),
                _ => null,
            };
        }

        return (NameOf(head), operands.ConvertAll(operand => ValueOf(operand, depth - 1))) switch
        {
            ("to_real", [{ } only]) => only,
            ("-", [{ } only]) => -only,
            ("+", [{ } left, { } right]) => Sum(left, right),
            ("-", [{ } left, { } right]) => Sum(left, -right),
            ("*", [{ IsAttainable: true } factor, { } right]) => right.Times(factor.Value),
            ("/", [{ } top, { IsAttainable: true, Value.IsZero: false } bottom]) => top.Times(Rational.One / bottom.Value),
            _ => null,
        };
    }

    private static ObjectiveValue Sum(ObjectiveValue left, ObjectiveValue right) =>
        left.Infinity != 0 ? left : right.Infinity != 0 ? right : new(0, left.Value + right.Value, Math.Sign(left.Epsilon + right.Epsilon));

    private string? NameOf(int node) => Tree[node].IsSymbol ? reader.ContentOf(node) : null;

    private List<int> ItemsOf(int node) => Tree[node].Kind == NodeKind.List ? new Items(Tree, node).ToList() : [];
}
