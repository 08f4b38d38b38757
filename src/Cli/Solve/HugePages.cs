using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace DlSmt.Cli.Solve;

/// <summary>
/// Asks Linux for huge pages in the managed heap. Large problems are read and solved by random access to arrays of many
/// megabytes, where address translation and page faults are much of the cost. The collector commits memory for small
/// objects in small steps, so only large arrays are affected. It is only advice, and a refusal changes nothing.
/// </summary>
internal static partial class HugePages
{
    private const int UseHugePages = 14;
    private const nuint HugePageSize = 2 << 20;
    private const long Span = 64L << 30;

    public static unsafe void Request()
    {
        // The heap is one reservation that fills upwards, and this object lies near its start.
        if (OperatingSystem.IsLinux() && Environment.Is64BitProcess && !RuntimeFeature.IsDynamicCodeSupported)
        {
            fixed (byte* inHeap = new byte[1])
            {
                _ = Advise((nuint)inHeap & ~(HugePageSize - 1), (nuint)Math.Min(Span, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes), UseHugePages);
            }
        }
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nuint address, nuint length, int advice);
}
