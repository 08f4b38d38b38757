namespace DlSmt.Cli.Generate.Instances;

/// <summary>SplitMix64. Unlike <see cref="Random"/>, its stream is fixed for ever, so a seed names one benchmark on every runtime.</summary>
internal sealed class Dice(long seed)
{
    private ulong state = (ulong)seed;

    /// <summary>Both ends are included.</summary>
    public long Between(long least, long most) => least + (long)Math.BigMul(Next(), (ulong)(most - least + 1), out _);

    public int Below(int count) => (int)Between(0, count - 1);

    public bool Chance(double probability) => (Next() >> 11) < probability * (1L << 53);

    public int[] Values(int length, int count) => [.. Enumerable.Range(0, length).Select(_ => Below(count))];

    /// <summary>Different numbers below the count, in random order.</summary>
    public int[] Distinct(int length, int count)
    {
        // A Fisher-Yates shuffle that stores only the cells it has changed.
        var moved = new Dictionary<int, int>();
        int[] drawn = new int[length];
        for (int i = 0; i < length; i++)
        {
            int cell = i + Below(count - i);
            drawn[i] = moved.GetValueOrDefault(cell, cell);
            moved[cell] = moved.GetValueOrDefault(i, i);
        }

        return drawn;
    }

    /// <summary>The edges of a random graph, each with its smaller end first.</summary>
    public IEnumerable<(int First, int Second)> Edges(int vertices, double density)
    {
        for (int second = 1; second < vertices; second++)
        {
            for (int first = 0; first < second; first++)
            {
                if (Chance(density))
                {
                    yield return (first, second);
                }
            }
        }
    }

    private ulong Next()
    {
        ulong mixed = state += 0x9E3779B97F4A7C15;
        mixed = (mixed ^ (mixed >> 30)) * 0xBF58476D1CE4E5B9;
        mixed = (mixed ^ (mixed >> 27)) * 0x94D049BB133111EB;
        return mixed ^ (mixed >> 31);
    }
}
