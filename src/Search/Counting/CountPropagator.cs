using DlSmt.Search.Sat;
using DlSmt.Theory.Collections;
using DlSmt.Theory.Engines;

namespace DlSmt.Search.Counting;

/// <summary>
/// Adds counts to a theory. Each keeps its slack: by how much its literals that are not false pass its threshold.
/// A literal heavier than the slack must hold. Its reason is worked out only if a conflict asks for it.
/// </summary>
internal sealed class CountPropagator : ITheory
{
    private const int OwnToken = (1 << 30) - 2;

    private readonly ITheory inner;
    private readonly EncodedCount[] counts;
    private readonly Trail trail;
    private readonly Effort effort;
    private readonly long[] fullSlacks;
    private readonly (long Slack, long Heaviest)[] states;

    // By literal, the summands that it falsifies.
    private readonly Grouped<(int Count, long Weight)> falsified;

    // By variable: where it was on the trail when it was taken in, and what implied it when how much had been.
    private readonly int[] positions;
    private readonly (int Count, int Head, long Weight)[] causes;

    // The start of the trail that the slacks account for. It is a copy, since the trail is cut before we hear of it.
    private Vec<Literal> taken = new();
    private bool isStarted;

    public CountPropagator(ITheory inner, List<EncodedCount> counts, Trail trail, Effort effort)
    {
        (this.inner, this.counts, this.trail, this.effort) = (inner, [.. counts], trail, effort);
        var builder = new GroupBuilder<(int, long)>(counts.Sum(count => count.Summands.Length));
        foreach ((int index, EncodedCount count) in counts.Index())
        {
            Array.ForEach(count.Summands, summand => builder.Add((!summand.Literal).Code, (index, summand.Weight)));
        }

        (falsified, positions, causes) = (builder.Build(2 * trail.VariableCount), new int[trail.VariableCount], new (int, int, long)[trail.VariableCount]);
        fullSlacks = [.. counts.Select(count => count.Summands.Sum(summand => summand.Weight) - count.Threshold)];
        states = [.. counts.Select((count, index) => (fullSlacks[index], count.Summands[0].Weight))];
        effort.Add(30L * falsified.Items.Length);
    }

    public bool Constrains(int variable) => IsCounted(variable) || inner.Constrains(variable);

    public bool IsAtEase(int variable) => !IsCounted(variable) && inner.IsAtEase(variable);

    public Literal Prefer(Literal literal) => inner.Prefer(literal);

    public bool Propagate(ref Vec<Literal> conflict)
    {
        int known = trail.Count, broken = -1;
        for (int count = 0; !isStarted && count < counts.Length && broken < 0; count++)
        {
            broken = Force(count) ? -1 : count;
        }

        for (isStarted = true; taken.Count < known && broken < 0;)
        {
            Literal literal = trail[taken.Count];
            positions[literal.Variable] = taken.Count;
            taken.Add(literal);
            Span<(int Count, long Weight)> summands = falsified[literal.Code];
            effort.Add(6 + (8 * summands.Length));
            foreach ((int count, long weight) in summands)
            {
                ref (long Slack, long Heaviest) state = ref states[count];
                if ((state.Slack -= weight) < state.Heaviest && broken < 0 && !Force(count))
                {
                    broken = count;
                }
            }
        }

        if (broken >= 0)
        {
            AddFalse(broken, taken.Count, fullSlacks[broken], ref conflict);
            return false;
        }

        // Unit propagation gets what this finds before the edges are looked at.
        return known < trail.Count || inner.Propagate(ref conflict);
    }

    public void Explain(Literal implied, int token, ref Vec<Literal> clause)
    {
        if (token != OwnToken)
        {
            inner.Explain(implied, token, ref clause);
            return;
        }

        (int count, int head, long weight) = causes[implied.Variable];
        AddFalse(count, head, fullSlacks[count] - weight, ref clause);
    }

    public void Backtrack(int trailLength)
    {
        inner.Backtrack(trailLength);
        while (taken.Count > trailLength)
        {
            foreach ((int count, long weight) in falsified[taken.Pop().Code])
            {
                states[count].Slack += weight;
            }
        }
    }

    private bool IsCounted(int variable) => falsified.StartOf(2 * variable) < falsified.StartOf((2 * variable) + 2);

    /// <summary>False if the count is broken. A needed literal that is false and not yet taken in will break it in its turn.</summary>
    private bool Force(int count)
    {
        long slack = states[count].Slack;
        (Literal Literal, long Weight)[] summands = counts[count].Summands;
        int index = 0;
        for (; slack >= 0 && index < summands.Length && summands[index].Weight > slack; index++)
        {
            (Literal literal, long weight) = summands[index];
            if (!trail.IsAssigned(literal.Variable))
            {
                causes[literal.Variable] = (count, taken.Count, weight);
                trail.Assign(literal, Reason.OfTheory(OwnToken));
            }
        }

        effort.Add(3 * index);
        return slack >= 0;
    }

    /// <summary>Appends literals that were false before a place on the trail and weigh more than an amount. Those false at the root are free, so they go first.</summary>
    private void AddFalse(int count, int head, long amount, ref Vec<Literal> clause)
    {
        effort.Add(8 * counts[count].Summands.Length);
        foreach ((int first, int end) in (ReadOnlySpan<(int, int)>)[(0, Math.Min(head, trail.RootCount)), (trail.RootCount, head)])
        {
            foreach ((Literal literal, long weight) in counts[count].Summands)
            {
                if (amount >= 0 && positions[literal.Variable] is var position && position >= first && position < end && taken[position] == !literal)
                {
                    clause.Add(literal);
                    amount -= weight;
                }
            }
        }
    }
}
