using DlSmt.Theory.Collections;
using DlSmt.Theory.Engines;

namespace DlSmt.Search.Sat;

/// <summary>
/// Shortens good learned clauses. It falsifies a clause's literals one at a time; if propagation, the theory's included,
/// then conflicts or satisfies another of them, only the literals that were needed for that are kept.
/// </summary>
internal sealed class Vivifier(Trail trail, ClauseStore clauses, Propagator propagator, ConflictAnalyser analyser, Effort effort, IProofObserver? proof)
{
    private Vec<long> candidates = new();
    private Vec<int> occurrences = new();
    private Vec<long> sortKeys = new();
    private Vec<Literal> literals = new();
    private Vec<Literal> shortened = new();

    public long LiteralsRemoved { get; private set; }

    /// <summary>Starts and ends at a fully propagated root.</summary>
    public void Run(long steps)
    {
        long limit = effort.After(steps);
        CollectCandidates();
        foreach (long candidate in candidates)
        {
            if (effort.Steps >= limit || clauses.IsRefuted)
            {
                break;
            }

            effort.Poll();
            Vivify(new ClauseRef((int)candidate));
        }

        BacktrackTo(0);
    }

    /// <summary>Orders the candidates so that neighbours start with the same literal, and share that decision.</summary>
    private void CollectCandidates()
    {
        candidates.Clear();
        occurrences.Clear();
        occurrences.Resize(2 * trail.VariableCount);
        foreach (ClauseRef clause in clauses.Arena)
        {
            if (clauses.Arena[clause] is { Flags: ClauseFlags.Learned, Glue: <= ClauseReducer.MiddleGlue })
            {
                candidates.Add(clause.Offset);
                foreach (Literal literal in clauses.Arena.LiteralsOf(clause))
                {
                    occurrences[literal.Code]++;
                }
            }
        }

        foreach (ref long candidate in candidates)
        {
            var clause = new ClauseRef((int)candidate);
            LoadByOccurrences(clause);
            long tier = clauses.Arena[clause].Glue <= ClauseReducer.CoreGlue ? 0 : 1;
            long rank = ushort.MaxValue - Math.Min(occurrences[literals[0].Code], ushort.MaxValue);
            candidate |= (tier << 62) | (rank << 46) | ((long)(literals[0].Code & 0x7F) << 39) | ((long)(literals[1].Code & 0x7F) << 32);
        }

        candidates.Span.Sort();
    }

    private void LoadByOccurrences(ClauseRef clause)
    {
        sortKeys.Clear();
        foreach (Literal literal in clauses.Arena.LiteralsOf(clause))
        {
            sortKeys.Add(((long)-occurrences[literal.Code] << 32) + literal.Code);
        }

        sortKeys.Span.Sort();
        literals.Clear();
        foreach (long key in sortKeys)
        {
            literals.Add(new Literal((int)key));
        }
    }

    private void Vivify(ClauseRef clause)
    {
        clauses.Arena[clause].Flags |= ClauseFlags.Vivified;
        LoadByOccurrences(clause);
        BacktrackTo(SharedLevels());
        shortened.Clear();
        ReadOnlySpan<Literal> falsified = literals.Span;
        bool isConflict = false;
        foreach (ref Literal literal in literals)
        {
            if (trail.IsTrue(literal))
            {
                if (trail.LevelOf(literal) == 0)
                {
                    return;
                }

                shortened.Add(literal);
                literal = !literal;
                falsified = new ReadOnlySpan<Literal>(ref literal);
                break;
            }

            if (!trail.IsFalse(literal))
            {
                trail.OpenLevel();
                trail.Assign(!literal, Reason.Decision);
                if (isConflict = !propagator.Propagate())
                {
                    falsified = propagator.Conflict;
                    break;
                }
            }
        }

        analyser.TraceToDecisions(falsified);
        shortened.AddRange(analyser.Learned);
        if (shortened.Count < literals.Count)
        {
            if (shortened.Count > analyser.Learned.Length)
            {
                propagator.Antecedents?.Cite(shortened[0], shortened.Span);
            }
            else
            {
                propagator.Antecedents?.Cite(falsified, shortened.Span);
            }

            Replace(clause);
        }
        else if (isConflict)
        {
            BacktrackTo(trail.Level - 1);
        }
    }

    /// <summary>How many of the current decisions are the ones that this clause would make anyway.</summary>
    private int SharedLevels()
    {
        int level = 0;
        foreach (Literal literal in literals)
        {
            if (level < trail.Level && trail[trail.EndOf(level)] == !literal)
            {
                level++;
            }
            else if (!trail.IsFalse(literal) || trail.LevelOf(literal) > level)
            {
                break;
            }
        }

        return level;
    }

    private void Replace(ClauseRef clause)
    {
        BacktrackTo(0);
        proof?.Derive(shortened.Span);
        LiteralsRemoved += literals.Count - shortened.Count;
        clauses.Delete(clause);
        if (shortened.Count > 1)
        {
            Reason added = clauses.Learn(shortened.Span, Math.Min(clauses.Arena[clause].Glue, shortened.Count - 1));
            if (added.Kind == ReasonKind.Clause)
            {
                clauses.Arena[added.Clause].Flags |= ClauseFlags.Vivified;
            }

            return;
        }

        clauses.AddUnwatched(shortened.Span);
        if (!clauses.IsRefuted && !propagator.Propagate())
        {
            clauses.Refute(propagator.Conflict);
        }
    }

    // Probing decisions are not saved as phases, and never left the decision order.
    private void BacktrackTo(int level)
    {
        if (level < trail.Level)
        {
            propagator.Backtrack(level);
        }
    }
}
