using System.Runtime.InteropServices;

namespace DlSmt.Cnf.Treewidth;

/// <summary>A set of records, each with one entry for every vertex of a bag and the records of the children that it came from.</summary>
internal sealed class RecordTable : IEqualityComparer<int>
{
    private readonly int width;
    private readonly List<long> entries = [];
    private readonly List<(int Child, int OtherChild)> origins = [];
    private readonly HashSet<int> distinct;

    public RecordTable(int width)
    {
        this.width = width;
        distinct = new HashSet<int>(this);
    }

    public int Count => origins.Count;

    /// <summary>With room for the lists to double.</summary>
    public long Bytes => Count * ((16L * width) + 32);

    public ReadOnlySpan<long> this[int record] => CollectionsMarshal.AsSpan(entries).Slice(record * width, width);

    public (int Child, int OtherChild) OriginOf(int record) => origins[record];

    public void Add(ReadOnlySpan<long> record, int child = -1, int otherChild = -1)
    {
        entries.AddRange(record);
        if (distinct.Add(Count))
        {
            origins.Add((child, otherChild));
        }
        else
        {
            entries.RemoveRange(Count * width, width);
        }
    }

    /// <summary>Frees what only adding needs.</summary>
    public void Seal()
    {
        distinct.Clear();
        distinct.TrimExcess();
    }

    /// <summary>A hash of the first entries of a record.</summary>
    public int HashOf(int record, int length)
    {
        ulong hash = 0;
        foreach (long entry in this[record][..length])
        {
            hash = (hash + (ulong)entry + 1) * 0x9E3779B97F4A7C15UL;
        }

        return (int)(hash >> 32);
    }

    bool IEqualityComparer<int>.Equals(int x, int y) => this[x].SequenceEqual(this[y]);

    int IEqualityComparer<int>.GetHashCode(int record) => HashOf(record, width);
}
