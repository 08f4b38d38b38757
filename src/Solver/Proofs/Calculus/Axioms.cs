using DlSmt.Theory.Formulas;
using DlSmt.Theory.Numbers;

namespace DlSmt.Solver.Proofs.Calculus;

/// <summary>The axioms of equality and order, with the clauses that they prove.</summary>
internal static class Axioms
{
    extension(Steps steps)
    {
        /// <summary>An axiom that proves left = right.</summary>
        public Step Equate(Rule rule, ReadOnlySpan<ProofTerm> arguments, ProofTerm left, ProofTerm right) => steps.Axiom(rule, arguments, +steps.Terms.Apply(Op.Equal, left, right));

        /// <summary>The equation that a step proves as its last claim.</summary>
        public ProofTerm EquationOf(Step step) => steps[step][^1].Term;

        public ProofTerm RightOf(Step equation) => steps.Terms[steps.EquationOf(equation)][1];

        /// <summary>From a = b to b = a.</summary>
        public Step Flip(Step equation) => steps.Resolve(equation, steps.Symmetry(steps.EquationOf(equation)));

        /// <summary>Not a = b, or b = a.</summary>
        public Step Symmetry(ProofTerm equation)
        {
            (ProofTerm a, ProofTerm b) = (steps.Terms[equation][0], steps.Terms[equation][1]);
            return a == b ? Step.None : steps.Axiom(Rule.Symmetry, [b, a], -equation, +steps.Terms.Apply(Op.Equal, b, a));
        }

        /// <summary>From a = b and b = c to a = c. Either may be None.</summary>
        public Step Then(Step first, Step second)
        {
            if (first == Step.None || second == Step.None)
            {
                return first == Step.None ? second : first;
            }

            (ProofTerm a, ProofTerm c) = (steps.Terms[steps.EquationOf(first)][0], steps.RightOf(second));
            Step law = steps.Axiom(Rule.Transitivity, [a, steps.RightOf(first), c], -steps.EquationOf(second), -steps.EquationOf(first), +steps.Terms.Apply(Op.Equal, a, c));
            return steps.Resolve(first, steps.Resolve(second, law));
        }

        /// <summary>From an equation or None for each operand, to one for the term; None if all are.</summary>
        public Step Congruence(ProofTerm term, ReadOnlySpan<Step> equations)
        {
            if (!equations.ContainsAnyExcept(Step.None))
            {
                return Step.None;
            }

            (ProofTerm[] operands, Step[] premises) = ([.. steps.Terms[term]], [.. equations]);
            var clause = new Claim[operands.Length + 1];
            for (int index = 0; index < operands.Length; index++)
            {
                premises[index] = premises[index] != Step.None ? premises[index] : steps.Equate(Rule.Reflexivity, [operands[index]], operands[index], operands[index]);
                (operands[index], clause[index]) = (steps.RightOf(premises[index]), -steps.EquationOf(premises[index]));
            }

            ProofTerm image = steps.Terms.With(term, operands);
            clause[^1] = +steps.Terms.Apply(Op.Equal, term, image);
            return steps.Resolve(steps.Axiom(Rule.Congruence, [term, image], clause), premises);
        }

        /// <summary>From p = q between Booleans to "not p, or q"; or to the same of their negations.</summary>
        public Step Carry(Step equation, bool negated)
        {
            ProofTerm equal = steps.EquationOf(equation);
            (Claim p, Claim q) = ((+steps.Terms[equal][0]).NegatedIf(negated), (+steps.Terms[equal][1]).NegatedIf(negated));
            return steps.Resolve(equation, steps.Axiom(negated ? Rule.IffOut1 : Rule.IffOut2, [equal], -equal, !p, q));
        }

        /// <summary>The condition has the other value, or the ite equals this branch.</summary>
        public Step Branch(ProofTerm ite, bool condition) => steps.Axiom(
            condition ? Rule.Ite1 : Rule.Ite2, [ite], (+steps.Terms[ite][0]).NegatedIf(condition), +steps.Terms.Apply(Op.Equal, ite, steps.Terms[ite][condition ? 1 : 2]));

        /// <summary>The inequality holds, or its opposite does, which is the last claim.</summary>
        public Step Total(ProofTerm inequality)
        {
            (ProofTerm a, ProofTerm b) = (steps.Terms[inequality][0], steps.Terms[inequality][1]);
            return steps.Terms.OpOf(inequality) == Op.AtMost
                ? steps.Axiom(Rule.Total, [a, b], +inequality, +steps.Terms.Apply(Op.Less, b, a))
                : steps.Axiom(Rule.Total, [b, a], +inequality, +steps.Terms.Apply(Op.AtMost, b, a));
        }

        public Step Trichotomy(ProofTerm a, ProofTerm b) =>
            steps.Axiom(Rule.Trichotomy, [a, b], +steps.Terms.Apply(Op.Less, a, b), +steps.Terms.Apply(Op.Less, b, a), +steps.Terms.Apply(Op.Equal, a, b));

        /// <summary>Not all of the comparisons hold, for they add up to a false one between constants.</summary>
        public Step Farkas(params ReadOnlySpan<ProofTerm> comparisons) => steps.Farkas(Rational.One, comparisons, []);

        /// <summary>The same where some are taken a positive number of times.</summary>
        public Step Farkas(Rational factor, ReadOnlySpan<ProofTerm> scaled, ReadOnlySpan<ProofTerm> plain)
        {
            const int FewComparisons = 64;
            int count = scaled.Length + plain.Length;
            Span<ProofTerm> arguments = count <= FewComparisons ? stackalloc ProofTerm[2 * count] : new ProofTerm[2 * count];
            Span<Claim> clause = count <= FewComparisons ? stackalloc Claim[count] : new Claim[count];
            ProofTerm times = steps.Terms.Constant(factor.IsInteger ? factor : factor.Numerator, Sort.Int);
            ProofTerm once = plain.IsEmpty ? times : steps.Terms.Constant(factor.Denominator, Sort.Int);
            for (int index = 0; index < count; index++)
            {
                (arguments[2 * index], arguments[(2 * index) + 1]) = index < scaled.Length ? (times, scaled[index]) : (once, plain[index - scaled.Length]);
                clause[index] = -arguments[(2 * index) + 1];
            }

            return steps.Axiom(Rule.Farkas, arguments, clause);
        }
    }
}
