using DlSmt.Frontend.Syntax;
using DlSmt.Theory.Collections;
using DlSmt.Theory.Formulas;

namespace DlSmt.Frontend.Terms;

/// <summary>What a sort name stands for: a sort, or the argument at Parameter if that is not negative.</summary>
internal readonly record struct SortDefinition(Sort Sort, int Arity = 0, int Parameter = -1);

/// <summary>An enumeration, with the symbols of its values, or an array sort.</summary>
internal sealed record SortShape(string Name, int[]? Values = null, Sort[]? Indices = null, Sort Element = default);

/// <summary>The sorts in scope. Enumerations and array sorts are numbered after the built-in ones, and all others are one to us.</summary>
internal sealed class Sorts(CommandReader reader, Predicate<int> isRefused)
{
    /// <summary>Fits wherever a sort is expected, since its terms are undecidable anyway.</summary>
    public const Sort Foreign = (Sort)3;

    private const int FirstShape = 4;
    private const int DeepestArray = 16;

    public ScopedMap<int, SortDefinition> Defined { get; } = new();

    /// <summary>By a key that is equal for equal sorts.</summary>
    public ScopedMap<string, SortShape> Shapes { get; } = new();

    public static bool IsNumeric(Sort sort) => sort is Sort.Int or Sort.Real;

    /// <summary>As in Z3, an Int may stand for a Real. A whole constant may stand for an Int.</summary>
    public static bool Accepts(Sort expected, in Value value) =>
        expected == value.Sort || expected == Foreign || value.Sort == Foreign
        || (expected == Sort.Real && value.Sort == Sort.Int)
        || (expected == Sort.Int && value is { Sort: Sort.Real, IsUndecidable: false, Number: { IsConstant: true, Offset.IsInteger: true } });

    public static Sort? BuiltIn(int symbol) => (Word)symbol switch
    {
        Word.Bool => Sort.Bool,
        Word.Int => Sort.Int,
        Word.Real => Sort.Real,
        _ => null,
    };

    public SortShape? ShapeOf(Sort sort) => sort > Foreign ? Shapes[(int)sort - FirstShape].Value : null;

    public bool IsArray(Sort sort) => ShapeOf(sort)?.Indices is not null;

    public string NameOf(Sort sort) => sort switch
    {
        Sort.Bool => "Bool",
        Sort.Int => "Int",
        Sort.Real => "Real",
        _ => ShapeOf(sort)?.Name ?? "another sort",
    };

    public Sort NewEnumeration(int name, int[] values) => Intern($"{Shapes.Count}", new SortShape(reader.Symbols.Quote(name), values));

    public Sort Resolve(Tree tree, int node) => Resolve(tree, node, []).Sort;

    /// <summary>The meaning of a sort expression in which the given symbols are parameters.</summary>
    public SortDefinition Resolve(Tree tree, int node, int[] parameters, int depth = 0)
    {
        while (true)
        {
            List<int> items = tree[node].Kind == NodeKind.List ? new Items(tree, node).ToList() : [node];
            Node head = tree[items[0]];
            if (head.IsSymbol && Array.IndexOf(parameters, head.Value) is var parameter and >= 0)
            {
                return new SortDefinition(Foreign, parameters.Length, parameter);
            }

            if (head.IsSymbol && (Word)head.Value == Word.Array && items.Count > 2 && depth < DeepestArray && Defined.IndexOf(head.Value) < 0)
            {
                return new SortDefinition(ArrayOf([.. items[1..].Select(item => Resolve(tree, item, parameters, depth + 1).Sort)]), parameters.Length);
            }

            SortDefinition definition = head.IsSymbol ? Find(head, isApplied: items[0] != node) : new SortDefinition(Foreign);
            if (items.Count - 1 != definition.Arity && (definition.Sort != Foreign || definition.Parameter >= 0))
            {
                throw new CommandException(head.Offset, $"sort {reader.Symbols.Quote(head.Value)} takes {definition.Arity} arguments, not {items.Count - 1}");
            }

            if (definition.Parameter < 0)
            {
                return new SortDefinition(definition.Sort, parameters.Length);
            }

            node = items[definition.Parameter + 1];
        }
    }

    private Sort ArrayOf(Sort[] sorts)
    {
        int nesting = 0;
        for (SortShape? inner = ShapeOf(sorts[^1]); inner?.Indices is not null; inner = ShapeOf(inner.Element))
        {
            nesting++;
        }

        return sorts.Contains(Foreign) || sorts[..^1].Any(IsArray) || nesting >= DeepestArray
            ? Foreign
            : Intern(string.Join(' ', sorts.Select(sort => (int)sort)), new SortShape($"(Array {string.Join(' ', sorts.Select(NameOf))})", null, sorts[..^1], sorts[^1]));
    }

    private Sort Intern(string key, SortShape shape)
    {
        if (Shapes.IndexOf(key) < 0 && Shapes.Count + FirstShape <= ushort.MaxValue)
        {
            Shapes.Add(key, shape);
        }

        return Shapes.IndexOf(key) is var index and >= 0 ? (Sort)(index + FirstShape) : Foreign;
    }

    private SortDefinition Find(Node name, bool isApplied) =>
        BuiltIn(name.Value) is { } sort ? new SortDefinition(sort)
        : Defined.TryGet(name.Value, out SortDefinition definition) ? definition
        : isApplied || isRefused(name.Value) || OtherTheories.HasSort(reader.Symbols[name.Value]) ? new SortDefinition(Foreign)
        : throw new CommandException(name.Offset, $"unknown sort {reader.Symbols.Quote(name.Value)}");
}
