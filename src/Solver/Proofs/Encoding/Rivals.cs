using DlSmt.Solver.Proofs.Calculus;

namespace DlSmt.Solver.Proofs.Encoding;

/// <summary>Pairs of atoms of which exactly one holds, such as the two orders of two tasks. Each pair shares a variable, that of its leader.</summary>
internal sealed class Rivals(Steps steps, Aliases aliases, Inequalities inequalities)
{
    private readonly Dictionary<ProofTerm, Pair> pairs = [];

    /// <summary>Pairs the two atoms that a clause leaves a choice between, if they exclude each other and are free.</summary>
    public void TryPair(Claim leader, Claim follower, Step either)
    {
        (Inequality first, Inequality second) = (inequalities.ReadAtom(leader), inequalities.ReadAtom(follower));
        if (first.Sum.Merge(second.Sum) is { IsConstant: true } gap && gap.Offset.Sign >= (first.IsStrict || second.IsStrict ? 0 : 1)
            && !pairs.ContainsKey(leader.Term) && !pairs.ContainsKey(follower.Term))
        {
            pairs[leader.Term] = pairs[follower.Term] = new Pair(leader, follower, either);
        }
    }

    /// <summary>The equivalent claim about the leader, for one about a follower.</summary>
    public Claim LeaderFor(Claim claim) =>
        pairs.TryGetValue(claim.Term, out Pair pair) && claim.Term == pair.Follower.Term ? pair.Leader.NegatedIf(claim == pair.Follower) : claim;

    /// <summary>The follower, where the claim denies its leader: it is the stronger edge.</summary>
    public Claim EdgeFor(Claim claim) => pairs.TryGetValue(claim.Term, out Pair pair) && claim == !pair.Leader ? pair.Follower : claim;

    /// <summary>Proves "not the claim, or what its rival must then be"; None unless that is <see cref="LeaderFor"/> or <see cref="EdgeFor"/> it.</summary>
    public Step Cross(Claim claim)
    {
        if (!pairs.TryGetValue(claim.Term, out Pair pair) || claim == pair.Leader)
        {
            return Step.None;
        }

        if (claim != pair.Follower)
        {
            return pair.IsLowered ? pair.Either : (pairs[pair.Leader.Term] = pairs[pair.Follower.Term] = pair with { Either = aliases.Lower(pair.Either), IsLowered = true }).Either;
        }

        ((ProofTerm first, Step firstBridge), (ProofTerm second, Step secondBridge)) = (inequalities.Premise(pair.Leader), inequalities.Premise(pair.Follower));
        return steps.Cut(steps.Farkas(first, second), (+first, firstBridge), (+second, secondBridge));
    }

    private readonly record struct Pair(Claim Leader, Claim Follower, Step Either, bool IsLowered = false);
}
