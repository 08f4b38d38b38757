using System.Diagnostics;
using DlSmt.Theory.Collections;
using DlSmt.Theory.Engines;

namespace DlSmt.Search.Sat;

internal record struct BinaryClause(Literal First, Literal Second, bool IsLearned);

/// <summary>
/// All clauses and their watches. Binary clauses stay out of the arena. Input is added unwatched and in bulk;
/// <see cref="Collect"/> then lays out every watch list at once.
/// </summary>
internal sealed class ClauseStore(Trail trail, Effort effort, IProofObserver? proof)
{
    private Vec<BinaryClause> binaries = new();
    private Vec<Literal> shorter = new();

    public ClauseArena Arena { get; } = new();

    /// <summary>Keyed by literal.</summary>
    public PooledLists<Watch> Watches { get; } = new();

    public ref Vec<BinaryClause> Binaries => ref binaries;

    /// <summary>Whether the empty clause has been derived.</summary>
    public bool IsRefuted { get; private set; }

    /// <summary>Whether <see cref="Collect"/> must run before the next propagation.</summary>
    public bool IsStale { get; set; } = true;

    /// <summary>The clause is false at the root.</summary>
    public void Refute(ReadOnlySpan<Literal> conflict)
    {
        proof?.Cite(conflict);
        proof?.Derive([]);
        IsRefuted = true;
    }

    /// <summary>Adds a clause of distinct variables at the root, without watches.</summary>
    public void AddUnwatched(ReadOnlySpan<Literal> literals, bool isLearned = false)
    {
        Debug.Assert(trail.Level == 0);
        switch (literals.Length)
        {
            case 0:
            case 1 when trail.IsFalse(literals[0]):
                Refute(literals);
                break;
            case 1 when trail.IsTrue(literals[0]):
                break;
            case 1:
                trail.Assign(literals[0], Reason.Decision);
                break;
            case 2:
                binaries.Add(new BinaryClause(literals[0], literals[1], isLearned));
                IsStale = true;
                break;
            default:
                Arena.Add(literals, default);
                IsStale = true;
                break;
        }
    }

    /// <summary>Adds a learned clause, watching its first two literals, and returns it as the reason for the first.</summary>
    public Reason Learn(ReadOnlySpan<Literal> literals, int glue)
    {
        if (literals.Length == 1)
        {
            return Reason.Decision;
        }

        if (literals.Length == 2)
        {
            binaries.Add(new BinaryClause(literals[0], literals[1], IsLearned: true));
            Attach(literals[0], literals[1], Watch.Binary);
            return Reason.OfBinary(literals[1]);
        }

        var header = new ClauseHeader { Glue = (ushort)Math.Min(glue, ushort.MaxValue), Flags = ClauseFlags.Learned, Lives = ClauseReducer.LivesFor(glue) };
        ClauseRef clause = Arena.Add(literals, header);
        Attach(literals[0], literals[1], clause.Offset);
        return Reason.OfClause(clause);
    }

    /// <summary>At the root, adds a clause that was learned elsewhere.</summary>
    public void Import(Span<Literal> literals, int glue)
    {
        int size = KeepUnassigned(literals);
        if (size > 1)
        {
            Learn(literals[..size], glue);
        }
        else if (size >= 0)
        {
            AddUnwatched(literals[..size]);
        }
    }

    /// <summary>Deletes a clause that is no literal's reason, and its watches.</summary>
    public void Delete(ClauseRef clause)
    {
        Arena[clause].Flags |= ClauseFlags.Deleted;
        foreach (Literal watched in Arena.LiteralsOf(clause)[..2])
        {
            Span<Watch> watches = Watches[watched.Code];
            int slot = 0;
            while (watches[slot].Clause != clause.Offset)
            {
                slot++;
            }

            watches[slot] = Watches.RemoveLast(watched.Code);
        }
    }

