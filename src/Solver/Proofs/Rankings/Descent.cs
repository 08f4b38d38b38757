using System.Numerics;
using DlSmt.Cnf.Structures;
using DlSmt.Solver.Proofs.Calculus;
using DlSmt.Solver.Proofs.Machines;
using DlSmt.Theory.Collections;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;

namespace DlSmt.Solver.Proofs.Rankings;

/// <summary>
/// Proves that no condition of a trap holds, where case analysis would try its cycles one by one. Within a strongly connected part,
/// some measure never rises. Among the supports that hold, those least in it lead only to each other, and never by a falling lead.
/// That is a trap with fewer leads, so none of them holds; and then no support does.
/// </summary>
internal sealed class Descent(Steps steps, Trap trap, Effort effort)
{
    private readonly TermTable terms = steps.Terms;

    /// <param name="clauses">By support, a step that proves its clause.</param>
    /// <returns>For each, a step that denies its condition.</returns>
    public IEnumerable<Step> Prove(Dictionary<int, Step> clauses) =>
        Refute([.. clauses.Select(clause => Begin(clause.Key, trap.Stations[clause.Key], clause.Value))]).Values;

    private Case Begin(int support, Station station, Step clause) =>
        new(support, station.Condition, clause, [.. station.Leads.Select(lead => trap.TermOf(station, lead) is var term ? new Move(lead, term, Conjunct(term, 0)) : default)]);

    private Step Conjunct(ProofTerm both, int index) => steps.Axiom(Rule.AndOut, [terms.Constant(index, Sort.Int), both], -both, +terms[both][index]);

    private Step Join(ProofTerm both) => steps.Axiom(Rule.AndIn, [both], -terms[both][0], -terms[both][1], +both);

    /// <summary>By support, a step that denies the premise of its case.</summary>
    private Dictionary<int, Step> Refute(Case[] cases)
    {
        Dictionary<int, int> places = cases.Index().ToDictionary(entry => entry.Item.Support, entry => entry.Index);
        var graph = new Digraph(cases.Length);
        foreach ((int place, Case each) in cases.Index())
        {
            effort.Spend(3000L + (500L * each.Moves.Length));
            Array.ForEach(each.Moves, move => graph.Add(place, places[move.Lead.Target]));
        }

        (int[] components, var refuted) = (graph.Components(), new Dictionary<int, Step>());
        foreach (IGrouping<int, Case> component in cases.GroupBy(each => components[places[each.Support]]).OrderByDescending(component => component.Key))
        {
            Case[] closed = [.. component.Select(each => Without(each, move => refuted.TryGetValue(move.Lead.Target, out Step denial) ? steps.Cut(move.Arrives, (-cases[places[move.Lead.Target]].Premise, denial)) : Step.None))];
            foreach ((Case each, Step denial) in closed.Zip(closed is [{ Moves: [] } only] ? [only.Clause] : RefuteCyclic(closed)))
            {
                refuted[each.Support] = denial;
            }
        }

        return refuted;
    }

    /// <param name="deny">Gives a step that rules the move out under the premise, or None.</param>
    private Case Without(Case whole, Func<Move, Step> deny)
    {
        (Move Move, Step Denial)[] tried = Array.ConvertAll(whole.Moves, move => (move, deny(move)));
        return whole with
        {
            Clause = steps.Cut(whole.Clause, Array.ConvertAll(tried, each => (-each.Move.Term, each.Denial))),
            Moves = [.. tried.Where(each => each.Denial == Step.None).Select(each => each.Move)],
        };
    }

