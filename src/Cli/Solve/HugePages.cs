using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace DlSmt.Cli.Solve;

/// <summary>
/// Asks Linux for huge pages in the managed heap. Large problems are read and solved by random access to arrays of many
/// megabytes, where address translation and page faults are much of the cost. The collector commits memory in steps
/// too small for a huge page, so the start of its reservation is made writable in one piece beforehand. A refusal of either changes nothing.
/// </summary>
internal static partial class HugePages
{
    private const int UseHugePages = 14;
    private const nuint HugePageSize = 2 << 20;

    // The collector asks this of all that it commits, which would split the piece again.
    private const int IncludeInDumps = 17;
    private const int ReadAndWrite = 3;
    private const long WritableSpan = 1L << 30;

    // Under a limit on address space or memory the reservation is smaller, and libraries may lie right behind it.
    private const long LeastReservation = 8L << 30;

    public static unsafe void Request()
    {
        // The heap is one reservation that fills upwards, and this object lies near its start.
        if (OperatingSystem.IsLinux() && Environment.Is64BitProcess && !RuntimeFeature.IsDynamicCodeSupported
            && GC.GetConfigurationVariables().GetValueOrDefault("GCRegionRange") is long reserved and >= LeastReservation)
        {
            fixed (byte* inHeap = new byte[1])
            {
                (nuint start, long size) = ((nuint)inHeap & ~(HugePageSize - 1), Math.Min(reserved / 2, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes));
                _ = Advise(start, (nuint)size, UseHugePages);
                _ = Protect(start, (nuint)Math.Min(WritableSpan, size / 2), ReadAndWrite);
                _ = Advise(start, (nuint)Math.Min(WritableSpan, size / 2), IncludeInDumps);
            }
        }
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nuint address, nuint length, int advice);

    [LibraryImport("libc", EntryPoint = "mprotect")]
    private static partial int Protect(nuint address, nuint length, int protection);
}
