using System.Runtime.InteropServices;
using DlSmt.ProofCheck.Terms;
using DlSmt.ProofCheck.Text;
using DlSmt.Theory.Numbers;

namespace DlSmt.ProofCheck.Steps;

/// <summary>
/// A sum that is being added up. As the format has it, a term is read as a sum of products, and any factor that is no
/// constant is a variable, whatever is inside it. A monomial is the product term of its sorted variables, or 0 for none.
/// </summary>
internal sealed class Polynomial(TermTable terms, Allowance allowance)
{
    private readonly List<int> monomials = [], variables = [];
    private Rational[] coefficients = [];

    public void Add(Rational coefficient, int term)
    {
        foreach (int summand in Parts(Word.Plus, in term))
        {
            AddSummand(coefficient, summand);
        }
    }

    public void AddProduct(ReadOnlySpan<int> factors)
    {
        List<(Rational Coefficient, int[] Variables)> product = [(1, [])];
        foreach (int factor in factors)
        {
            List<(Rational, int[])> next = [];
            foreach ((Rational coefficient, int[] before) in product)
            {
                foreach (int summand in Parts(Word.Plus, in factor))
                {
                    allowance.Spend((before.Length + 8) * Allowance.PerCell);
                    next.Add((Split(coefficient, summand), [.. before, .. variables]));
                }
            }

            product = next;
        }

        foreach ((Rational coefficient, int[] all) in product)
        {
            AddMonomial(coefficient, all);
        }
    }

    /// <summary>Gives the sum if that is a constant, and starts a new one.</summary>
    public Rational TakeConstant(string what)
    {
        Rational constant = 0;
        foreach (int monomial in monomials)
        {
            if (monomial != 0 && !coefficients[monomial].IsZero)
            {
                throw new Refusal($"{terms.Show(monomial)} is left in {what}");
            }

            constant += coefficients[monomial];
            coefficients[monomial] = 0;
        }

        monomials.Clear();
        return constant;
    }

    private ReadOnlySpan<int> Parts(Word head, ref readonly int term) => terms.HeadOf(term) == head ? terms.ArgumentsOf(term) : new ReadOnlySpan<int>(in term);

    private void AddSummand(Rational coefficient, int summand) =>
        AddMonomial(Split(coefficient, summand), CollectionsMarshal.AsSpan(variables));

    /// <summary>Multiplies the coefficient by the constants of a product, and leaves its other factors in the variables.</summary>
    private Rational Split(Rational coefficient, int product)
    {
        variables.Clear();
        foreach (int factor in Parts(Word.Times, in product))
        {
            allowance.Spend(2);
            if (terms.IsConstant(factor, out Rational value))
            {
                coefficient = allowance.Pay(coefficient) * allowance.Pay(value);
            }
            else
            {
                variables.Add(terms.HeadOf(factor) == Word.ToReal ? terms.ArgumentsOf(factor)[0] : factor);
            }
        }

        return coefficient;
    }

    private void AddMonomial(Rational coefficient, Span<int> factors)
    {
        factors.Sort();
        int monomial = factors.Length switch { 0 => 0, 1 => factors[0], _ => terms.Apply(Word.Times, factors) };
        if (monomial >= coefficients.Length)
        {
            Array.Resize(ref coefficients, (2 * monomial) + 1);
        }

        coefficients[monomial] = allowance.Pay(coefficients[monomial]) + allowance.Pay(coefficient);
        monomials.Add(monomial);
    }
}
