using System.Runtime.InteropServices;
using DlSmt.Search.Sat;
using DlSmt.Theory.Collections;
using DlSmt.Theory.Engines;

namespace DlSmt.Search.Tracing;

internal enum ClauseOrigin
{
    Given,
    Derived,
    Lemma,
}

/// <summary>
/// Every clause that a search has had, with the earlier ones that it is resolved from. The search has no numbers for its
/// clauses, so they are found by a 64-bit hash of their literals. A collision could only make a proof fail, since a
/// <see cref="ClauseOrigin.Derived"/> clause is resolved again when it is needed.
/// </summary>
internal sealed class ClauseTrace : IProofObserver
{
    public const int None = -1;

    // A clause is its origin, its two sizes, its literals and its antecedents, and is known by where that starts.
    private const int HeaderWords = 3;

    private Vec<int> words = new();
    private Slot[] slots = new Slot[1 << 10];
    private int count;

    // For each literal, one more than the unit clause that makes it false.
    private Vec<int> refuters = new();
    private Vec<int> cited = new();
    private Vec<Literal> falseAtRoot = new();
    private Vec<bool> isNoted = new();

    public bool NeedsAntecedents => true;

    /// <summary>The empty clause, once there is one.</summary>
    public int Refutation { get; private set; } = None;

    /// <summary>The clause of the latest call that gave one.</summary>
    public int Latest { get; private set; }

    /// <summary>The clause of the latest call of <see cref="Assume"/>. The search may have derived others from it since.</summary>
    public int LatestGiven { get; private set; }

    public ClauseOrigin OriginOf(int clause) => (ClauseOrigin)words[clause];

    public ReadOnlySpan<Literal> LiteralsOf(int clause) => MemoryMarshal.Cast<int, Literal>(words.Span.Slice(clause + HeaderWords, words[clause + 1]));

    /// <summary>In the order of resolution. A lemma has only the units that shorten it.</summary>
    public ReadOnlySpan<int> AntecedentsOf(int clause) => words.Span.Slice(clause + HeaderWords + words[clause + 1], words[clause + 2]);

    /// <summary>The unit clause that makes the literal true, or None.</summary>
    public int UnitOf(Literal literal) => (!literal).Code < refuters.Count ? refuters[(!literal).Code] - 1 : None;

    public void Assume(ReadOnlySpan<Literal> clause)
    {
        Record(ClauseOrigin.Given, clause);
        LatestGiven = Latest;
    }

    public void Derive(ReadOnlySpan<Literal> clause) => Record(ClauseOrigin.Derived, clause);

    public void Lemma(ReadOnlySpan<Literal> clause)
    {
        NoteFalseAtRoot(clause);
        Record(ClauseOrigin.Lemma, clause);
    }

    public void Cite(ReadOnlySpan<Literal> clause)
    {
        // After the empty clause, the search no longer says what it does to the others.
        Slot slot = SlotOf(HashOf(clause));
        cited.Add(slot.Hash != 0 || Refutation != None ? slot.Clause : throw new InternalFaultException("the search cites a clause that it never derived"));
        NoteFalseAtRoot(clause);
    }

    public void DropVariablesFrom(int variableCount) => throw new NotSupportedException("a traced search has no scopes");

    private static ulong HashOf(ReadOnlySpan<Literal> clause)
    {
        ulong sum = 0;
        foreach (Literal literal in clause)
        {
            ulong mixed = ((ulong)literal.Code + 1) * 0x9E3779B97F4A7C15;
            mixed = (mixed ^ (mixed >> 32)) * 0xD6E8FEB86659FD93;
            sum += mixed ^ (mixed >> 29);
        }

        return sum | (1UL << 63);
    }

    private ref Slot SlotOf(ulong hash)
    {
        int index = (int)hash & (slots.Length - 1);
        while (slots[index].Hash != hash && slots[index].Hash != 0)
        {
            index = (index + 1) & (slots.Length - 1);
        }

        return ref slots[index];
    }

    private void NoteFalseAtRoot(ReadOnlySpan<Literal> clause)
    {
        foreach (Literal literal in clause)
        {
            if (literal.Code < refuters.Count && refuters[literal.Code] != 0 && !isNoted[literal.Code])
            {
                isNoted[literal.Code] = true;
                falseAtRoot.Add(literal);
            }
        }
    }

    private void Record(ClauseOrigin origin, ReadOnlySpan<Literal> clause)
    {
        foreach (Literal literal in falseAtRoot)
        {
            isNoted[literal.Code] = false;
            cited.Add(refuters[literal.Code] - 1);
        }

        ulong hash = HashOf(clause);
        ref Slot slot = ref SlotOf(hash);
        bool isNew = slot.Hash == 0;
        if (isNew)
        {
            slot = new Slot(hash, words.Count);
            words.AddRange([(int)origin, clause.Length, cited.Count]);
            words.AddRange(MemoryMarshal.Cast<Literal, int>(clause));
            words.AddRange(cited.Span);
        }

        Latest = slot.Clause;
        cited.Clear();
        falseAtRoot.Clear();
        Refutation = clause.IsEmpty ? Latest : Refutation;
        if (isNew && clause is [var unit])
        {
            refuters.Resize(Math.Max(refuters.Count, (unit.Code | 1) + 1));
            isNoted.Resize(refuters.Count);
            refuters[(!unit).Code] = Latest + 1;
        }

        if (isNew && 3L * ++count > 2L * slots.Length)
        {
            Grow();
        }
    }

    private void Grow()
    {
        (Slot[] old, slots) = (slots, new Slot[2 * slots.Length]);
        foreach (Slot slot in old)
        {
            if (slot.Hash != 0)
            {
                SlotOf(slot.Hash) = slot;
            }
        }
    }

    [StructLayout(LayoutKind.Sequential, Pack = 4)]
    private readonly record struct Slot(ulong Hash, int Clause);
}