    private Step[] RefuteCyclic(Case[] cases)
    {
        Lead[] leads = [.. cases.SelectMany(each => each.Moves, (_, move) => move.Lead)];
        uint suitable = leads.Aggregate(~0u, (all, lead) => all & lead.Mask) & leads.Aggregate(0u, (some, lead) => some | lead.StrictMask);
        int measure = suitable != 0 ? BitOperations.TrailingZeroCount(suitable) : throw new InternalFaultException("a cycle of a trap falls in no measure");

        // A support that does not hold counts as being beyond every rank.
        Moment[] ranks = Array.ConvertAll(cases, each => new Moment(trap.Stations[each.Support].Ranks[measure]));
        var greatest = new Extreme(steps, ranks, isEarliest: trap.IsAscending);
        Moment beyond = greatest.Moment + (trap.IsAscending ? -1 : 1);
        Moment[] guarded = [.. cases.Zip(ranks, (each, rank) => new Moment(terms.Apply(Op.Ite, each.Premise, rank.Term, steps.TermOf(beyond))))];
        var least = new Extreme(steps, guarded, isEarliest: !trap.IsAscending);
        Standing[] standings = [.. cases.Select((each, index) => new Standing(
            terms.Apply(Op.And, each.Premise, Order(ranks[index], least.Moment)),
            Conclude(Order(least.Moment, ranks[index]), new(Order(least.Moment, guarded[index]), least.Bounds[index]), Branch(guarded[index], holds: true, isGuardedFirst: true))))];
        Dictionary<int, Standing> bySupport = cases.Zip(standings).ToDictionary(pair => pair.First.Support, pair => pair.Second);
        Dictionary<int, Step> notLeast = Refute(Array.ConvertAll(cases, each => Narrow(each, measure, bySupport)));
        Premise noneHolds = least.Limit(beyond, isStrict: false, index =>
        {
            ProofTerm both = standings[index].IsLeast;
            Premise attains = Conclude(terms[both][1], Branch(guarded[index], holds: true, isGuardedFirst: false), new(Order(guarded[index], least.Moment)));
            Step fails = steps.Cut(Join(both), (-both, notLeast[cases[index].Support]), (+attains.Term, attains.Step));
            Premise isBeyond = Branch(guarded[index], holds: false, isGuardedFirst: false);
            return [isBeyond with { Step = steps.Cut(isBeyond.Step, (-cases[index].Premise, fails)) }];
        });
        return [.. ranks.Select((rank, index) => steps.Contradict(noneHolds, standings[index].NotBelowLeast, new(Order(rank, greatest.Moment), greatest.Bounds[index])))];
    }

    /// <summary>The same case with the further premise that its rank is the least, and so without the leads that fall.</summary>
    private Case Narrow(Case wide, int measure, Dictionary<int, Standing> standings)
    {
        ProofTerm own = standings[wide.Support].IsLeast;
        (Step holds, var isLeast) = (Conjunct(own, 0), new Premise(terms[own][1], Conjunct(own, 1)));
        Premise OrderIn(Move move) => 1 + BitOperations.PopCount(move.Lead.Mask & ((1u << measure) - 1)) is var index ? new Premise(terms[move.Term][index], Conjunct(move.Term, index)) : default;
        Step Arrive(Step needsTarget, Move move) => steps.Cut(needsTarget, (+terms[standings[move.Lead.Target].IsLeast][0], move.Arrives), (+wide.Premise, holds));
        Move Keep(Move move)
        {
            ProofTerm next = standings[move.Lead.Target].IsLeast;
            return move with { Arrives = Arrive(steps.Cut(Join(next), (+terms[next][1], steps.Conclude(terms[next][1], OrderIn(move), isLeast))), move) };
        }

        Case narrow = Without(
            wide with { Premise = own, Clause = steps.Cut(wide.Clause, (+wide.Premise, holds)) },
            move => ((move.Lead.StrictMask >> measure) & 1) == 0 ? Step.None : Arrive(steps.Contradict(OrderIn(move), isLeast, standings[move.Lead.Target].NotBelowLeast), move));
        return narrow with { Moves = Array.ConvertAll(narrow.Moves, Keep) };
    }

    private ProofTerm Order(Moment lower, Moment upper) => trap.IsAscending ? steps.NotAfter(upper, lower) : steps.NotAfter(lower, upper);

    private Premise Conclude(ProofTerm goal, params ReadOnlySpan<Premise> premises) => new(goal, steps.Conclude(goal, premises));

    /// <summary>A guarded rank equals one of its branches. A Farkas step reads the equation as an order, from first to second.</summary>
    private Premise Branch(Moment guarded, bool holds, bool isGuardedFirst) =>
        steps.Branch(guarded.Term, holds) is var equation && isGuardedFirst != trap.IsAscending ? steps.Given(equation) : steps.Given(steps.Flip(equation));

    /// <param name="Clause">The premise implies one of the moves.</param>
    private sealed record Case(int Support, ProofTerm Premise, Step Clause, Move[] Moves);

    /// <param name="Arrives">With the premise of its own case, the move implies that of its target.</param>
    private readonly record struct Move(Lead Lead, ProofTerm Term, Step Arrives);

    /// <param name="IsLeast">The case's premise, and that its rank is not above the least.</param>
    /// <param name="NotBelowLeast">Holds under the case's premise.</param>
    private readonly record struct Standing(ProofTerm IsLeast, Premise NotBelowLeast);
}
