using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace DlSmt.Theory.Collections;

internal static class Cache
{
    /// <summary>Starts to fetch memory that will soon be read, so that several misses overlap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void Prefetch<T>(ref T place)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(Unsafe.AsPointer(ref place));
        }
    }
}
