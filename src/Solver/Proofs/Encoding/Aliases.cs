using DlSmt.Solver.Proofs.Calculus;
using DlSmt.Theory.Collections;

namespace DlSmt.Solver.Proofs.Encoding;

/// <summary>
/// Follows a claim through negations, definitions and spellings of an inequality to its base: a claim about true, a symbol,
/// an atom or a gate. Only bases get variables, and the way there is proved only if a refutation needs it.
/// </summary>
internal sealed class Aliases(Steps steps, Inequalities inequalities)
{
    private readonly TermTable terms = steps.Terms;
    private readonly Dictionary<Claim, Step> proofs = [];

    // For each term, one more than the code of its positive claim's base.
    private Vec<int> bases = new();

    public Claim BaseOf(Claim claim)
    {
        int id = claim.Term.Id;
        bases.Resize(terms.Count);
        if (bases[id] == 0)
        {
            Claim next = Next(+claim.Term);
            Claim found = next.Term == claim.Term || inequalities.IsComparison(claim.Term) ? next : DeepStack.IsFull ? DeepStack.Continue(BaseOf, next) : BaseOf(next);
            bases[id] = found.Code + 1;
        }

        return new Claim(bases[id] - 1).NegatedIf(claim.IsNegative);
    }

    /// <summary>Proves "not the claim, or its base", leaving out a base that is false. The base must not be true.</summary>
    public Step Lower(Claim claim) =>
        claim == -ProofTerm.True ? steps.Axiom(Rule.TrueIn, [], +ProofTerm.True)
        : BaseOf(claim) == claim ? Step.None
        : proofs.TryGetValue(claim, out Step known) ? known
        : DeepStack.IsFull ? DeepStack.Continue(Lower, claim)
        : proofs[claim] = Prove(claim);

    /// <summary>The same clause over bases, which must not be a tautology.</summary>
    public Step Lower(Step clause) => steps.Resolve(clause, Array.ConvertAll(steps[clause].ToArray(), Lower));

    private Claim Next(Claim claim) => (terms.OpOf(claim.Term) switch
    {
        Op.False => -ProofTerm.True,
        Op.Not => -terms[claim.Term][0],
        _ when inequalities.IsComparison(claim.Term) => inequalities.Read(+claim.Term) is { } inequality ? inequalities.AtomOf(inequality) : +claim.Term,
        _ => +(Expansions.Of(terms, claim.Term) ?? claim.Term),
    }).NegatedIf(claim.IsNegative);

    private Step Prove(Claim claim)
    {
        if (inequalities.IsComparison(claim.Term))
        {
            return inequalities.ProveAtom(claim, BaseOf(claim));
        }

        Claim next = Next(claim);
        return terms.OpOf(claim.Term) switch
        {
            Op.False => steps.Axiom(Rule.FalseOut, [], -ProofTerm.False),
            Op.Not => steps.Resolve(steps.Axiom(claim.IsNegative ? Rule.NotIn : Rule.NotOut, [claim.Term], !claim, next), Lower(next)),
            _ => steps.Resolve(steps.Carry(Expansions.Prove(steps, claim.Term, next.Term), claim.IsNegative), Lower(next)),
        };
    }
}
