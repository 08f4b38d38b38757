namespace DlSmt.Theory.Collections;

/// <summary>A fast generator whose sequence depends on its seed alone, on every runtime.</summary>
internal sealed class Rng(int seed)
{
    private ulong state = ((ulong)seed * 0x9E3779B97F4A7C15UL) + 0x2545F4914F6CDD1DUL;

    /// <summary>Uniform in [0, bound).</summary>
    public int Next(int bound)
    {
        state = (state * 6364136223846793005UL) + 1442695040888963407UL;
        return (int)(((state >> 32) * (uint)bound) >> 32);
    }
}
