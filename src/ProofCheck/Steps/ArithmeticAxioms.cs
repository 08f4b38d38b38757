using DlSmt.ProofCheck.Terms;
using DlSmt.ProofCheck.Text;
using DlSmt.Theory.Numbers;

namespace DlSmt.ProofCheck.Steps;

/// <summary>The axioms of order, polynomials, division and rounding.</summary>
internal sealed class ArithmeticAxioms(Lexer lexer, TermReader reader, TermTable terms, Polynomial sum) : Axioms(lexer, reader, terms)
{
    protected override void State(Word rule)
    {
        if (rule == Word.Farkas)
        {
            Farkas();
            return;
        }

        ReadOnlySpan<int> x = Operands(rule is >= Word.ToRealDef or Word.MulPos ? 1 : 2, orMore: rule is Word.MulPos or Word.DivideDef);
        switch (rule)
        {
            case Word.Trichotomy:
                Positive(Terms.Apply(Word.Less, x[0], x[1]));
                Positive(Terms.Equal(x[0], x[1]));
                Positive(Terms.Apply(Word.Less, x[1], x[0]));
                break;
            case Word.Total:
                Positive(Terms.Apply(Word.AtMost, x[0], x[1]));
                Positive(Terms.Apply(Word.Less, x[1], x[0]));
                break;
            case Word.TotalInt:
                Refusal.Unless(Terms.SortOf(x[0]) == Sort.Int, "the term must have the sort Int");
                Refusal.Unless(Terms.IsConstant(x[1], out Rational bound) && bound.IsInteger, "the bound must be a whole number");
                Positive(Terms.Apply(Word.AtMost, x[0], Terms.Number(bound, Sort.Int)));
                Positive(Terms.Apply(Word.AtMost, Terms.Number(bound + 1, Sort.Int), x[0]));
                break;
            case Word.PolyAdd:
                foreach (int summand in Match(x[0], Word.Plus))
                {
                    sum.Add(1, summand);
                }

                RequireSum(x[1]);
                Positive(Terms.Equal(x[0], x[1]));
                break;
            case Word.PolyMul:
                sum.AddProduct(Match(x[0], Word.Times));
                RequireSum(x[1]);
                Positive(Terms.Equal(x[0], x[1]));
                break;
            case Word.MulPos:
                ProductOfPositives(x);
                break;
            case Word.DivideDef:
                Positive(Terms.Equal(Terms.Apply(Word.Times, [.. x[1..], Terms.Apply(Word.Divide, x)]), x[0]));
                UnlessZero(x[1..]);
                break;
            case Word.DivLow or Word.DivHigh or Word.ModDef:
                int multiple = Terms.Apply(Word.Times, x[1], Terms.Apply(Word.Div, x));
                Positive(rule == Word.DivLow ? Terms.Apply(Word.AtMost, multiple, x[0])
                    : rule == Word.DivHigh ? Terms.Apply(Word.Less, x[0], Terms.Apply(Word.Plus, multiple, Terms.Apply(Word.Abs, x[1])))
                    : Terms.Equal(Terms.Apply(Word.Plus, multiple, Terms.Apply(Word.Mod, x)), x[0]));
                UnlessZero(x[1..]);
                break;
            case Word.ToRealDef:
                Positive(Terms.Equal(Terms.Apply(Word.ToReal, x), Map(Word.Plus, x[0], summand => Map(Word.Times, summand, ToReal))));
                break;
            case Word.ToIntLow or Word.ToIntHigh:
                int floor = Terms.Apply(Word.ToReal, Terms.Apply(Word.ToInt, x));
                Positive(rule == Word.ToIntLow ? Terms.Apply(Word.AtMost, floor, x[0]) : Terms.Apply(Word.Less, x[0], Terms.Apply(Word.Plus, floor, Terms.Number(1, Sort.Real))));
                break;
            default:
                throw new InvalidOperationException($"{rule} is no arithmetic axiom");
        }
    }

    // If the comparisons held, the weighted sum of left minus right sides would be at most 0, and below 0 if one is strict.
    private void Farkas()
    {
        bool isStrict = false;
        while (Lexer.NextItem())
        {
            Lexer.Require(Token.Numeral);
            Rational weight = Lexer.ValueOf(Lexer.Text);
            Refusal.Unless(weight.Sign > 0, "a coefficient must be positive");
            int comparison = Reader.Next();
            ReadOnlySpan<int> sides = SidesOf(comparison, mayBeEqual: true);
            sum.Add(weight, sides[0]);
            sum.Add(-weight, sides[1]);
            isStrict |= Terms.HeadOf(comparison) == Word.Less;
            Negative(comparison);
        }

        Rational excess = sum.TakeConstant("the sum");
        if (excess.Sign < (isStrict ? 0 : 1))
        {
            throw new Refusal($"the sum is {excess} {(isStrict ? "<" : "<=")} 0, which is no contradiction");
        }
    }

    private void ProductOfPositives(ReadOnlySpan<int> comparisons)
    {
        int[] factors = new int[comparisons.Length];
        bool isStrict = Terms.HeadOf(comparisons[^1]) == Word.Less;
        for (int i = 0; i < factors.Length; i++)
        {
            ReadOnlySpan<int> sides = SidesOf(comparisons[i], mayBeEqual: false);
            Refusal.Unless(Terms.IsConstant(sides[0], out Rational left) && left.IsZero, "each left side must be 0");
            Refusal.Unless(!isStrict || Terms.HeadOf(comparisons[i]) == Word.Less, "a strict conclusion needs strict premises");
            factors[i] = sides[1];
            Add(comparisons[i], i == factors.Length - 1);
        }

        sum.AddProduct(factors.AsSpan(..^1));
        RequireSum(factors[^1]);
    }

    private ReadOnlySpan<int> SidesOf(int comparison, bool mayBeEqual)
    {
        (Word head, bool hasTwoNumbers) = (Terms.HeadOf(comparison), Terms.ArgumentsOf(comparison) is [int left, _] && Terms.SortOf(left) != Sort.Bool);
        return hasTwoNumbers && (head is Word.Less or Word.AtMost || (mayBeEqual && head == Word.Equal))
            ? Terms.ArgumentsOf(comparison)
            : throw new Refusal($"{Terms.Show(comparison)} does not compare two numbers by {(mayBeEqual ? "<, <= or =" : "< or <=")}");
    }

    private void RequireSum(int expected)
    {
        sum.Add(-1, expected);
        Refusal.Unless(sum.TakeConstant("the difference of the two sides").IsZero, "the two sides differ by a constant");
    }

    private void UnlessZero(ReadOnlySpan<int> divisors)
    {
        foreach (int divisor in divisors)
        {
            Positive(Terms.Equal(divisor, Terms.Number(0, Terms.SortOf(divisor))));
        }
    }

    private int Map(Word head, int term, Converter<int, int> convert) =>
        Terms.HeadOf(term) == head ? Terms.Apply(head, Array.ConvertAll([.. Terms.ArgumentsOf(term)], convert)) : convert(term);

    private int ToReal(int factor) =>
        Terms.IsConstant(factor, out Rational value) && value.IsInteger && factor == Terms.Number(value, Sort.Int) ? Terms.Number(value, Sort.Real) : Terms.Apply(Word.ToReal, factor);
}
