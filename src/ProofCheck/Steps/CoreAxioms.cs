using DlSmt.ProofCheck.Terms;
using DlSmt.ProofCheck.Text;

namespace DlSmt.ProofCheck.Steps;

/// <summary>The axioms of the connectives, equality and definitions.</summary>
internal sealed class CoreAxioms(Lexer lexer, TermReader reader, TermTable terms) : Axioms(lexer, reader, terms)
{
    protected override void State(Word rule)
    {
        switch (rule)
        {
            case Word.XorIntro or Word.XorElim:
                Parity(isIntro: rule == Word.XorIntro);
                break;
            case Word.Refl:
                int only = Operands(1)[0];
                Positive(Terms.Equal(only, only));
                break;
            case Word.Symm:
                ReadOnlySpan<int> pair = Operands(2);
                Positive(Terms.Equal(pair[0], pair[1]));
                Negative(Terms.Equal(pair[1], pair[0]));
                break;
            case Word.Trans:
                ReadOnlySpan<int> chain = Operands(1, orMore: true);
                Positive(Terms.Equal(chain[0], chain[^1]));
                DenyLinks(chain);
                break;
            case Word.Cong:
                Congruence(Operands(2));
                break;
            default:
                int i = rule is Word.AndElim or Word.OrIntro or Word.ImpliesIntro or Word.EqualElim or Word.DistinctElim ? ReadIndex() : 0;
                int j = rule is Word.EqualElim or Word.DistinctElim ? ReadIndex() : 0;
                StateOfTerm(rule, i, j, Operands(1)[0]);
                break;
        }
    }

    private static int At(ReadOnlySpan<int> arguments, int index) => index < arguments.Length ? arguments[index] : throw new Refusal("the index is out of range");

    private void StateOfTerm(Word rule, int i, int j, int term)
    {
        switch (rule)
        {
            case Word.NotIntro or Word.NotElim:
                Add(Match(term, Word.Not)[0], rule == Word.NotIntro);
                Add(term, rule == Word.NotIntro);
                break;
            case Word.AndIntro or Word.OrElim:
                foreach (int argument in Match(term, rule == Word.AndIntro ? Word.And : Word.Or))
                {
                    Add(argument, rule == Word.OrElim);
                }

                Add(term, rule == Word.AndIntro);
                break;
            case Word.AndElim:
                Positive(At(Match(term, Word.And), i));
                Negative(term);
                break;
            case Word.OrIntro:
                Negative(At(Match(term, Word.Or), i));
                Positive(term);
                break;
            case Word.ImpliesIntro:
                Add(At(Match(term, Word.Implies), i), i < Terms.ArgumentsOf(term).Length - 1);
                Positive(term);
                break;
            case Word.ImpliesElim:
                foreach (int premise in Match(term, Word.Implies)[..^1])
                {
                    Negative(premise);
                }

                Positive(Terms.ArgumentsOf(term)[^1]);
                Negative(term);
                break;
            case Word.IffIntro1 or Word.IffIntro2 or Word.IffElim1 or Word.IffElim2:
                ReadOnlySpan<int> sides = Match(term, Word.Equal);
                Refusal.Unless(sides.Length == 2, "the equality must have two sides");
                Add(term, rule is Word.IffIntro1 or Word.IffIntro2);
                Add(sides[0], rule is Word.IffIntro1 or Word.IffElim1);
                Add(sides[1], rule is Word.IffIntro1 or Word.IffElim2);
                break;
            case Word.EqualIntro:
                DenyLinks(Match(term, Word.Equal));
                Positive(term);
                break;
            case Word.EqualElim:
                Positive(Terms.Equal(At(Match(term, Word.Equal), i), At(Terms.ArgumentsOf(term), j)));
                Negative(term);
                break;
            case Word.DistinctIntro:
                for (ReadOnlySpan<int> rest = Match(term, Word.Distinct); !rest.IsEmpty; rest = rest[1..])
                {
                    foreach (int other in rest[1..])
                    {
                        Positive(Terms.Equal(rest[0], other));
                    }
                }

                Positive(term);
                break;
            case Word.DistinctElim:
                Refusal.Unless(i != j, "the indices must differ");
                Negative(Terms.Equal(At(Match(term, Word.Distinct), i), At(Terms.ArgumentsOf(term), j)));
                Negative(term);
                break;
            case Word.Ite1 or Word.Ite2:
                Add(Match(term, Word.Ite)[0], rule == Word.Ite2);
                Positive(Terms.Equal(term, Terms.ArgumentsOf(term)[rule == Word.Ite1 ? 1 : 2]));
                break;
            case Word.DeleteAnnotation:
                Positive(Terms.Equal(term, Match(term, Word.Annotate)[0]));
                break;
            case Word.Expand:
                Positive(Terms.Equal(term, Expansion.Of(Terms, term)));
                break;
            default:
                throw new InvalidOperationException($"{rule} is no core axiom");
        }
    }

    private int ReadIndex()
    {
        Lexer.Expect(Token.Numeral);
        return Lexer.ValueOf(Lexer.Text).TryGetInt64(out long index) && index < int.MaxValue ? (int)index : int.MaxValue;
    }

    private void DenyLinks(ReadOnlySpan<int> chain)
    {
        for (int i = 1; i < chain.Length; i++)
        {
            Negative(Terms.Equal(chain[i - 1], chain[i]));
        }
    }

    private void Congruence(ReadOnlySpan<int> sides)
    {
        Refusal.Unless(Terms.HaveOneHead(sides[0], sides[1]), "the terms must apply one function to equally many arguments");
        ReadOnlySpan<int> left = Terms.ArgumentsOf(sides[0]), right = Terms.ArgumentsOf(sides[1]);
        Positive(Terms.Equal(sides[0], sides[1]));
        for (int i = 0; i < left.Length; i++)
        {
            Negative(Terms.Equal(left[i], right[i]));
        }
    }

    // If every term occurs evenly often, an even number of the three sums is true.
    private void Parity(bool isIntro)
    {
        HashSet<int> odd = [];
        for (int i = 0; i < 3; i++)
        {
            Lexer.Expect(Token.Open);
            ReadOnlySpan<int> sum = Operands(1, orMore: true);
            Add(sum.Length == 1 ? sum[0] : Terms.Apply(Word.Xor, sum), isIntro && i < 2);
            foreach (int term in sum)
            {
                _ = odd.Add(term) || odd.Remove(term);
            }
        }

        Lexer.Expect(Token.Close);
        Refusal.Unless(odd.Count == 0, "each term must occur an even number of times");
    }
}
