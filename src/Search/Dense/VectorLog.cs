using System.Runtime.Intrinsics;
using DlSmt.Theory.Collections;

namespace DlSmt.Search.Dense;

/// <summary>
/// The old contents of a matrix's vectors, newest last. A deep descent logs many times the matrix's size, so the log grows
/// by pages: doubling one array would take three times the memory.
/// </summary>
internal sealed class VectorLog<T>
    where T : unmanaged
{
    private const int PageSize = 1 << 16;

    private readonly Stack<(Vec<int> Cells, Vec<Vector256<T>> Vectors)> full = [];
    private readonly Stack<(Vec<int> Cells, Vec<Vector256<T>> Vectors)> spare = [];
    private Vec<int> cells = new();
    private Vec<Vector256<T>> vectors = new();
    private int entriesInFullPages;

    public int Count => entriesInFullPages + cells.Count;

    /// <summary>Arrays with room for so many entries from Start on, to be followed by <see cref="Commit"/>.</summary>
    public (int[] Cells, Vector256<T>[] Vectors, int Start) Reserve(int entries)
    {
        if (cells.Count >= PageSize / 2 && cells.Count + entries > Math.Max(PageSize, cells.Items.Length))
        {
            entriesInFullPages += cells.Count;
            full.Push((cells, vectors));
            (cells, vectors) = spare.Count > 0 ? spare.Pop() : (new(), new());
            entries = Math.Max(entries, PageSize);
        }

        cells.Reserve(cells.Count + entries);
        vectors.Reserve(cells.Count + entries);
        return (cells.Items, vectors.Items, cells.Count);
    }

    public void Commit(int end)
    {
        cells.SetCount(end);
        vectors.SetCount(end);
    }

    /// <summary>Drops the entries from a count on, and writes them back unless the matrix is empty.</summary>
    public void Unwind(int count, Span<T> matrix)
    {
        while (true)
        {
            int kept = Math.Max(0, count - entriesInFullPages);
            for (int entry = matrix.IsEmpty ? -1 : cells.Count - 1; entry >= kept; entry--)
            {
                vectors[entry].StoreUnsafe(ref matrix[0], (nuint)cells[entry]);
            }

            Commit(kept);
            if (count >= entriesInFullPages)
            {
                return;
            }

            spare.Push((cells, vectors));
            (cells, vectors) = full.Pop();
            entriesInFullPages -= cells.Count;
        }
    }
}
