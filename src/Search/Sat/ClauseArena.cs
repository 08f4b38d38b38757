using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DlSmt.Theory.Collections;

namespace DlSmt.Search.Sat;

/// <summary>The position of a clause in the arena. Compaction invalidates it.</summary>
internal readonly record struct ClauseRef(int Offset);

[Flags]
internal enum ClauseFlags : byte
{
    None = 0,
    Learned = 1,
    Deleted = 2,
    Vivified = 4,
}

[StructLayout(LayoutKind.Sequential)]
internal struct ClauseHeader
{
    public const int Words = 3;

    public int Size;

    /// <summary>Where the last search for a new watch ended; the next starts there.</summary>
    public int SearchStart;

    /// <summary>The fewest decision levels that its literals have been seen to span.</summary>
    public ushort Glue;

    /// <summary>How many more reductions it survives without being used again.</summary>
    public byte Lives;
    public ClauseFlags Flags;

    public readonly bool IsLearned => (Flags & ClauseFlags.Learned) != 0;

    public readonly bool IsDeleted => (Flags & ClauseFlags.Deleted) != 0;
}

/// <summary>Clauses of three or more literals, each a header and its literals, back to back in one array.</summary>
internal sealed class ClauseArena
{
    // A reason holds a reference in 30 bits.
    private const int MaxWords = 1 << 30;

    private Vec<int> words = new();

    public int[] Words => words.Items;

    public int WordCount => words.Count;

    public ref ClauseHeader this[ClauseRef clause] => ref Unsafe.As<int, ClauseHeader>(ref words[clause.Offset]);

    public Span<Literal> LiteralsOf(ClauseRef clause) =>
        MemoryMarshal.CreateSpan(ref Unsafe.As<int, Literal>(ref words[clause.Offset + ClauseHeader.Words]), words[clause.Offset]);

    public ClauseRef Add(ReadOnlySpan<Literal> literals, ClauseHeader header)
    {
        var clause = new ClauseRef(words.Count);
        if (words.Count + literals.Length >= MaxWords)
        {
            throw new InsufficientMemoryException();
        }

        words.SetCount(words.Count + ClauseHeader.Words + literals.Length);
        this[clause] = header with { Size = literals.Length, SearchStart = 2 };
        literals.CopyTo(LiteralsOf(clause));
        return clause;
    }

    /// <summary>Moves a clause down to <paramref name="target"/> with only its first literals, and returns where it then ends.</summary>
    public ClauseRef MoveDown(ClauseRef clause, ClauseRef target, int size)
    {
        this[clause].Size = size;
        this[clause].SearchStart = 2;
        words.Span.Slice(clause.Offset, ClauseHeader.Words + size).CopyTo(words.Span[target.Offset..]);
        return new ClauseRef(target.Offset + ClauseHeader.Words + size);
    }

    public void Truncate(ClauseRef end) => words.SetCount(end.Offset);

    public Enumerator GetEnumerator() => new(this);

    /// <summary>Visits the clauses that are not deleted. The current one may be moved down; clauses added meanwhile are skipped.</summary>
    internal struct Enumerator(ClauseArena arena)
    {
        private readonly int end = arena.WordCount;
        private int next;

        public ClauseRef Current { get; private set; }

        public bool MoveNext()
        {
            while (next < end)
            {
                Current = new ClauseRef(next);
                next += ClauseHeader.Words + arena[Current].Size;
                if (!arena[Current].IsDeleted)
                {
                    return true;
                }
            }

            return false;
        }
    }
}
