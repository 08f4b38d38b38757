using DlSmt.Solver.Proofs.Calculus;
using DlSmt.Solver.Terms;
using DlSmt.Theory.Collections;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Numbers;

namespace DlSmt.Solver.Proofs.Encoding;

/// <summary>
/// Reads numeric terms as linear sums, and proves them equal to the flat polynomials that Farkas steps take.
/// The keys of a sum are the numbers of its leaves: symbols and ite terms.
/// </summary>
internal sealed class Polynomials(Steps steps)
{
    private readonly TermTable terms = steps.Terms;
    private readonly Dictionary<ProofTerm, Term?> sums = [];
    private readonly Dictionary<ProofTerm, Step> equations = [];

    public static Term Leaf(ProofTerm term) => Term.Of(new Variable(term.Id));

    /// <summary>Null if the term is not linear.</summary>
    public Term? SumOf(ProofTerm term) =>
        IsLeaf(term) ? Leaf(term)
        : terms.ValueOf(term) is { } value ? Term.Of(value)
        : sums.TryGetValue(term, out Term? known) ? known
        : DeepStack.IsFull ? DeepStack.Continue(SumOf, term)
        : sums[term] = Add(term);

    public ProofTerm PolynomialOf(Term sum, Sort sort)
    {
        var monomials = new List<ProofTerm>();
        foreach ((int key, Rational coefficient) in sum.Parts)
        {
            monomials.Add(coefficient == 1 ? new ProofTerm(key) : terms.Apply(Op.Times, terms.Constant(coefficient, sort), new ProofTerm(key)));
        }

        if (monomials.Count == 0 || !sum.Offset.IsZero)
        {
            monomials.Add(terms.Constant(sum.Offset, sort));
        }

        return monomials.Count == 1 ? monomials[0] : terms.Apply(Op.Plus, [.. monomials]);
    }

    /// <summary>Proves that a linear term equals a polynomial; None if it is one.</summary>
    public Step Flatten(ProofTerm term) =>
        IsPolynomial(term) ? Step.None
        : equations.TryGetValue(term, out Step known) ? known
        : DeepStack.IsFull ? DeepStack.Continue(Flatten, term)
        : equations[term] = Prove(term);

    /// <summary>Proves that a term equals the same function of polynomials; None if its operands are.</summary>
    public Step FlattenOperands(ProofTerm term) => steps.Congruence(term, Array.ConvertAll(terms[term].ToArray(), Flatten));

    private bool IsLeaf(ProofTerm term) => terms.OpOf(term) is Op.Symbol or Op.Ite;

    private bool IsMonomial(ProofTerm term) =>
        IsVariable(term) || terms.ValueOf(term) is not null || (terms.OpOf(term) == Op.Times && terms[term] is [var factor, var leaf] && IsVariable(leaf) && terms.ValueOf(factor) is not null);

    private bool IsVariable(ProofTerm term) => IsLeaf(terms.OpOf(term) == Op.ToReal ? terms[term][0] : term);

    // A constant sum is added up, since it may be a divisor.
    private bool IsPolynomial(ProofTerm term) =>
        terms.OpOf(term) == Op.Plus ? Array.TrueForAll(terms[term].ToArray(), IsMonomial) && SumOf(term) is { IsConstant: false } : IsMonomial(term);

    private Term? Add(ProofTerm term)
    {
        Op op = terms.OpOf(term);
        ReadOnlySpan<ProofTerm> operands = op is Op.Call or Op.Abs ? [Expansions.Of(terms, term)!.Value] : terms[term];
        Term? total = SumOf(operands[0]);
        foreach (ProofTerm operand in operands[1..])
        {
            total = total is not { } left || SumOf(operand) is not { } right ? null : op switch
            {
                Op.Plus => left.Merge(right),
                Op.Minus => left.Merge(-right),
                Op.Times when right.IsConstant => left.Times(right.Offset),
                Op.Times when left.IsConstant => right.Times(left.Offset),
                Op.Divide when right is { IsConstant: true, Offset.IsZero: false } => left.Times(Rational.One / right.Offset),
                _ => null,
            };
        }

        return op == Op.Minus && operands.Length == 1 ? -total : total;
    }

