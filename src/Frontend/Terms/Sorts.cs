using DlSmt.Frontend.Syntax;
using DlSmt.Theory.Collections;
using DlSmt.Theory.Formulas;

namespace DlSmt.Frontend.Terms;

/// <summary>What a sort name stands for: a sort, or the argument at Parameter if that is not negative.</summary>
internal readonly record struct SortDefinition(Sort Sort, int Arity = 0, int Parameter = -1);

/// <summary>The sort names in scope. All sorts other than Bool, Int and Real are one to us.</summary>
internal sealed class Sorts(CommandReader reader)
{
    /// <summary>Fits wherever a sort is expected, since its terms are undecidable anyway.</summary>
    public const Sort Foreign = (Sort)3;

    public ScopedMap<int, SortDefinition> Defined { get; } = new();

    public static string NameOf(Sort sort) => sort switch
    {
        Sort.Bool => "Bool",
        Sort.Int => "Int",
        Sort.Real => "Real",
        _ => "another sort",
    };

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

    public Sort Resolve(Tree tree, int node) => Resolve(tree, node, []).Sort;

    /// <summary>The meaning of a sort expression in which the given symbols are parameters.</summary>
    public SortDefinition Resolve(Tree tree, int node, ReadOnlySpan<int> parameters)
    {
        while (true)
        {
            bool applied = tree[node].Kind == NodeKind.List;
            Items arguments = applied ? new Items(tree, node) : default;
            Node head = tree[applied ? arguments.Take(NodeKind.Symbol, "a sort") : node];
            if (head.Kind != NodeKind.Symbol)
            {
                throw new CommandException(head.Offset, "expected a sort");
            }

            if (parameters.IndexOf(head.Value) is var parameter and >= 0)
            {
                return new SortDefinition(Foreign, parameters.Length, parameter);
            }

            SortDefinition definition = Find(head, applied);
            if (definition.Sort == Foreign && definition.Parameter < 0)
            {
                return new SortDefinition(Foreign, parameters.Length);
            }

            for (int index = 0; index < definition.Arity; index++)
            {
                int argument = arguments.Any ? arguments.Take("a sort") : throw new CommandException(head.Offset, "this sort needs more arguments");
                node = index == definition.Parameter ? argument : node;
            }

            arguments.End();
            if (definition.Parameter < 0)
            {
                return new SortDefinition(definition.Sort, parameters.Length);
            }
        }
    }

    private SortDefinition Find(Node name, bool applied) =>
        BuiltIn(name.Value) is { } sort ? new SortDefinition(sort)
        : Defined.TryGet(name.Value, out SortDefinition definition) ? definition
        : applied || OtherTheories.HasSort(reader.Symbols[name.Value]) ? new SortDefinition(Foreign)
        : throw new CommandException(name.Offset, $"unknown sort {reader.Symbols.Quote(name.Value)}");
}
