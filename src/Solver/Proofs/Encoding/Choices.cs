using DlSmt.Solver.Proofs.Calculus;
using DlSmt.Solver.Terms;
using DlSmt.Theory.Collections;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Numbers;

namespace DlSmt.Solver.Proofs.Encoding;

/// <summary>
/// Gives numeric ite terms their meaning. One that chooses between points can be a vertex, tied to its branches by equations.
/// An atom that is still no difference is split on the condition of one of them, into an atom for each branch.
/// </summary>
/// <param name="give">Receives each clause.</param>
internal sealed class Choices(Steps steps, Polynomials polynomials, Inequalities inequalities, Action<Step> give)
{
    private readonly TermTable terms = steps.Terms;
    private readonly Dictionary<ProofTerm, bool> vertices = [];

    /// <summary>Whether an edge can say the same.</summary>
    public bool IsDifference(Term sum) => sum.IsPlain && IsVertex(new ProofTerm(sum.Plus)) && IsVertex(new ProofTerm(sum.Minus))
        && (sum.Plus == 0 || sum.Minus == 0 || terms.SortOf(new ProofTerm(sum.Plus)) == terms.SortOf(new ProofTerm(sum.Minus)));

    public void DefineVertex(ProofTerm leaf)
    {
        if (terms.OpOf(leaf) == Op.Ite)
        {
            give(steps.Branch(leaf, condition: true));
            give(steps.Branch(leaf, condition: false));
        }
    }

    /// <summary>Gives the clauses that say what follows from a claim about an atom. False if it has no ite to split on.</summary>
    public bool TrySplit(Claim claim)
    {
        Inequality inequality = inequalities.ReadAtom(claim);
        Summand[] choices = Array.FindAll(inequality.Sum.Parts.ToArray(), part => terms.OpOf(new ProofTerm(part.Key)) == Op.Ite);
        if (choices.Length == 0)
        {
            return false;
        }

        (int key, Rational coefficient) = choices.MaxBy(part => (!IsVertex(new ProofTerm(part.Key)), part.Key));
        (var choice, Sort sort) = (new ProofTerm(key), inequalities.SortOf(inequality.Sum));
        (ProofTerm premise, Step bridge) = inequalities.Premise(claim);
        foreach (bool condition in (ReadOnlySpan<bool>)[true, false])
        {
            ProofTerm branch = terms[choice][condition ? 1 : 2];
            if (polynomials.SumOf(branch) is not { } value)
            {
                return false;
            }

            Term rest = inequality.Sum.Merge(value.Merge(-Polynomials.Leaf(choice)).Times(coefficient));
            ProofTerm denial = terms.Apply(inequality.IsStrict ? Op.AtMost : Op.Less, terms.Constant(0, sort), polynomials.PolynomialOf(rest, sort));
            Step equation = steps.Then(steps.Branch(choice, condition), polynomials.Flatten(branch));
            equation = coefficient.Sign > 0 ? steps.Flip(equation) : equation;
            give(steps.Resolve(steps.Farkas(coefficient.Abs(), [steps.EquationOf(equation)], [premise, denial]), bridge, equation));
        }

        return true;
    }

    private bool IsVertex(ProofTerm leaf) =>
        terms.OpOf(leaf) != Op.Ite
        || (vertices.TryGetValue(leaf, out bool known) ? known
            : DeepStack.IsFull ? DeepStack.Continue(IsVertex, leaf)
            : vertices[leaf] = IsPoint(terms[leaf][1], terms.SortOf(leaf)) && IsPoint(terms[leaf][2], terms.SortOf(leaf)));

    private bool IsPoint(ProofTerm term, Sort sort) =>
        polynomials.SumOf(term) is { IsPlain: true, Minus: 0, Plus: var leaf } && (leaf == 0 || (terms.SortOf(new ProofTerm(leaf)) == sort && IsVertex(new ProofTerm(leaf))));
}
