using DlSmt.Solver.Proofs.Calculus;
using DlSmt.Solver.Terms;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Numbers;

namespace DlSmt.Solver.Proofs.Encoding;

/// <summary>Sum &lt;= 0, or &lt; 0.</summary>
internal readonly record struct Inequality(Term Sum, bool IsStrict)
{
    public static Inequality operator !(Inequality inequality) => new(-inequality.Sum, !inequality.IsStrict);
}

/// <summary>
/// Gives all spellings of an inequality one atom: (&lt;= L k), or over Real also (&lt;= k L), where the coefficients of L are
/// whole, have no common factor, and start with a positive one.
/// </summary>
internal sealed class Inequalities(Steps steps, Polynomials polynomials)
{
    private readonly TermTable terms = steps.Terms;
    private readonly Dictionary<(Term, Sort), ProofTerm> sides = [];
    private readonly Dictionary<ProofTerm, Step> complements = [];

    public bool IsComparison(ProofTerm term) => terms.OpOf(term) is >= Op.AtMost and <= Op.Greater && terms[term].Length == 2;

    /// <summary>What a claim about a comparison says; null if that is not linear.</summary>
    public Inequality? Read(Claim claim)
    {
        Op op = terms.OpOf(claim.Term);
        if (polynomials.SumOf(terms[claim.Term][0]) is not { } left || polynomials.SumOf(terms[claim.Term][1]) is not { } right)
        {
            return null;
        }

        var read = new Inequality(op is Op.AtMost or Op.Less ? left.Merge(-right) : right.Merge(-left), op is Op.Less or Op.Greater);
        return claim.IsNegative ? !read : read;
    }

    /// <summary>The same for a claim about an atom. Over Int the negation is rounded, and so never strict.</summary>
    public Inequality ReadAtom(Claim claim) => Read(claim)!.Value is var read && claim.IsNegative && IsWhole(claim.Term) ? new Inequality(read.Sum.Merge(Term.Of(1)), false) : read;

    /// <summary>The claim about an atom that says the same, or one about true.</summary>
    public Claim AtomOf(Inequality inequality)
    {
        if (inequality.Sum.IsConstant)
        {
            return (+ProofTerm.True).NegatedIf(inequality.Sum.Offset.Sign >= (inequality.IsStrict ? 0 : 1));
        }

        Term sum = inequality.Sum.IsPlain ? inequality.Sum : inequality.Sum.Times(Rational.One / ScaleOf(inequality.Sum));
        bool isTurned = sum.IsPlain ? sum.Plus == 0 || (sum.Minus != 0 && sum.Minus < sum.Plus) : sum.Parts[0].Coefficient.Sign < 0;
        (sum, bool isStrict) = isTurned ? (-sum, !inequality.IsStrict) : (sum, inequality.IsStrict);
        (Sort sort, Rational limit) = (SortOf(sum), -sum.Offset);
        ProofTerm side = SideOf(sum.Merge(Term.Of(limit)), sort);
        Claim claim = sort == Sort.Int ? +terms.Apply(Op.AtMost, side, terms.Constant(isStrict ? limit.Ceiling() - 1 : limit.Floor(), sort))
            : isStrict ? -terms.Apply(Op.AtMost, terms.Constant(limit, sort), side)
            : +terms.Apply(Op.AtMost, side, terms.Constant(limit, sort));
        return claim.NegatedIf(isTurned);
    }

    /// <summary>The inequality that a Farkas step takes for a claim about an atom, and the clause that gets there from the claim.</summary>
    public (ProofTerm Inequality, Step Bridge) Premise(Claim claim)
    {
        if (!claim.IsNegative)
        {
            return (claim.Term, Step.None);
        }

        if (!complements.TryGetValue(claim.Term, out Step total))
        {
            (ProofTerm side, ProofTerm limit) = (terms[claim.Term][0], terms[claim.Term][1]);
            complements[claim.Term] = total = !IsWhole(claim.Term) ? steps.Total(claim.Term)
                : steps.Axiom(Rule.TotalInt, [side, limit], +claim.Term, +terms.Apply(Op.AtMost, terms.Constant(terms.ValueOf(limit)!.Value + 1, Sort.Int), side));
        }

        return (steps[total][1].Term, total);
    }

    /// <summary>Proves "not the claim, or its atom", for a claim about any comparison. A false constant is left out.</summary>
    public Step ProveAtom(Claim claim, Claim atom)
    {
        (Step turned, ProofTerm ascending) = (Step.None, claim.Term);
        for (; Expansions.Of(terms, ascending) is { } expansion; ascending = expansion)
        {
            turned = steps.Then(turned, Expansions.Prove(steps, ascending, expansion));
        }

        Step equation = steps.Then(turned, polynomials.FlattenOperands(ascending));
        Step carried = equation == Step.None ? Step.None : steps.Carry(equation, claim.IsNegative);
        ProofTerm flat = equation == Step.None ? claim.Term : steps.RightOf(equation);
        if (flat == atom.Term)
        {
            return carried;
        }

        Step total = claim.IsNegative ? steps.Total(flat) : Step.None;
        ProofTerm given = claim.IsNegative ? steps[total][1].Term : flat;
        Step stated = total == Step.None ? carried : steps.Resolve(total, carried);
        if (atom == +given)
        {
            return stated;
        }

        if (atom.Term == ProofTerm.True)
        {
            return steps.Resolve(steps.Farkas(given), stated);
        }

        (ProofTerm denial, Step bridge) = Premise(!atom);
        return denial == flat ? steps.Resolve(bridge, carried)
            : steps.Resolve(steps.Resolve(steps.Farkas(ScaleOf(Read(claim)!.Value.Sum), [denial], [given]), stated), bridge);
    }

    /// <summary>Real if any leaf is.</summary>
    public Sort SortOf(Term sum)
    {
        if (sum.IsPlain)
        {
            return terms.SortOf(new ProofTerm(sum.Plus)) == Sort.Real || terms.SortOf(new ProofTerm(sum.Minus)) == Sort.Real ? Sort.Real : Sort.Int;
        }

        return Array.Exists(sum.Variables, leaf => terms.SortOf(new ProofTerm(leaf.Index)) == Sort.Real) ? Sort.Real : Sort.Int;
    }

    private static Rational ScaleOf(Term sum) => sum.IsPlain ? Rational.One : Rational.CommonUnit(sum.Parts.ToArray().Select(part => part.Coefficient));

    private bool IsWhole(ProofTerm atom) => terms.SortOf(terms[atom][1]) == Sort.Int;

    private ProofTerm SideOf(Term sum, Sort sort) => sides.TryGetValue((sum, sort), out ProofTerm side) ? side : sides[(sum, sort)] = polynomials.PolynomialOf(sum, sort);
}
