using System.Runtime.InteropServices;
using DlSmt.Frontend.Syntax;
using DlSmt.Solver.Terms;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Numbers;

namespace DlSmt.Frontend.Terms;

/// <summary>The meanings of the operators of the core and arithmetic theories.</summary>
internal sealed class Operators(TermBuilder terms, Reasons reasons)
{
    private readonly FormulaStore store = terms.Store;
    private readonly List<Formula> operands = [];

    /// <exception cref="CommandException">The application is ill formed.</exception>
    public Value Apply(Word word, ReadOnlySpan<Value> arguments, int offset)
    {
        Sort sort = Ranks.Check(word, arguments, offset);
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
            return sort != Sort.Bool ? Value.Of(Calculate(word, arguments), sort)
                : arguments[0].Sort == Sort.Bool ? Connect(word, arguments, traits)
                : Value.Of(Compare(word, arguments));
        }
        catch (NotDifferenceException fault)
        {
            return reasons.Undecidable(sort, offset, fault.Message);
        }
    }

    // A formula that is used with both signs cannot have its quantifiers replaced by fresh variables.
    private static Formula BothWays(in Value value) => value.Traits == Traits.None ? value.Formula : throw new NotDifferenceException(Reasons.Quantifier);

    private static Rational Constant(in Value value) => value.Number.IsConstant ? value.Number.Offset : throw new NotDifferenceException(Reasons.Operator);

    private static Rational Divisor(in Value value) =>
        !value.Number.IsConstant ? throw new NotDifferenceException("it is not linear")
        : value.Number.Offset.IsZero ? throw new NotDifferenceException("it divides by zero")
        : value.Number.Offset;

    // Euclidean: the remainder is never negative.
    private static Rational Quotient(Rational dividend, Rational divisor) => (dividend / divisor.Abs()).Floor() * divisor.Sign;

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
            case Word.Ite:
                return Value.Of(store.Ite(BothWays(arguments[0]), arguments[1].Formula, arguments[2].Formula), traits);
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
            parity = store.Xor(parity, BothWays(argument));
        }

        return parity;
    }

    private Formula Equivalence(ReadOnlySpan<Value> arguments)
    {
        for (int index = 1; index < arguments.Length; index++)
        {
            operands.Add(store.Iff(BothWays(arguments[index - 1]), BothWays(arguments[index])));
        }

        return Conjunction();
    }

    private Formula Conjunction() => operands.Count == 1 ? operands[0] : store.And(CollectionsMarshal.AsSpan(operands));

    private Formula Compare(Word word, ReadOnlySpan<Value> arguments)
    {
        if (word == Word.IsInt)
        {
            return Formula.Of(Constant(arguments[0]).IsInteger);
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
        Term result = arguments[0].Number;
        switch (word)
        {
            case Word.Minus when arguments.Length == 1:
                return -result;
            case Word.Ite:
                return terms.Ite(BothWays(arguments[0]), arguments[1].Number, arguments[2].Number);
            case Word.Abs:
                return terms.Abs(result);
            case Word.ToInt when arguments[0].Sort == Sort.Real:
                return Term.Of(Constant(arguments[0]).Floor());
        }

        foreach (ref readonly Value argument in arguments[1..])
        {
            result = word switch
            {
                Word.Minus => terms.Subtract(result, argument.Number),
                Word.Plus => terms.Add(result, argument.Number),
                Word.Times => terms.Multiply(result, argument.Number),
                Word.Divide => terms.Multiply(result, Term.Of(Rational.One / Divisor(argument))),
                Word.Div when result.IsConstant => Term.Of(Quotient(result.Offset, Divisor(argument))),
                Word.Mod when result.IsConstant => Term.Of(result.Offset - (Quotient(result.Offset, Divisor(argument)) * Divisor(argument))),
                _ => throw new NotDifferenceException(Reasons.Operator),
            };
        }

        return result;
    }
}
