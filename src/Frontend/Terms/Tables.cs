using DlSmt.Solver.Terms;
using DlSmt.Theory.Formulas;

namespace DlSmt.Frontend.Terms;

/// <summary>An array: the rest of a table after some arguments, one element everywhere, an update, or a choice of two.</summary>
internal abstract record ArrayTerm
{
    public sealed record Slice(Table Table, Term[] Arguments) : ArrayTerm;

    public sealed record Filled(Value Element) : ArrayTerm;

    public sealed record Updated(int Inner, Term[] Index, Value Element) : ArrayTerm;

    public sealed record Chosen(Formula Condition, int Then, int Otherwise) : ArrayTerm;
}

/// <summary>Declared functions and arrays. The code of an array's value numbers its term, which refers only to older ones.</summary>
internal sealed class Tables(TermBuilder terms, Sorts sorts)
{
    private readonly List<ArrayTerm> arrays = [];

    public int Count => arrays.Count;

    public ArrayTerm this[in Value array] => arrays[array.Code];

    public void Truncate(int count) => arrays.RemoveRange(count, arrays.Count - count);

    /// <summary>The table behind a function with this result, whose indices are further arguments if it is an array.</summary>
    public Table NewTable(Sort result) => sorts.ShapeOf(result) switch
    {
        { Values: { } values } => new Table(Sort.Int, values.Length),
        { } array => NewTable(array.Element),
        null => new Table(result),
    };

    /// <exception cref="NotDifferenceException">An argument cannot be named.</exception>
    public Value Apply(Table table, Term[] arguments, Sort result) =>
        sorts.IsArray(result) ? Add(new ArrayTerm.Slice(table, arguments), result)
        : result == Sort.Bool ? Value.Of(terms.Store.Boolean(terms.Read(table, arguments)))
        : Value.Of(Term.Of(terms.Read(table, arguments)), result);

    public Value Fill(Sort sort, in Value element) => Add(new ArrayTerm.Filled(element), sort);

    public Value Store(in Value array, Term[] index, in Value element) => Add(new ArrayTerm.Updated(array.Code, index, element), array.Sort);

    /// <summary>An if-then-else of any sort.</summary>
    public Value Choose(Formula condition, in Value then, in Value otherwise, Sort sort) =>
        sort == Sort.Bool ? Value.Of(terms.Store.Ite(condition, then.Formula, otherwise.Formula))
        : sorts.IsArray(sort) ? Add(new ArrayTerm.Chosen(condition, then.Code, otherwise.Code), sort)
        : Value.Of(terms.Ite(condition, then.Number, otherwise.Number), sort);

    /// <summary>Reads through updates and choices, each once.</summary>
    public Value Select(in Value array, Term[] index)
    {
        Sort sort = sorts.ShapeOf(array.Sort)!.Element;
        var found = new Dictionary<int, Value>();
        var pending = new Stack<int>([array.Code]);
        Value? Inner(int code)
        {
            if (!found.TryGetValue(code, out Value known))
            {
                pending.Push(code);
                return null;
            }

            return known;
        }

        Value? Read(ArrayTerm.Updated update) =>
            terms.Store.And([.. index.Zip(update.Index, (a, b) => terms.Equal(a, b))]) is var hits && hits == Formula.True ? update.Element
            : Inner(update.Inner) is { } other ? Choose(hits, update.Element, other, sort)
            : null;

        while (pending.TryPeek(out int top))
        {
            Value? element = arrays[top] switch
            {
                ArrayTerm.Slice slice => Apply(slice.Table, [.. slice.Arguments, .. index], sort),
                ArrayTerm.Filled filled => filled.Element,
                ArrayTerm.Updated update => Read(update),
                ArrayTerm.Chosen chosen when Inner(chosen.Then) is { } then && Inner(chosen.Otherwise) is { } otherwise => Choose(chosen.Condition, then, otherwise, sort),
                _ => null,
            };
            if (element is { } read)
            {
                found[pending.Pop()] = read;
            }
        }

        return found[array.Code] with { Sort = sort };
    }

    /// <summary>A Bool counts as 0 or 1. As in Z3, a Real in place of an Int is rounded down.</summary>
    public Term AsArgument(in Value value, Sort expected) =>
        value.Sort == Sort.Bool ? terms.Ite(value.BothWays(), Term.Of(1), default)
        : expected == Sort.Int && value.Sort == Sort.Real ? terms.Floor(value.Number)
        : value.Number;

    private Value Add(ArrayTerm array, Sort sort)
    {
        arrays.Add(array);
        return new Value(default, arrays.Count - 1, sort, Traits.None, 0);
    }
}
