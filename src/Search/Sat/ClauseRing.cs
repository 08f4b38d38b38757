using DlSmt.Theory.Collections;

namespace DlSmt.Search.Sat;

/// <summary>Short learned clauses, passed between searches that number their variables alike. A slow reader misses some.</summary>
internal sealed class ClauseRing
{
    private const int Capacity = 1 << 16;
    private const int MaxGlue = 4;
    private const int MaxSize = 30;

    // Each entry is its writer, its glue, its size and its literals.
    private readonly int[] words = new int[Capacity];
    private long written;
    private int ports;

    public Port Connect() => new(this, Interlocked.Increment(ref ports));

    private ref int this[long position] => ref words[position % Capacity];

    /// <summary>One search's access to the ring.</summary>
    internal sealed class Port(ClauseRing ring, int identity)
    {
        private long read;

        public void Export(ReadOnlySpan<Literal> clause, int glue)
        {
            if (glue > MaxGlue || clause.Length > MaxSize)
            {
                return;
            }

            lock (ring)
            {
                ring[ring.written++] = identity;
                ring[ring.written++] = glue;
                ring[ring.written++] = clause.Length;
                foreach (Literal literal in clause)
                {
                    ring[ring.written++] = literal.Code;
                }
            }
        }

        /// <summary>Takes the next clause of another search, if there is one.</summary>
        public bool TryImport(ref Vec<Literal> clause, out int glue)
        {
            lock (ring)
            {
                read = ring.written - read > Capacity ? ring.written : read;
                while (read < ring.written && ring[read] == identity)
                {
                    read += 3 + ring[read + 2];
                }

                glue = ring[read + 1];
                if (read == ring.written)
                {
                    return false;
                }

                clause.SetCount(ring[read + 2]);
                read += 3;
                foreach (ref Literal literal in clause)
                {
                    literal = new Literal(ring[read++]);
                }

                return true;
            }
        }
    }
}
