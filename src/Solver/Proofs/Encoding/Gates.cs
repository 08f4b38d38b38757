using DlSmt.Solver.Proofs.Calculus;
using DlSmt.Theory.Formulas;

namespace DlSmt.Solver.Proofs.Encoding;

/// <summary>The clauses that give connectives, equations and distinct their meaning. They are the format's own axioms, or nearly.</summary>
/// <param name="give">Receives each clause.</param>
internal sealed class Gates(Steps steps, Action<Step> give)
{
    private readonly TermTable terms = steps.Terms;

    public bool IsGate(ProofTerm term) => terms.OpOf(term) is >= Op.And and <= Op.Ite;

    /// <summary>Gives the clauses that say what follows from the claim. Each has its negation.</summary>
    public void Define(Claim claim)
    {
        ProofTerm gate = claim.Term;
        ReadOnlySpan<ProofTerm> operands = terms[gate];
        switch (terms.OpOf(gate))
        {
            case Op.And: DefineDisjunction(!claim, Rule.AndOut, Rule.AndIn, negatedCount: operands.Length, -gate); break;
            case Op.Or: DefineDisjunction(claim, Rule.OrIn, Rule.OrOut, negatedCount: 0, +gate); break;
            case Op.Implies: DefineDisjunction(claim, Rule.ImpliesIn, Rule.ImpliesOut, negatedCount: operands.Length - 1, +gate); break;
            case Op.Xor: DefineXor(claim, operands[0], operands[1]); break;
            case Op.Equal when terms.SortOf(operands[0]) == Sort.Bool: DefineIff(claim, operands[0], operands[1]); break;
            case Op.Equal: DefineEquation(claim, operands[0], operands[1]); break;
            case Op.Distinct: DefineDistinct(claim, operands); break;
            default:
                give(steps.Carry(steps.Branch(gate, condition: true), claim.IsNegative));
                give(steps.Carry(steps.Branch(gate, condition: false), claim.IsNegative));
                break;
        }
    }

    private ProofTerm Index(int index) => terms.Constant(index, Sort.Int);

    /// <param name="reading">The claim, if the gate were a disjunction.</param>
    /// <param name="whole">The claim about the gate that is the disjunction.</param>
    private void DefineDisjunction(Claim reading, Rule eachImplies, Rule impliesSome, int negatedCount, Claim whole)
    {
        ProofTerm gate = whole.Term;
        ReadOnlySpan<ProofTerm> operands = terms[gate];
        Claim[] clause = reading.IsNegative ? [] : new Claim[operands.Length + 1];
        for (int index = 0; index < operands.Length; index++)
        {
            Claim disjunct = (+operands[index]).NegatedIf(index < negatedCount);
            if (reading.IsNegative)
            {
                give(steps.Axiom(eachImplies, [Index(index), gate], whole, !disjunct));
            }
            else
            {
                clause[index + 1] = disjunct;
            }
        }

        if (!reading.IsNegative)
        {
            clause[0] = !whole;
            give(steps.Axiom(impliesSome, [gate], clause));
        }
    }

    private void DefineXor(Claim claim, ProofTerm a, ProofTerm b)
    {
        ProofTerm xor = claim.Term;
        give(claim.IsNegative ? steps.Axiom(Rule.XorIn, [xor, a, b], +xor, +a, -b) : steps.Axiom(Rule.XorIn, [a, b, xor], -xor, +a, +b));
        give(claim.IsNegative ? steps.Axiom(Rule.XorIn, [xor, b, a], +xor, +b, -a) : steps.Axiom(Rule.XorOut, [xor, a, b], -xor, -a, -b));
    }

    private void DefineIff(Claim claim, ProofTerm a, ProofTerm b)
    {
        give(steps.Axiom(claim.IsNegative ? Rule.IffIn1 : Rule.IffOut1, [claim.Term], !claim, +a, (-b).NegatedIf(claim.IsNegative)));
        give(steps.Axiom(claim.IsNegative ? Rule.IffIn2 : Rule.IffOut2, [claim.Term], !claim, -a, (+b).NegatedIf(claim.IsNegative)));
    }

    private void DefineEquation(Claim claim, ProofTerm a, ProofTerm b)
    {
        if (claim.IsNegative)
        {
            give(steps.Trichotomy(a, b));
            return;
        }

        give(steps.Farkas(claim.Term, terms.Apply(Op.Less, b, a)));
        give(steps.Resolve(steps.Farkas(terms.Apply(Op.Equal, b, a), terms.Apply(Op.Less, a, b)), steps.Symmetry(claim.Term)));
    }

    private void DefineDistinct(Claim claim, ReadOnlySpan<ProofTerm> operands)
    {
        List<Claim> someMeet = [!claim];
        for (int first = 0; first < operands.Length; first++)
        {
            for (int second = first + 1; second < operands.Length; second++)
            {
                ProofTerm meet = terms.Apply(Op.Equal, operands[first], operands[second]);
                if (claim.IsNegative)
                {
                    someMeet.Add(+meet);
                }
                else
                {
                    give(steps.Axiom(Rule.DistinctOut, [Index(first), Index(second), claim.Term], !claim, -meet));
                }
            }
        }

        if (claim.IsNegative)
        {
            give(steps.Axiom(Rule.DistinctIn, [claim.Term], [.. someMeet]));
        }
    }
}