    /// <summary>Marks the clauses that mention a variable from <paramref name="variableCount"/> on, for the next collection.</summary>
    public void DropVariablesFrom(int variableCount)
    {
        foreach (ref BinaryClause binary in binaries)
        {
            if (Math.Max(binary.First.Variable, binary.Second.Variable) >= variableCount)
            {
                binary = new BinaryClause(Literal.True, Literal.True, IsLearned: true);
            }
        }

        foreach (ClauseRef clause in Arena)
        {
            foreach (Literal literal in Arena.LiteralsOf(clause))
            {
                Arena[clause].Flags |= literal.Variable >= variableCount ? ClauseFlags.Deleted : ClauseFlags.None;
            }
        }

        IsStale = true;
    }

    /// <summary>At the root, drops deleted and satisfied clauses and false literals, compacts, and rebuilds the watches.</summary>
    public void Collect()
    {
        Debug.Assert(trail.Level == 0);
        effort.Add((2L * Arena.WordCount) + (10L * binaries.Count) + (4L * trail.VariableCount));
        CollectBinaries();
        CollectArena();
        Rewatch();
        IsStale = false;
    }

    private void CollectBinaries()
    {
        int kept = 0;
        foreach (BinaryClause binary in binaries)
        {
            if (trail.ValueOf(binary.First) == 0 && trail.ValueOf(binary.Second) == 0)
            {
                binaries[kept++] = binary;
            }
            else if (!trail.IsTrue(binary.First) && !trail.IsTrue(binary.Second))
            {
                DeriveShorter([binary.First, binary.Second]);
                AddUnwatched([trail.IsFalse(binary.First) ? binary.Second : binary.First]);
            }
        }

        binaries.SetCount(kept);
    }

    private void CollectArena()
    {
        ClauseRef end = default;
        foreach (ClauseRef clause in Arena)
        {
            Span<Literal> literals = Arena.LiteralsOf(clause);
            DeriveShorter(literals);
            int size = KeepUnassigned(literals);
            if (size > 2)
            {
                end = Arena.MoveDown(clause, end, size);
            }
            else if (size >= 0)
            {
                AddUnwatched(literals[..size], Arena[clause].IsLearned);
            }
        }

        Arena.Truncate(end);
    }

    private void DeriveShorter(ReadOnlySpan<Literal> literals)
    {
        if (proof is not null)
        {
            shorter.Clear();
            shorter.AddRange(literals);
            if (KeepUnassigned(shorter.Span) is var size and >= 0 && size < literals.Length)
            {
                proof.Cite(literals);
                proof.Derive(shorter.Span[..size]);
            }
        }
    }

    /// <summary>Moves the unassigned literals to the front and counts them; -1 if the clause is satisfied.</summary>
    private int KeepUnassigned(Span<Literal> literals)
    {
        int size = 0;
        foreach (Literal literal in literals)
        {
            if (trail.IsTrue(literal))
            {
                return -1;
            }

            if (!trail.IsFalse(literal))
            {
                literals[size++] = literal;
            }
        }

        return size;
    }

    private void Rewatch()
    {
        Watches.Reset(2 * trail.VariableCount);
        foreach (BinaryClause binary in binaries)
        {
            Watches.Expect(binary.First.Code);
            Watches.Expect(binary.Second.Code);
        }

        foreach (ClauseRef clause in Arena)
        {
            Watches.Expect(Arena.LiteralsOf(clause)[0].Code);
            Watches.Expect(Arena.LiteralsOf(clause)[1].Code);
        }

        Watches.LayOut(leaveRoom: true);
        foreach (BinaryClause binary in binaries)
        {
            Attach(binary.First, binary.Second, Watch.Binary);
        }

        foreach (ClauseRef clause in Arena)
        {
            Attach(Arena.LiteralsOf(clause)[0], Arena.LiteralsOf(clause)[1], clause.Offset);
        }
    }

    private void Attach(Literal first, Literal second, int clause)
    {
        Watches.Add(first.Code, new Watch(second, clause));
        Watches.Add(second.Code, new Watch(first, clause));
    }
}
