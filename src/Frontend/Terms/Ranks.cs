using DlSmt.Frontend.Syntax;
using DlSmt.Theory.Formulas;

namespace DlSmt.Frontend.Terms;

/// <summary>Checks the number and sorts of an operator's arguments.</summary>
internal sealed class Ranks(Sorts sorts)
{
    /// <summary>The sort of the application.</summary>
    /// <exception cref="CommandException">It is ill formed.</exception>
    public Sort Check(Word word, ReadOnlySpan<Value> arguments, int offset)
    {
        (int least, int most) = ArityOf(word);
        if (arguments.Length < least || arguments.Length > most)
        {
            string count = $"{(most > least ? "at least " : "")}{least} argument{(least == 1 ? "" : "s")}";

            // Z3 gives / with one argument some value.
            throw new CommandException(offset, $"{Words.SpellingOf(word)} takes {count}, not {arguments.Length}") { IsLimit = word == Word.Divide };
        }

        switch (word)
        {
            case Word.Not or Word.And or Word.Or or Word.Xor or Word.Implies or Word.ImpliesAlias or (>= Word.CountAtMost and <= Word.WeighExactly):
                return Join(word, arguments, Sort.Bool, offset);
            case Word.Ite or Word.If:
                Join(word, arguments[..1], Sort.Bool, offset);
                return Join(word, arguments[1..], Sorts.Foreign, offset);
            case Word.Equal or Word.Distinct or Word.Iff:
                Join(word, arguments, Sorts.Foreign, offset);
                return Sort.Bool;
            case Word.Select or Word.Store:
                return CheckArray(word, arguments, offset);
            default:
                Sort sort = Join(word, arguments, Sort.Int, offset);
                return word switch
                {
                    Word.AtMost or Word.Less or Word.AtLeast or Word.Greater or Word.IsInt or Word.Divisible => Sort.Bool,
                    Word.Divide or Word.ToReal => Sort.Real,
                    Word.Div or Word.Mod or Word.Rem or Word.ToInt => Sort.Int,
                    _ => sort,
                };
        }
    }

    private static (int Least, int Most) ArityOf(Word word) => word switch
    {
        Word.Not or Word.Abs or Word.ToReal or Word.ToInt or Word.IsInt or Word.Divisible => (1, 1),
        Word.Mod or Word.Rem or Word.Power => (2, 2),
        Word.Ite or Word.If => (3, 3),
        Word.And or Word.Or or (>= Word.CountAtMost and <= Word.WeighExactly) => (0, int.MaxValue),
        Word.Equal or Word.Implies or Word.ImpliesAlias or Word.Iff or Word.Divide or Word.Select => (2, int.MaxValue),
        Word.Store => (3, int.MaxValue),
        _ => (1, int.MaxValue),
    };

    private Sort CheckArray(Word word, ReadOnlySpan<Value> arguments, int offset)
    {
        if (arguments[0].Sort == Sorts.Foreign)
        {
            return Sorts.Foreign;
        }

        SortShape array = sorts.ShapeOf(arguments[0].Sort) is { Indices: not null } shape ? shape : throw Mismatch(word, arguments[0].Sort, "an array", offset);
        Sort[] expected = word == Word.Store ? [.. array.Indices!, array.Element] : array.Indices!;
        if (arguments.Length != expected.Length + 1)
        {
            throw new CommandException(offset, $"{Words.SpellingOf(word)} on {array.Name} takes {expected.Length + 1} arguments, not {arguments.Length}");
        }

        for (int index = 0; index < expected.Length; index++)
        {
            Join(word, arguments.Slice(index + 1, 1), expected[index], offset);
        }

        return word == Word.Store ? arguments[0].Sort : array.Element;
    }

    /// <summary>The common sort of the arguments and a start, where Int joins Real and Foreign joins anything.</summary>
    private Sort Join(Word word, ReadOnlySpan<Value> arguments, Sort sort, int offset)
    {
        foreach (ref readonly Value argument in arguments)
        {
            if (argument.Sort == sort || argument.Sort == Sorts.Foreign)
            {
                continue;
            }

            sort = sort == Sorts.Foreign ? argument.Sort
                : Sorts.IsNumeric(sort) && Sorts.IsNumeric(argument.Sort) ? Sort.Real
                : throw Mismatch(word, argument.Sort, Sorts.IsNumeric(sort) ? "Int or Real" : sorts.NameOf(sort), offset);
        }

        return sort;
    }

    private CommandException Mismatch(Word word, Sort given, string needed, int offset) =>
        new(offset, $"{Words.SpellingOf(word)} is given {sorts.NameOf(given)} where it needs {needed}");
}
