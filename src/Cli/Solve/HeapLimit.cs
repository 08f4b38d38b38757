namespace DlSmt.Cli.Solve;

/// <summary>Makes the collector enforce a memory limit, so that it also holds while reading and between an engine's own checks.</summary>
internal static class HeapLimit
{
    // The collector needs some room of its own to work in.
    private const long Least = 32L << 20;

    public static void Set(long bytes)
    {
        if (bytes >= GC.GetGCMemoryInfo().TotalAvailableMemoryBytes)
        {
            return;
        }

        try
        {
            AppContext.SetData("GCHeapHardLimit", (ulong)Math.Max(bytes, Least));
            GC.RefreshMemoryLimit();
        }
        catch (InvalidOperationException)
        {
            // The heap is already larger; the engines' own checks still apply.
        }
    }
}
