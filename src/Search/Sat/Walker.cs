using DlSmt.Theory.Collections;
using DlSmt.Theory.Engines;

namespace DlSmt.Search.Sat;

/// <summary>
/// Improves the saved phases by a random walk in the manner of ProbSAT: it flips a variable of a false clause, preferring
/// those that break few others. It sees only the clauses, so it may end in phases that the theory refuses.
/// </summary>
internal sealed class Walker
{
    private static readonly double[] Preference = [.. Enumerable.Range(0, 32).Select(breaks => Math.Pow(2.5, -breaks))];

    private readonly Effort effort;
    private readonly Rng random;
    private readonly Grouped<Literal> clauses;
    private readonly Grouped<int> occurrences;
    private readonly bool[] holds;
    private readonly int[] trueCounts;
    private readonly int[] falseSlots;
    private Vec<int> falseClauses = new();
    private Vec<Literal> flipsSinceBest = new();
    private Vec<double> weights = new();

    /// <summary>Call at the root.</summary>
    public Walker(Trail trail, ClauseStore store, Phases phases, Effort effort, Rng random)
    {
        (this.effort, this.random, holds) = (effort, random, new bool[2 * trail.VariableCount]);
        var starts = new Vec<int>();
        var literals = new Vec<Literal>();
        void Add(ReadOnlySpan<Literal> clause)
        {
            int start = literals.Count;
            foreach (Literal literal in clause)
            {
                if (trail.IsTrue(literal))
                {
                    literals.SetCount(start);
                    return;
                }

                literals.AddRange(trail.IsFalse(literal) ? [] : [literal]);
            }

            starts.AddRange(literals.Count > start ? [start] : []);
        }

        foreach (BinaryClause binary in store.Binaries)
        {
            Add(binary.IsLearned ? [Literal.True] : [binary.First, binary.Second]);
        }

        foreach (ClauseRef clause in store.Arena)
        {
            Add(store.Arena[clause].IsLearned ? [Literal.True] : store.Arena.LiteralsOf(clause));
        }

        (trueCounts, falseSlots, clauses) = (new int[starts.Count], new int[starts.Count], new Grouped<Literal>([.. starts.Span, literals.Count], literals.Items));
        for (int variable = 0; variable < trail.VariableCount; variable++)
        {
            holds[phases.Saved(variable).Code] = true;
        }

        var builder = new GroupBuilder<int>(literals.Count);
        for (int clause = 0; clause < trueCounts.Length; clause++)
        {
            foreach (Literal literal in clauses[clause])
            {
                builder.Add(literal.Code, clause);
                trueCounts[clause] += holds[literal.Code] ? 1 : 0;
            }

            MarkIfFalse(clause);
        }

        occurrences = builder.Build(holds.Length);
        effort.Spend(30L * literals.Count);
    }

    /// <summary>Saves the phases of the best assignment met.</summary>
    public void Run(Phases phases, long steps)
    {
        int fewest = falseClauses.Count;
        for (long limit = effort.After(steps); falseClauses.Count > 0 && effort.Steps < limit; effort.Spend(40))
        {
            Literal chosen = Choose(clauses[falseClauses[random.Next(falseClauses.Count)]]);
            Flip(chosen);
            flipsSinceBest.Add(chosen);
            if (falseClauses.Count < fewest)
            {
                fewest = falseClauses.Count;
                foreach (Literal literal in flipsSinceBest)
                {
                    phases.Save(literal);
                }

                flipsSinceBest.Clear();
            }
        }
    }

    private Literal Choose(ReadOnlySpan<Literal> clause)
    {
        weights.Clear();
        double total = 0;
        foreach (Literal literal in clause)
        {
            int breaks = 0;
            foreach (int other in occurrences[literal.Code ^ 1])
            {
                breaks += trueCounts.At(other) == 1 ? 1 : 0;
            }

            effort.Add(10 + (2 * occurrences[literal.Code ^ 1].Length));
            weights.Add(total += Preference[Math.Min(breaks, Preference.Length - 1)]);
        }

        double drawn = total * random.Next(1 << 30) / (1 << 30);
        int place = 0;
        while (place < clause.Length - 1 && weights[place] <= drawn)
        {
            place++;
        }

        return clause[place];
    }

    private void Flip(Literal made)
    {
        effort.Add(4 * (occurrences[made.Code].Length + occurrences[made.Code ^ 1].Length));
        foreach (int clause in occurrences[made.Code])
        {
            if (trueCounts.At(clause)++ == 0)
            {
                int moved = falseClauses[falseSlots[clause]] = falseClauses.Last;
                falseSlots[moved] = falseSlots[clause];
                falseClauses.Pop();
            }
        }

        foreach (int clause in occurrences[made.Code ^ 1])
        {
            trueCounts.At(clause)--;
            MarkIfFalse(clause);
        }
    }

    private void MarkIfFalse(int clause)
    {
        if (trueCounts.At(clause) == 0)
        {
            falseSlots[clause] = falseClauses.Count;
            falseClauses.Add(clause);
        }
    }
}
