using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace DlSmt.Theory.Collections;

internal struct ListExtent
{
    public int Start;
    public int Count;
    public int Capacity;
}

/// <summary>Many growable lists in one pool. A list that outgrows its place moves to the end.</summary>
internal sealed class PooledLists<T>
{
    private Vec<T> pool = new();
    private Vec<ListExtent> lists = new();

    public T[] Pool => pool.Items;

    public ListExtent[] Lists => lists.Items;

    public Span<T> this[int key]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => MemoryMarshal.CreateSpan(ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(pool.Items), lists[key].Start), lists[key].Count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int key, T item)
    {
        ref ListExtent list = ref lists[key];
        if (list.Count == list.Capacity)
        {
            Relocate(ref list);
        }

        pool[list.Start + list.Count++] = item;
    }

    public T RemoveLast(int key)
    {
        ref ListExtent list = ref lists[key];
        return pool[list.Start + --list.Count];
    }

    /// <summary>Starts a fresh layout: call <see cref="Expect"/> for each item to come, then <see cref="LayOut"/>.</summary>
    public void Reset(int keyCount)
    {
        lists.Clear();
        lists.Resize(keyCount);
    }

    public void Expect(int key) => lists[key].Capacity++;

    public void LayOut(bool leaveRoom)
    {
        int end = 0;
        foreach (ref ListExtent list in lists)
        {
            list.Start = end;
            list.Capacity += leaveRoom ? list.Capacity >> 1 : 0;
            end += list.Capacity;
        }

        pool.Clear();
        pool.Reserve(leaveRoom && end > pool.Items.Length ? end + (end / 3) : 0);
        pool.SetCount(end);
    }

    private void Relocate(ref ListExtent list)
    {
        int start = pool.Count;
        list.Capacity = (2 * list.Capacity) + 4;
        pool.SetCount(start + list.Capacity);
        pool.Span.Slice(list.Start, list.Count).CopyTo(pool.Span[start..]);
        list.Start = start;
    }
}
