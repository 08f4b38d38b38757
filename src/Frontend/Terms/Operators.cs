using System.Runtime.InteropServices;
using DlSmt.Frontend.Syntax;
using DlSmt.Solver.Terms;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Numbers;

namespace DlSmt.Frontend.Terms;

/// <summary>The meanings of the operators of the core, arithmetic and array theories, and of Z3's counts.</summary>
internal sealed class Operators(TermBuilder terms, Sorts sorts, Tables tables, Reasons reasons)
{
    private readonly FormulaStore store = terms.Store;
    private readonly Ranks ranks = new(sorts);
    private readonly List<Formula> operands = [];

    /// <exception cref="CommandException">The application is ill formed.</exception>
    public Value Apply(Word word, ReadOnlySpan<Value> arguments, int offset, Rational[]? indices = null)
    {
        Sort sort = ranks.Check(word, arguments, offset);
        Traits traits = Traits.None;
        foreach (ref readonly Value argument in arguments)
        {
            if (argument.IsUndecidable)
            {
                return argument with { Sort = sort };
            }

            traits |= argument.Traits;
        }

        try
        {
            operands.Clear();
            return indices is not null ? Value.Of(word == Word.Divisible ? terms.Equal(terms.Remainder(Whole(arguments[0]), Term.Of(indices[0])), default) : Count(word, indices, arguments))
                : word is Word.Select or Word.Store ? Access(word, arguments)
                : sort != Sort.Bool ? word is Word.Ite or Word.If ? tables.Choose(arguments[0].BothWays(), arguments[1], arguments[2], sort) : Value.Of(Calculate(word, arguments), sort)
                : arguments.IsEmpty || arguments[0].Sort == Sort.Bool ? Connect(word, arguments, traits)
                : Value.Of(Compare(word, arguments));
        }
        catch (NotDifferenceException fault)
        {
            return reasons.Undecidable(sort, offset, fault.Message);
        }
    }

    private Term Whole(in Value value) => tables.AsArgument(value, Sort.Int);

    /// <summary>The first index is the bound, and any others are the weights.</summary>
    private Formula Count(Word word, Rational[] indices, ReadOnlySpan<Value> arguments)
    {
        Term sum = default, bound = Term.Of(indices[0]);
        for (int index = 0; index < arguments.Length; index++)
        {
            sum = terms.Add(sum, terms.Ite(arguments[index].BothWays(), Term.Of(indices.Length > 1 ? indices[index + 1] : Rational.One), default));
        }

        return word == Word.WeighExactly ? terms.Equal(sum, bound) : word is Word.CountAtMost or Word.WeighAtMost ? terms.AtMost(sum, bound) : terms.AtMost(bound, sum);
    }

    private Value Access(Word word, ReadOnlySpan<Value> arguments)
    {
        SortShape array = sorts.ShapeOf(arguments[0].Sort)!;
        Term[] index = [.. arguments[1..].ToArray().Zip(array.Indices!, (argument, sort) => tables.AsArgument(argument, sort))];
        return word == Word.Select ? tables.Select(arguments[0], index) : tables.Store(arguments[0], index, array.Element switch
        {
            Sort.Bool => Value.Of(arguments[^1].BothWays()),
            Sort.Int => Value.Of(Whole(arguments[^1]), Sort.Int),
            _ => arguments[^1],
        });
    }

    private Value Connect(Word word, ReadOnlySpan<Value> arguments, Traits traits)
    {
        switch (word)
        {
            case Word.Not:
                return Value.Of(!arguments[0].Formula, arguments[0].Opposite);
            case Word.And or Word.Or:
                foreach (ref readonly Value argument in arguments)
                {
                    operands.Add(argument.Formula.NegatedIf(word == Word.Or));
                }

                return Value.Of(Conjunction().NegatedIf(word == Word.Or), traits);
            case Word.Implies or Word.ImpliesAlias:
                return Implication(arguments);
            case Word.Ite or Word.If:
                return Value.Of(store.Ite(arguments[0].BothWays(), arguments[1].Formula, arguments[2].Formula), traits);
            case Word.Distinct when arguments.Length != 2:
                return Value.Of(Formula.Of(arguments.Length == 1));
            default:
                return Value.Of(word is Word.Xor or Word.Distinct ? Parity(arguments) : Equivalence(arguments));
        }
    }

    private Value Implication(ReadOnlySpan<Value> arguments)
    {
        Traits traits = arguments[^1].Traits;
        operands.Add(!arguments[^1].Formula);
        foreach (ref readonly Value premise in arguments[..^1])
        {
            operands.Add(premise.Formula);
            traits |= premise.Opposite;
        }

        return Value.Of(!Conjunction(), traits);
    }

    private Formula Parity(ReadOnlySpan<Value> arguments)
    {
        Formula parity = Formula.False;
        foreach (ref readonly Value argument in arguments)
        {
            parity = store.Xor(parity, argument.BothWays());
        }

        return parity;
    }

    private Formula Equivalence(ReadOnlySpan<Value> arguments)
    {
        for (int index = 1; index < arguments.Length; index++)
        {
            operands.Add(store.Iff(arguments[index - 1].BothWays(), arguments[index].BothWays()));
        }

        return Conjunction();
    }

    private Formula Conjunction() => operands.Count == 1 ? operands[0] : store.And(CollectionsMarshal.AsSpan(operands));

    private Formula Compare(Word word, ReadOnlySpan<Value> arguments)
    {
        if (word == Word.IsInt)
        {
            return terms.Equal(Whole(arguments[0]), arguments[0].Number);
        }

        if (arguments[0].Sort > Sorts.Foreign && sorts.IsArray(arguments[0].Sort))
        {
            throw new NotDifferenceException("it compares whole arrays");
        }

        if (word == Word.Distinct && arguments.Length > 2)
        {
            return terms.Distinct(Array.ConvertAll(arguments.ToArray(), argument => argument.Number));
        }

        for (int right = 1; right < arguments.Length; right++)
        {
            operands.Add(Compare(word, arguments[right - 1].Number, arguments[right].Number));
        }

        return Conjunction();
    }

    private Formula Compare(Word word, in Term left, in Term right) => word switch
    {
        Word.AtMost => terms.AtMost(left, right),
        Word.Less => terms.LessThan(left, right),
        Word.AtLeast => terms.AtMost(right, left),
        Word.Greater => terms.LessThan(right, left),
        _ => terms.Equal(left, right).NegatedIf(word == Word.Distinct),
    };

    private Term Calculate(Word word, ReadOnlySpan<Value> arguments)
    {
        Term result = word is Word.ToInt or Word.Div or Word.Mod or Word.Rem ? Whole(arguments[0]) : arguments[0].Number;
        if (arguments.Length == 1)
        {
            return word == Word.Minus ? -result : word == Word.Abs ? terms.Abs(result) : result;
        }

        foreach (ref readonly Value argument in arguments[1..])
        {
            result = word switch
            {
                Word.Minus => terms.Subtract(result, argument.Number),
                Word.Plus => terms.Add(result, argument.Number),
                Word.Times => terms.Multiply(result, argument.Number),
                Word.Divide => terms.Divide(result, argument.Number),
                Word.Div => terms.Quotient(result, Whole(argument)),
                Word.Mod => terms.Remainder(result, Whole(argument)),
                Word.Rem => WithSignOf(Whole(argument), terms.Remainder(result, Whole(argument))),
                _ => terms.Power(result, argument.Number),
            };
        }

        return result;
    }

    private Term WithSignOf(in Term sign, in Term size) => terms.Ite(terms.AtMost(default, sign), size, -size);
}
