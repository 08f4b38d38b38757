using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace DlSmt.Theory.Collections;

/// <summary>Items bucketed by a small integer key, contiguous and in their original order.</summary>
internal readonly struct Grouped<T>
{
    private readonly int[] starts;

    public Grouped(int keyCount, ReadOnlySpan<int> keys, ReadOnlySpan<T> items)
    {
        starts = new int[keyCount + 2];
        foreach (int key in keys)
        {
            starts[key + 2]++;
        }

        for (int key = 2; key < starts.Length; key++)
        {
            starts[key] += starts[key - 1];
        }

        Items = new T[items.Length];
        for (int i = 0; i < items.Length; i++)
        {
            Items[starts[keys[i] + 1]++] = items[i];
        }
    }

    /// <summary>Takes over items that are in order already. The last start is where they end.</summary>
    public Grouped(int[] starts, T[] items) => (this.starts, Items) = (starts, items);

    public T[] Items { get; }

    public Span<T> this[int key]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => MemoryMarshal.CreateSpan(
            ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(Items), starts.At(key)), starts.At(key + 1) - starts.At(key));
    }

    public int StartOf(int key) => starts.At(key);
}

/// <summary>Collects the pairs of a <see cref="Grouped{T}"/>.</summary>
internal sealed class GroupBuilder<T>(int capacity = 8)
{
    private Vec<int> keys = new(capacity);
    private Vec<T> items = new(capacity);

    public void Add(int key, T item)
    {
        keys.Add(key);
        items.Add(item);
    }

    public Grouped<T> Build(int keyCount) => new(keyCount, keys.Span, items.Span);
}
