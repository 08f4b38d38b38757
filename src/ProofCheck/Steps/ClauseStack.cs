using DlSmt.ProofCheck.Text;

namespace DlSmt.ProofCheck.Steps;

/// <summary>
/// The clauses of the subproofs that wait for their resolution step. A literal is twice its term, plus one if negative.
/// The clauses lie end to end and may repeat literals, and the entries of each literal are linked from the last to the
/// first. So resolving strikes out the pivots and forgets a boundary, at a cost that does not depend on the clauses' lengths.
/// </summary>
internal sealed class ClauseStack(Allowance allowance)
{
    private const int MostEntries = 1 << 27;

    // For each clause, where it starts, and the length that it last had without repeats.
    private readonly Stack<(int Start, int Tidy)> clauses = [];

    // Position 0 is unused, so that it can mean none. An entry that was struck out has the literal 0.
    private (int Literal, int Previous)[] entries = new (int, int)[1024];
    private int[] last = new int[1024], scratch = new int[1024];
    private int top = 1;

    public void Push(ReadOnlySpan<int> clause)
    {
        allowance.Spend(clause.Length);
        clauses.Push((top, clause.Length));
        foreach (int literal in clause)
        {
            Append(literal);
        }
    }

    /// <summary>Takes the last clause off, without repeats. The span lasts until the next call.</summary>
    public ReadOnlySpan<int> Pop()
    {
        int start = clauses.Pop().Start, count = 0;
        if (scratch.Length < top - start)
        {
            scratch = new int[2 * (top - start)];
        }

        foreach ((int literal, int previous) in entries.AsSpan(start, top - start))
        {
            if (literal != 0 && previous < start)
            {
                scratch[count++] = literal;
                last[literal] = previous;
            }
        }

        top = start;
        return scratch.AsSpan(0, count);
    }

    /// <summary>Replaces the last two clauses by the first without +pivot, joined with the second without -pivot.</summary>
    public void Resolve(int pivot)
    {
        (int Start, int Tidy) second = clauses.Pop(), first = clauses.Pop();
        Strike((2 * pivot) + 1, second.Start);
        if (Strike(2 * pivot, first.Start) >= second.Start)
        {
            Append(2 * pivot);
        }

        int tidy = Math.Max(first.Tidy, second.Tidy);
        clauses.Push((first.Start, tidy));
        if (top - first.Start > (2 * tidy) + 4096)
        {
            Push(Pop());
        }
    }

    /// <summary>Strikes out the literal from a position on, and gives the position that it last had.</summary>
    private int Strike(int literal, int from)
    {
        int found = literal < last.Length ? last[literal] : 0;
        for (int at = found; at >= from; at = last[literal] = entries[at].Previous)
        {
            entries[at].Literal = 0;
        }

        return found;
    }

    private void Append(int literal)
    {
        if (literal >= last.Length)
        {
            Array.Resize(ref last, 2 * literal);
        }

        if (top == entries.Length)
        {
            Refusal.Unless(top < MostEntries, "the clauses that wait for resolution have over 134 million literals");
            Array.Resize(ref entries, 2 * top);
        }

        entries[top] = (literal, last[literal]);
        last[literal] = top++;
    }
}
