using DlSmt.Cnf.Values;
using DlSmt.Search.Strategies;
using DlSmt.Theory.Collections;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Models;

namespace DlSmt.Search.Local;

/// <summary>
/// Searches the values directly. It takes a false clause and moves one of its variables to the best value that satisfies it;
/// where every such move would make things worse, the clause gains weight, until the local minimum is one no longer.
/// </summary>
internal sealed class LocalSearch : IPartialSearch
{
    private const long Forbidden = 1L << 50;
    private const int MaxWeight = 1 << 20;
    private const long MaxMagnitude = 1L << 58;

    private readonly ValueProblem problem;
    private readonly Effort effort;
    private readonly Rng random;
    private readonly CostProfile profile;
    private readonly Grouped<Occurrence> occurrences;
    private readonly long[] values;
    private readonly ClauseState[] states;
    private readonly int[] falseSlots;
    private Vec<int> falseClauses = new();
    private long[] bestValues = [];
    private bool weighsPlateaus;
    private long epochLength;
    private long stepsLeftInEpoch;

    public LocalSearch(ValueProblem problem, Model? hint, Effort effort, Rng random)
    {
        (this.problem, this.effort, this.random) = (problem, effort, random);
        profile = new CostProfile(random);
        stepsLeftInEpoch = epochLength = 20L * problem.VariableCount;
        values = hint is null ? new long[problem.VariableCount] : problem.ValuesNear(hint);
        for (int variable = 0; variable < values.Length; variable++)
        {
            (long low, long high) = (problem.Lowest[variable], problem.Highest[variable]);
            values[variable] = hint is null && high - low < int.MaxValue ? low + random.Next((int)(high - low) + 1) : Math.Clamp(values[variable], low, high);
        }

        states = new ClauseState[problem.ClauseCount];
        falseSlots = new int[problem.ClauseCount];
        var builder = new GroupBuilder<Occurrence>(2 * problem.Clauses.Items.Length);
        for (int clause = 0; clause < problem.ClauseCount; clause++)
        {
            states[clause].Weight = 1;
            foreach (Gap gap in problem.Clauses[clause])
            {
                builder.Add(gap.Left, new Occurrence(clause, gap.Right, gap.Low, gap.High, gap.IsOutside));
                builder.Add(gap.Right, new Occurrence(clause, gap.Left, -gap.High, -gap.Low, gap.IsOutside));
                states[clause].TrueCount += gap.Admits(values[gap.Left] - values[gap.Right]) ? 1 : 0;
            }

            if (states[clause].TrueCount == 0)
            {
                MarkFalse(clause);
            }
        }

        occurrences = builder.Build(problem.VariableCount);
        effort.Add(40L * occurrences.Items.Length);
    }

    public long BestCost { get; private set; } = long.MaxValue;

    public Model BestModel() => problem.ToModel(bestValues);

    public Outcome? Run(long steps)
    {
        for (long limit = effort.After(steps); falseClauses.Count > 0 && effort.Steps < limit; effort.Spend(50))
        {
            Step();
            if (--stepsLeftInEpoch == 0)
            {
                StartEpoch();
            }
        }

        // Sampled once a slice, since copying the values at every improvement would cost more than the search.
        if (falseClauses.Count < BestCost)
        {
            (BestCost, bestValues) = (falseClauses.Count, [.. values]);
        }

        return BestCost == 0 ? Outcome.Sat(BestModel()) : null;
    }

    private void Step()
    {
        int clause = falseClauses[random.Next(falseClauses.Count)];
        Move best = new(-1, 0, Forbidden / 2);
        foreach (Gap gap in problem.Clauses[clause])
        {
            best = Better(best, BestMove(gap));
            best = Better(best, BestMove(gap.Reversed));
        }

        if (best.Change > 0 || (best.Change == 0 && weighsPlateaus))
        {
            states[clause].Weight = Math.Min(states[clause].Weight + 1, MaxWeight);
        }

        if (best.Change <= 0)
        {
            Apply(best.Variable, best.Value);
        }
    }