    private Step Prove(ProofTerm term)
    {
        Op op = terms.OpOf(term);
        if (Expansions.Of(terms, term) is { } expansion)
        {
            return steps.Then(Expansions.Prove(steps, term, expansion), Flatten(expansion));
        }

        if (op == Op.Divide)
        {
            return ProveQuotient(term);
        }

        Step inner = FlattenOperands(term);
        ProofTerm combined = inner == Step.None ? term : steps.RightOf(inner);
        if (op == Op.ToReal && terms[combined][0] is var whole)
        {
            ProofTerm real = Map(Op.Plus, whole, monomial => Map(Op.Times, monomial, ToReal));
            return real == combined ? inner : steps.Then(inner, steps.Equate(Rule.ToReal, [whole], combined, real));
        }

        ProofTerm flat = IsPolynomial(combined) ? combined : PolynomialOf(SumOf(term)!.Value, terms.SortOf(term));
        return flat == combined ? inner : steps.Then(inner, steps.Equate(op == Op.Plus ? Rule.Add : Rule.Multiply, [combined, flat], combined, flat));
    }

    private ProofTerm Map(Op op, ProofTerm term, Converter<ProofTerm, ProofTerm> convert) =>
        terms.OpOf(term) == op ? terms.Apply(op, Array.ConvertAll(terms[term].ToArray(), convert)) : convert(term);

    // The format does not take (- 0) for a numeral.
    private ProofTerm ToReal(ProofTerm factor) =>
        terms.ValueOf(factor) is { } value && (!value.IsZero || terms.OpOf(factor) == Op.Number) ? terms.Constant(value, Sort.Real) : terms.Apply(Op.ToReal, factor);

    /// <summary>The format knows only that b (a / b) = a, unless b = 0. Neither side of the polynomial leaves room for that.</summary>
    private Step ProveQuotient(ProofTerm quotient)
    {
        (ProofTerm a, ProofTerm b, ProofTerm zero) = (terms[quotient][0], terms[quotient][1], terms.Constant(0, terms.SortOf(terms[quotient][1])));
        (Rational divisor, ProofTerm product, ProofTerm isZero) = (SumOf(b)!.Value.Offset, terms.Apply(Op.Times, b, quotient), terms.Apply(Op.Equal, b, zero));
        Step bIsZero = steps.Axiom(Rule.Divide, [a, b], +terms.Apply(Op.Equal, product, a), +isZero);
        Step constantIsZero = Flatten(b) == Step.None ? bIsZero : steps.Then(steps.Flip(Flatten(b)), bIsZero);
        constantIsZero = divisor.Sign > 0 ? constantIsZero : steps.Flip(constantIsZero);
        Step definition = steps.Resolve(constantIsZero, steps.Farkas(steps.EquationOf(constantIsZero)));
        Step simplerProduct = steps.Congruence(product, [Flatten(b), Step.None]);
        Step flat = steps.Then(simplerProduct == Step.None ? Step.None : steps.Flip(simplerProduct), steps.Then(definition, Flatten(a)));
        (Step upwards, Step downwards) = divisor.Sign > 0 ? (flat, steps.Flip(flat)) : (steps.Flip(flat), flat);
        ProofTerm result = PolynomialOf(SumOf(quotient)!.Value, Sort.Real);
        Step notBelow = steps.Farkas(divisor.Abs(), [terms.Apply(Op.Less, quotient, result)], [steps.EquationOf(downwards)]);
        Step notAbove = steps.Farkas(divisor.Abs(), [terms.Apply(Op.Less, result, quotient)], [steps.EquationOf(upwards)]);
        return steps.Resolve(steps.Trichotomy(quotient, result), notBelow, notAbove, downwards, upwards);
    }
}
