using System.Numerics;

namespace DlSmt.Theory.Collections;

/// <summary>A four-way heap of keyed items. A key is lowered by pushing the item again and skipping the stale copy.</summary>
internal struct MinHeap<T>()
    where T : IComparisonOperators<T, T, bool>
{
    private Vec<(T Key, int Item)> entries = new();

    public readonly bool IsEmpty => entries.Count == 0;

    public readonly ref (T Key, int Item) Top => ref entries[0];

    public void Clear() => entries.Clear();

    public void Push(T key, int item)
    {
        int slot = entries.Count;
        entries.SetCount(slot + 1);
        while (slot > 0 && entries[(slot - 1) >> 2].Key > key)
        {
            entries[slot] = entries[(slot - 1) >> 2];
            slot = (slot - 1) >> 2;
        }

        entries[slot] = (key, item);
    }

    public (T Key, int Item) Pop()
    {
        (T Key, int Item) top = entries[0];
        (T Key, int Item) moved = entries.Pop();
        int count = entries.Count;
        if (count == 0)
        {
            return top;
        }

        int slot = 0;
        for (int first = 1; first < count; first = (slot << 2) + 1)
        {
            int least = first;
            for (int child = first + 1; child < Math.Min(first + 4, count); child++)
            {
                least = entries[child].Key < entries[least].Key ? child : least;
            }

            if (entries[least].Key >= moved.Key)
            {
                break;
            }

            entries[slot] = entries[least];
            slot = least;
        }

        entries[slot] = moved;
        return top;
    }
}
