using DlSmt.Theory.Collections;
using DlSmt.Theory.Engines;

namespace DlSmt.Search.Sat;

/// <summary>The irredundant clauses, taken out of the store and indexed by literal, with subsumption.</summary>
internal sealed class OccurrenceLists
{
    private const int MaxSubsumptionScan = 500;

    private readonly ClauseStore store;
    private readonly Effort effort;
    private readonly IProofObserver? proof;

    // By literal. Removed clauses are dropped when a list is read.
    private readonly PooledLists<int> lists = new();
    private readonly int[] counts;
    private readonly bool[] marks;
    private Vec<Entry> entries = new();
    private Vec<Literal> pool = new();
    private Vec<int> candidates = new();
    private Vec<Literal> strengthened = new();
    private int nextSubsumer;

    public OccurrenceLists(Trail trail, ClauseStore store, Effort effort, IProofObserver? proof)
    {
        (this.store, this.effort, this.proof) = (store, effort, proof);
        counts = new int[2 * trail.VariableCount];
        marks = new bool[counts.Length];
        IsTouched = new bool[trail.VariableCount];
        MakeRoom();
        foreach (ref BinaryClause binary in store.Binaries)
        {
            if (!binary.IsLearned)
            {
                Add([binary.First, binary.Second]);
                binary.First = Literal.True;
            }
        }

        foreach (ClauseRef clause in store.Arena)
        {
            if (!store.Arena[clause].IsLearned)
            {
                Add(store.Arena.LiteralsOf(clause));
                store.Arena[clause].Flags |= ClauseFlags.Deleted;
            }
        }
    }

    /// <summary>Set for a variable whenever one of its clauses comes or goes.</summary>
    public bool[] IsTouched { get; }

    public long Subsumed { get; private set; }

    public ReadOnlySpan<Literal> this[int clause] => pool.Span.Slice(entries[clause].Start, entries[clause].Size);

    public int CountOf(Literal literal) => counts[literal.Code];

    public void Add(ReadOnlySpan<Literal> clause)
    {
        if (clause.Length < 2)
        {
            store.AddUnwatched(clause);
            return;
        }

        uint signature = 0;
        foreach (Literal literal in clause)
        {
            signature |= 1u << literal.Variable;
            lists.Add(literal.Code, entries.Count);
            counts[literal.Code]++;
            IsTouched[literal.Variable] = true;
        }

        entries.Add(new Entry(pool.Count, clause.Length, signature));
        pool.AddRange(clause);
        effort.Add(25 * clause.Length);
    }

    public void Remove(int clause)
    {
        foreach (Literal literal in this[clause])
        {
            counts[literal.Code]--;
            IsTouched[literal.Variable] = true;
        }

        entries[clause].Size = 0;
    }

    /// <summary>Appends the clauses that contain the literal.</summary>
    public void Gather(Literal literal, ref Vec<int> clauses)
    {
        Span<int> list = lists[literal.Code];
        effort.Add(10 + (4 * list.Length));
        if (list.Length > counts[literal.Code])
        {
            int kept = 0;
            foreach (int clause in list)
            {
                list[kept] = clause;
                kept += entries[clause].Size == 0 ? 0 : 1;
            }

            lists.Lists[literal.Code].Count = kept;
        }

        clauses.AddRange(lists[literal.Code]);
    }

    /// <summary>Uses each clause added since the last call to remove the clauses it subsumes, and to shorten those it nearly does.</summary>
    public void Subsume(long stepLimit)
    {
        for (; nextSubsumer < entries.Count && effort.Steps < stepLimit; nextSubsumer++)
        {
            effort.Poll();
            if (entries[nextSubsumer].Size > 0)
            {
                SubsumeWith(nextSubsumer);
            }
        }
    }

    /// <summary>Puts the clauses back.</summary>
    public void Return()
    {
        for (int clause = 0; clause < entries.Count; clause++)
        {
            if (entries[clause].Size > 0)
            {
                store.AddUnwatched(this[clause]);
            }
        }

        store.IsStale = true;
    }

    private void MakeRoom()
    {
        lists.Reset(counts.Length);
        (int clauseCount, int literalCount) = (store.Binaries.Count, 2 * store.Binaries.Count);
        foreach (BinaryClause binary in store.Binaries)
        {
            lists.Expect(binary.First.Code);
            lists.Expect(binary.Second.Code);
        }

        foreach (ClauseRef clause in store.Arena)
        {
            foreach (Literal literal in store.Arena[clause].IsLearned ? [] : store.Arena.LiteralsOf(clause))
            {
                lists.Expect(literal.Code);
                literalCount++;
            }

            clauseCount++;
        }

        lists.LayOut(leaveRoom: true);
        entries.Reserve(2 * clauseCount);
        pool.Reserve(2 * literalCount);
    }

    private void SubsumeWith(int subsumer)
    {
        Entry entry = entries[subsumer];
        Literal rarest = this[subsumer][0];
        foreach (Literal literal in this[subsumer])
        {
            marks[literal.Code] = true;
            rarest = CountOf(literal) + CountOf(!literal) < CountOf(rarest) + CountOf(!rarest) ? literal : rarest;
        }

        candidates.Clear();
        if (CountOf(rarest) + CountOf(!rarest) <= MaxSubsumptionScan)
        {
            Gather(rarest, ref candidates);
            Gather(!rarest, ref candidates);
        }

        foreach (int candidate in candidates)
        {
            if (candidate != subsumer && entries[candidate].Size >= entry.Size && (entry.Signature & ~entries[candidate].Signature) == 0)
            {
                TrySubsume(candidate, subsumer);
            }
        }

        foreach (Literal literal in this[subsumer])
        {
            marks[literal.Code] = false;
        }
    }

    private void TrySubsume(int candidate, int subsumer)
    {
        int shared = 0;
        strengthened.Clear();
        foreach (Literal literal in this[candidate])
        {
            shared += marks[literal.Code] ? 1 : 0;
            if (!marks[literal.Code ^ 1])
            {
                strengthened.Add(literal);
            }
        }

        effort.Add(2 * entries[candidate].Size);
        int opposed = entries[candidate].Size - strengthened.Count;
        if (opposed <= 1 && shared + opposed == entries[subsumer].Size)
        {
            Subsumed++;
            if (opposed == 1 && proof is not null)
            {
                proof.Cite(this[candidate]);
                proof.Cite(this[subsumer]);
                proof.Derive(strengthened.Span);
            }

            Remove(candidate);
            if (opposed == 1)
            {
                Add(strengthened.Span);
            }
        }
    }

    /// <summary>A size of 0 marks a removed clause. The signature has a bit for each variable, modulo 32.</summary>
    private record struct Entry(int Start, int Size, uint Signature);
}
