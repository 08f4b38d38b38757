using DlSmt.Frontend.Syntax;
using DlSmt.Theory.Formulas;

namespace DlSmt.Frontend.Terms;

/// <summary>Checks the number and sorts of an operator's arguments.</summary>
internal static class Ranks
{
    /// <summary>The sort of the application.</summary>
    /// <exception cref="CommandException">It is ill formed.</exception>
    public static Sort Check(Word word, ReadOnlySpan<Value> arguments, int offset)
    {
        (int least, int most) = ArityOf(word);
        if (arguments.Length < least || arguments.Length > most)
        {
            string count = $"{(most > least ? "at least " : "")}{least} argument{(least == 1 ? "" : "s")}";
            throw new CommandException(offset, $"{Words.SpellingOf(word)} takes {count}, not {arguments.Length}");
        }

        switch (word)
        {
            case Word.Not or Word.And or Word.Or or Word.Xor or Word.Implies or Word.ImpliesAlias or Word.Iff:
                return Join(word, arguments, Sort.Bool, offset);
            case Word.Ite:
                Join(word, arguments[..1], Sort.Bool, offset);
                return Join(word, arguments[1..], Sorts.Foreign, offset);
            case Word.Equal or Word.Distinct:
                Join(word, arguments, Sorts.Foreign, offset);
                return Sort.Bool;
            default:
                Sort sort = Join(word, arguments, Sort.Int, offset);
                return word switch
                {
                    Word.AtMost or Word.Less or Word.AtLeast or Word.Greater or Word.IsInt => Sort.Bool,
                    Word.Divide or Word.ToReal => Sort.Real,
                    Word.Div or Word.Mod or Word.Rem or Word.ToInt => Sort.Int,
                    _ => sort,
                };
        }
    }

    private static (int Least, int Most) ArityOf(Word word) => word switch
    {
        Word.Not or Word.Abs or Word.ToReal or Word.ToInt or Word.IsInt => (1, 1),
        Word.Mod or Word.Rem or Word.Power => (2, 2),
        Word.Ite => (3, 3),
        Word.And or Word.Or or Word.Xor or Word.Distinct or Word.Plus or Word.Minus or Word.Times => (1, int.MaxValue),
        _ => (2, int.MaxValue),
    };

    /// <summary>The common sort of the arguments and a start, where Int joins Real and Foreign joins anything.</summary>
    private static Sort Join(Word word, ReadOnlySpan<Value> arguments, Sort sort, int offset)
    {
        foreach (ref readonly Value argument in arguments)
        {
            if (argument.Sort == sort || argument.Sort == Sorts.Foreign)
            {
                continue;
            }

            if (sort != Sorts.Foreign && (sort == Sort.Bool || argument.Sort == Sort.Bool))
            {
                string expected = sort == Sort.Bool ? "Bool" : "Int or Real";
                throw new CommandException(offset, $"{Words.SpellingOf(word)} is given {Sorts.NameOf(argument.Sort)} where it needs {expected}");
            }

            sort = sort == Sorts.Foreign ? argument.Sort : Sort.Real;
        }

        return sort;
    }
}
