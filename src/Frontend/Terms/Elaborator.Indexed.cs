using DlSmt.Frontend.Syntax;
using DlSmt.Solver.Terms;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Numbers;

namespace DlSmt.Frontend.Terms;

// The functions that are written (_ name index ...) or (as name sort).
internal sealed partial class Elaborator
{
    /// <summary>Whether the identifier at a list is one that we decide.</summary>
    private bool IsKnownIdentifier(int list) => (Word)tree[list + 1].Value switch
    {
        Word.Indexed => (Word)tree[list + 2].Value is >= Word.CountAtMost and <= Word.Is,
        Word.As => tree[list + 2].IsSymbol && (Word)tree[list + 2].Value == Word.Const,
        _ => false,
    };

    private Value ApplyIdentifier(int list, ReadOnlySpan<Value> arguments, int node)
    {
        var word = (Word)tree[list + 2].Value;
        List<int> indices = new Items(tree, list).ToList()[2..];
        if (word is Word.Const or Word.Is)
        {
            return arguments.Length != 1 || indices.Count != 1 ? throw Error(node, $"{Words.SpellingOf(word)} takes 1 argument")
                : word == Word.Const ? Fill(signature.Sorts.Resolve(tree, indices[0]), arguments[0], node)
                : Test(indices[0] + (tree[indices[0]].Kind == NodeKind.List && tree.After(indices[0]) > indices[0] + 1 ? 1 : 0), arguments[0], node);
        }

        int count = word is Word.WeighAtMost or Word.WeighAtLeast or Word.WeighExactly ? arguments.Length + 1 : 1;
        Rational[] numbers = indices.Count == count
            ? [.. indices.Select(IndexValue)]
            : throw Error(list, $"{Words.SpellingOf(word)} with {arguments.Length} arguments takes {count} {(count == 1 ? "index" : "indices")}, not {indices.Count}");
        return operators.Apply(word, arguments, OffsetOf(node), numbers);
    }

    private Rational IndexValue(int index) =>
        tree[index].IsNumber ? tree.NumberAt(index)
        : tree.After(index) == index + 3 && tree[index + 1].IsSymbol && (Word)tree[index + 1].Value == Word.Minus && tree[index + 2].IsNumber ? -tree.NumberAt(index + 2)
        : throw Error(index, "expected a number");

    private Value Fill(Sort sort, in Value element, int node)
    {
        if (signature.Sorts.ShapeOf(sort) is not { Indices: not null } array)
        {
            return sort == Sorts.Foreign ? Undecidable(sort, node, Reasons.ForeignSort) : throw Error(node, "const needs an array sort");
        }

        Expect(array.Element, element, node);
        return element.IsUndecidable ? element with { Sort = sort }
            : element.Traits != Traits.None ? Undecidable(sort, node, Reasons.Quantifier)
            : Tables.Fill(sort, element);
    }

    private Value Test(int constructor, in Value subject, int node) =>
        subject.IsUndecidable ? subject with { Sort = Sort.Bool }
        : Test(symbol => tree[constructor].IsSymbol && tree[constructor].Value == symbol, subject) ?? throw Error(node, $"this is no value of {signature.Sorts.NameOf(subject.Sort)}");

    /// <summary>That a term is the value of its enumeration that the test picks. Null if there is none.</summary>
    private Value? Test(Predicate<int> picks, in Value subject) =>
        Array.FindIndex(signature.Sorts.ShapeOf(subject.Sort)?.Values ?? [], picks) is not (var position and >= 0) ? null
        : subject.IsUndecidable ? subject with { Sort = Sort.Bool }
        : Value.Of(terms.Equal(subject.Number, Term.Of(position)));
}
