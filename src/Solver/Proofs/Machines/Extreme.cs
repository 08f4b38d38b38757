using DlSmt.Solver.Proofs.Calculus;

namespace DlSmt.Solver.Proofs.Machines;

/// <summary>The earliest or the latest of some moments, as a chain of ite terms. The comments speak of the earliest.</summary>
internal sealed class Extreme
{
    private readonly Steps steps;
    private readonly Moment[] moments;
    private readonly bool isEarliest;

    // One of the moments is not after the earliest.
    private readonly Step isAttained;

    public Extreme(Steps steps, Moment[] moments, bool isEarliest)
    {
        (this.steps, this.moments, this.isEarliest) = (steps, moments, isEarliest);
        Moment[] chain = [.. moments];
        for (int index = 1; index < chain.Length; index++)
        {
            chain[index] = new Moment(steps.Terms.Apply(Op.Ite, Order(moments[index], chain[index - 1]), steps.TermOf(moments[index]), steps.TermOf(chain[index - 1])));
        }

        (Moment, Bounds) = (chain[^1], new Step[moments.Length]);
        Step isItself = steps.Conclude(Order(Moment, Moment)), isLeast = isItself;
        var descents = new (Claim, Step)[chain.Length - 1];
        for (int index = chain.Length - 1; index > 0; index--)
        {
            // Going down the chain, the earliest is not after this link; and the link is not after it, or a later moment was not.
            (ProofTerm link, Moment own, Moment rest) = (chain[index].Term, moments[index], chain[index - 1]);
            (Step takes, Step passes, ProofTerm condition) = (steps.Branch(link, condition: true), steps.Branch(link, condition: false), steps.Terms[link][0]);
            (Premise below, Premise above) = (new(Order(Moment, chain[index]), isLeast), new(Order(chain[index], Moment)));
            (Premise atMostOwn, Premise atMostRest) = (Turn(takes, isEarliest), Turn(passes, isEarliest));
            Bounds[index] = steps.Cut(steps.Conclude(Order(Moment, own), below, atMostOwn), (+condition, steps.Conclude(Order(Moment, own), below, atMostRest, steps.Deny(condition))));
            isLeast = steps.Cut(steps.Conclude(Order(Moment, rest), below, atMostOwn, new(condition)), (+condition, steps.Conclude(Order(Moment, rest), below, atMostRest)));
            Step descent = steps.Cut(steps.Conclude(Order(own, Moment), above, Turn(takes, !isEarliest)), (+condition, steps.Conclude(Order(rest, Moment), above, Turn(passes, !isEarliest))));
            descents[^index] = (-above.Term, descent);
        }

        (Bounds[0], isAttained) = (isLeast, steps.Cut(isItself, descents));
    }

    public Moment Moment { get; }

    /// <summary>For each moment, that the earliest is not after it.</summary>
    public Step[] Bounds { get; }

    /// <summary>Proves that the limit is not after the earliest, from premises that add up to the same for each moment.</summary>
    public Premise Limit(Moment limit, bool isStrict, Func<int, Premise[]> premisesFor)
    {
        ProofTerm goal = Order(limit, Moment, isStrict);
        Premise denial = steps.Deny(goal);
        (Claim, Step)[] cases = [.. moments.Select((moment, index) => (-Order(moment, Moment), steps.Contradict([new(denial.Term), new(Order(moment, Moment)), .. premisesFor(index)])))];
        return new Premise(goal, steps.Cut(isAttained, [.. cases, (+denial.Term, denial.Step)]));
    }

    private ProofTerm Order(Moment first, Moment second, bool isStrict = false) => isEarliest ? steps.NotAfter(first, second, isStrict) : steps.NotAfter(second, first, isStrict);

    private Premise Turn(Step equation, bool asItIs) => steps.Given(asItIs ? equation : steps.Flip(equation));
}
