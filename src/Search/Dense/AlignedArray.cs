using System.Runtime.CompilerServices;

namespace DlSmt.Search.Dense;

/// <summary>An array that starts on a cache line and never moves. The pointer is valid while this is reachable.</summary>
internal readonly unsafe struct AlignedArray<T>
    where T : unmanaged
{
    private const int LineBytes = 64;

    private readonly T[] storage;

    public AlignedArray(int length, T fill)
    {
        storage = GC.AllocateUninitializedArray<T>(length + (LineBytes / sizeof(T)), pinned: true);
        Array.Fill(storage, fill);
        Pointer = (T*)(((nuint)Unsafe.AsPointer(ref storage[0]) + LineBytes - 1) & ~(nuint)(LineBytes - 1));
    }

    public T* Pointer { get; }
}
