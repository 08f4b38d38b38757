using DlSmt.Cnf.Differences;

namespace DlSmt.Cnf.Clauses;

/// <summary>Brings a clause to one literal for each pair.</summary>
internal static class ClauseMerger
{
    private const int ShortClause = 8;

    /// <summary>Moves the merged literals to the front and counts them; -1 if the clause is always true.</summary>
    public static int Merge(Span<PairLiteral> clause)
    {
        if (clause.Length > ShortClause || HasRepeatedPair(clause))
        {
            clause.Sort(static (a, b) => a.Left != b.Left ? a.Left.CompareTo(b.Left) : a.Right.CompareTo(b.Right));
        }

        int size = 0;
        for (int start = 0, end = 1; start < clause.Length; start = end++)
        {
            while (end < clause.Length && clause[end].Pair == clause[start].Pair)
            {
                end++;
            }

            PairLiteral merged = end - start == 1 ? clause[start] : clause[start] with { Set = Union(clause[start..end]) };
            if (merged.Set.IsAll)
            {
                return -1;
            }

            clause[size] = merged;
            size += merged.Set.IsEmpty ? 0 : 1;
        }

        return size;
    }

    private static bool HasRepeatedPair(ReadOnlySpan<PairLiteral> clause)
    {
        for (int later = 1; later < clause.Length; later++)
        {
            foreach (PairLiteral earlier in clause[..later])
            {
                if (earlier.Left == clause[later].Left && earlier.Right == clause[later].Right)
                {
                    return true;
                }
            }
        }

        return false;
    }

    private static DifferenceSet Union(ReadOnlySpan<PairLiteral> literals) =>
        literals.Length == 1 ? literals[0].Set : Union(literals[..(literals.Length / 2)]).Union(Union(literals[(literals.Length / 2)..]));
}