    private Move Better(Move a, Move b) => b.Change < a.Change || (b.Change == a.Change && random.Next(2) == 0) ? b : a;

    /// <summary>The best value for the gap's left variable among those that make the gap hold.</summary>
    private Move BestMove(Gap gap)
    {
        int variable = gap.Left;
        (long lowest, long highest) = (Math.Max(problem.Lowest[variable], -MaxMagnitude), Math.Min(problem.Highest[variable], MaxMagnitude));
        (long low, long high) = (values[gap.Right] + gap.Low, values[gap.Right] + gap.High);
        (lowest, highest) = gap.IsOutside ? (lowest, highest) : (Math.Max(lowest, low), Math.Min(highest, high));
        if (variable == ValueProblem.Anchor || lowest > highest)
        {
            return new Move(-1, 0, Forbidden);
        }

        ReadOnlySpan<Occurrence> around = occurrences[variable];
        profile.Start(lowest, highest, around.Length);
        profile.Add(low, high, gap.IsOutside ? Forbidden : 0);
        long current = values[variable];
        long offset = 0;
        foreach (ref readonly Occurrence occurrence in around)
        {
            // Only a clause that nothing else satisfies can be won or lost.
            ClauseState state = states.At(occurrence.Clause);
            long other = values.At(occurrence.Other);
            if (state.TrueCount <= 1 && state.TrueCount == occurrence.Truth(current - other))
            {
                profile.Add(other + occurrence.Low, other + occurrence.High, occurrence.IsOutside ? state.Weight : -state.Weight);
                offset += ((occurrence.IsOutside ? 0 : 1) - 1 + state.TrueCount) * state.Weight;
            }
        }

        (long value, long cost) = profile.Cheapest(current);
        effort.Add((3 * around.Length) + profile.Steps);
        return new Move(variable, value, cost + offset);
    }

    private void Apply(int variable, long value)
    {
        long before = values[variable];
        values[variable] = value;
        effort.Add(3 * occurrences[variable].Length);
        foreach (ref readonly Occurrence occurrence in occurrences[variable])
        {
            long other = values.At(occurrence.Other);
            int change = occurrence.Truth(value - other) - occurrence.Truth(before - other);
            if (change != 0)
            {
                int trueCount = states.At(occurrence.Clause).TrueCount += change;
                if (trueCount == 0)
                {
                    MarkFalse(occurrence.Clause);
                }
                else if (trueCount == change)
                {
                    int moved = falseClauses[falseSlots[occurrence.Clause]] = falseClauses.Last;
                    falseSlots[moved] = falseSlots[occurrence.Clause];
                    falseClauses.Pop();
                }
            }
        }
    }

    private void MarkFalse(int clause)
    {
        falseSlots[clause] = falseClauses.Count;
        falseClauses.Add(clause);
    }

    /// <summary>
    /// Tight packings are found by wandering along plateaus, and colourings by weighting their way off them.
    /// Epochs of growing length alternate the two, and each starts with the weights forgotten.
    /// </summary>
    private void StartEpoch()
    {
        weighsPlateaus = !weighsPlateaus;
        stepsLeftInEpoch = epochLength += epochLength / 2;
        foreach (ref ClauseState state in states.AsSpan())
        {
            state.Weight = 1;
        }
    }

    /// <summary>A gap as its left variable sees it.</summary>
    private readonly record struct Occurrence(int Clause, int Other, long Low, long High, bool IsOutside)
    {
        public int Truth(long difference) => ((ulong)(difference - Low) <= (ulong)(High - Low) ? 1 : 0) ^ (IsOutside ? 1 : 0);
    }

    private record struct ClauseState(int TrueCount, int Weight);

    /// <summary>Change is in the total weight of false clauses.</summary>
    private readonly record struct Move(int Variable, long Value, long Change);
}
