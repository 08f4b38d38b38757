using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace DlSmt.Theory.Collections;

/// <summary>
/// A growable array for inner loops: indices are checked in debug builds only, and clearing keeps the storage.
/// It is a mutable struct, so it lives in a non-readonly field and is passed by reference.
/// </summary>
internal struct Vec<T>(int capacity)
{
    private T[] items = new T[capacity];

    public Vec()
        : this(8)
    {
    }

    public int Count { readonly get; private set; }

    public readonly Span<T> Span => MemoryMarshal.CreateSpan(ref MemoryMarshal.GetArrayDataReference(items), Count);

    /// <summary>The storage, for pinning. Growth replaces it.</summary>
    public readonly T[] Items => items;

    public readonly ref T Last => ref this[Count - 1];

    public readonly ref T this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            Debug.Assert((uint)index < (uint)Count);
            return ref items.At(index);
        }
    }

    public readonly Span<T>.Enumerator GetEnumerator() => Span.GetEnumerator();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(T item)
    {
        if (Count == items.Length)
        {
            Grow(Count + 1);
        }

        items.At(Count++) = item;
    }

    public void AddRange(ReadOnlySpan<T> range)
    {
        int start = Count;
        SetCount(start + range.Length);
        range.CopyTo(Span[start..]);
    }

    public T Pop()
    {
        Debug.Assert(Count > 0);
        return items.At(--Count);
    }

    public void Clear() => Count = 0;

    /// <summary>Items gained have unspecified values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SetCount(int count)
    {
        Reserve(count);
        Count = count;
    }

    /// <summary>Items gained are set to <paramref name="fill"/>.</summary>
    public void Resize(int count, T fill = default!)
    {
        int start = Count;
        SetCount(count);
        if (count > start)
        {
            Span[start..].Fill(fill);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Reserve(int total)
    {
        if (total > items.Length)
        {
            Grow(total);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Grow(int total)
    {
        T[] wider = GC.AllocateUninitializedArray<T>((int)Math.Max(total, Math.Min(2L * items.Length, Array.MaxLength)));
        Span.CopyTo(wider);
        items = wider;
    }
}

internal static class UncheckedArrays
{
    /// <summary>An element, with its index checked in debug builds only.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref T At<T>(this T[] array, int index)
    {
        Debug.Assert((uint)index < (uint)array.Length);
        return ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(array), (uint)index);
    }
}
