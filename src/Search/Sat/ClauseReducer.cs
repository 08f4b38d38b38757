using DlSmt.Theory.Collections;

namespace DlSmt.Search.Sat;

/// <summary>
/// Forgets learned clauses in three tiers by glue. Core clauses stay for many rounds after their last use, middle ones
/// for two, and the rest for one; of the clauses that have run out of lives, the worse three quarters go.
/// </summary>
internal sealed class ClauseReducer(ClauseArena arena)
{
    public const int CoreGlue = 2;
    public const int MiddleGlue = 6;

    private Vec<long> candidates = new();

    public static byte LivesFor(int glue) => (byte)(glue <= CoreGlue ? 30 : glue <= MiddleGlue ? 2 : 1);

    /// <summary>Marks clauses as deleted; the store must be collected afterwards.</summary>
    public void Reduce()
    {
        candidates.Clear();
        foreach (ClauseRef clause in arena)
        {
            ref ClauseHeader header = ref arena[clause];
            if (!header.IsLearned)
            {
                continue;
            }

            header.Lives -= (byte)(header.Lives > 0 ? 1 : 0);
            if (header.Lives == 0)
            {
                long badness = ((long)header.Glue << 14) + Math.Min(header.Size, (1 << 14) - 1);
                candidates.Add((badness << 32) + clause.Offset);
            }
        }

        candidates.Span.Sort();
        foreach (long candidate in candidates.Span[(candidates.Count / 4)..])
        {
            arena[new ClauseRef((int)candidate)].Flags |= ClauseFlags.Deleted;
        }
    }
}
