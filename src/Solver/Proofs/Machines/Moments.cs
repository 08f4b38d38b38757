using DlSmt.Solver.Proofs.Calculus;
using DlSmt.Theory.Numbers;

namespace DlSmt.Solver.Proofs.Machines;

/// <summary>A symbol, an ite term or zero, plus a constant.</summary>
internal readonly record struct Moment(ProofTerm Term, Rational Offset = default)
{
    public static Moment operator +(Moment moment, Rational lag) => moment with { Offset = moment.Offset + lag };

    public static Moment operator -(Moment moment, Rational lag) => moment with { Offset = moment.Offset - lag };
}

/// <summary>The time that a task takes up.</summary>
internal readonly record struct Stint(Moment Start, Rational Duration)
{
    public Moment End => Start + Duration;
}

/// <summary>A comparison, and a step that proves it under some conditions. Without a step it is a condition itself.</summary>
internal readonly record struct Premise(ProofTerm Term, Step Step = default);

/// <summary>Comparisons between moments, and how some add up to another.</summary>
internal static class Moments
{
    extension(Steps steps)
    {
        public ProofTerm TermOf(Moment moment) =>
            moment.Offset.IsZero ? moment.Term
            : steps.Terms.Constant(moment.Offset, steps.Terms.SortOf(moment.Term)) is var offset && steps.Terms.OpOf(moment.Term) == Op.Number ? offset
            : steps.Terms.Apply(Op.Plus, moment.Term, offset);

        public ProofTerm NotAfter(Moment first, Moment second, bool isStrict = false) => steps.Terms.Apply(isStrict ? Op.Less : Op.AtMost, steps.TermOf(first - second.Offset), second.Term);

        public ProofTerm Before(Stint first, Stint second) => steps.NotAfter(first.End, second.Start);

        public Premise Given(Step equation) => new(steps.EquationOf(equation), equation);

        /// <summary>The premises add up to a contradiction, which leaves their conditions.</summary>
        public Step Contradict(params ReadOnlySpan<Premise> premises)
        {
            (var comparisons, var proofs) = (new ProofTerm[premises.Length], new (Claim, Step)[premises.Length]);
            for (int index = 0; index < premises.Length; index++)
            {
                (comparisons[index], proofs[index]) = (premises[index].Term, (+premises[index].Term, premises[index].Step));
            }

            return steps.Cut(steps.Farkas(comparisons), proofs);
        }

        /// <summary>The opposite of the goal, on the condition that the goal fails.</summary>
        public Premise Deny(ProofTerm goal) => steps.Given(steps.Total(goal));

        /// <summary>The premises add up to the goal.</summary>
        public Step Conclude(ProofTerm goal, params ReadOnlySpan<Premise> premises) => steps.Contradict([.. premises, steps.Deny(goal)]);
    }
}
