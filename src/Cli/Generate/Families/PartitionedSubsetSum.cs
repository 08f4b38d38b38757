namespace DlSmt.Cli.Generate.Families;

/// <summary>
/// MPSS: choose one uniform vector from each set so that every coordinate sums to the total. On the paper's board each
/// non-zero coordinate of a vector is a segment, which lies either in that coordinate's bucket or in the garbage.
/// </summary>
/// <param name="total">N.</param>
/// <param name="vertexSets">The sizes in each V(i): positive, and different within a set.</param>
/// <param name="edgeSets">The same for each E(r), in the order of <see cref="Coordinates"/>.</param>
internal sealed class PartitionedSubsetSum(long total, long[][] vertexSets, long[][] edgeSets)
{
    /// <summary>M, the distance from the buckets to the garbage. It is more than their two lengths together.</summary>
    private readonly long gap = (edgeSets.Length * total) + vertexSets.Concat(edgeSets).Sum(set => set.Sum());

    public double UnitConstraintEstimate =>
        32.0 * gap * ((vertexSets.Sum(set => set.Length) * (vertexSets.Length - 1)) + edgeSets.Sum(set => set.Length));

    public static IEnumerable<(int, int)> Coordinates(int sets) =>
        from first in Enumerable.Range(0, sets) from second in Enumerable.Range(first + 1, sets - first - 1) select (first, second);

    public void Write(UnaryGadgets gadgets)
    {
        string[][] buckets = [.. edgeSets.Select((_, coordinate) => gadgets.Rising($"b{coordinate}_", 4))];
        string[][] garbage = [.. vertexSets.Concat(edgeSets).Select((set, index) => WriteGarbage(gadgets, set, index))];
        foreach (string[] bucket in buckets)
        {
            gadgets.Exactly(bucket[0], bucket[3], total);
        }

        string[][] board = [.. buckets, .. garbage];
        for (int part = 1; part < board.Length; part++)
        {
            gadgets.Exactly(board[part - 1][^1], board[part][0], part == buckets.Length ? gap : 0);
        }

        foreach ((int coordinate, (int first, int second)) in Coordinates(vertexSets.Length).Index())
        {
            string[] bucket = buckets[coordinate];
            WriteSegments(gadgets, $"v{first}c{coordinate}", vertexSets[first], bucket[0..2], garbage[first]);
            WriteSegments(gadgets, $"v{second}c{coordinate}", vertexSets[second], bucket[1..3], garbage[second]);
            WriteSegments(gadgets, $"e{coordinate}", edgeSets[coordinate], bucket[2..4], garbage[vertexSets.Length + coordinate]);
        }
    }

    /// <summary>A place for each vector of a set, in too little room for all of them.</summary>
    private static string[] WriteGarbage(UnaryGadgets gadgets, long[] sizes, int index)
    {
        string[] places = gadgets.Rising($"g{index}_", sizes.Length + 1);
        gadgets.LessThan(places[0], places[^1], sizes.Sum());
        return places;
    }

    private void WriteSegments(UnaryGadgets gadgets, string name, long[] sizes, string[] bucket, string[] garbage)
    {
        for (int vector = 0; vector < sizes.Length; vector++)
        {
            string[] ends = gadgets.Rising($"{name}_{vector}_", 2);
            gadgets.Exactly(ends[0], ends[1], sizes[vector]);
            for (int end = 0; end < 2; end++)
            {
                // The paper swaps the arguments of both gadgets, which makes every output unsatisfiable.
                gadgets.TogetherOrFar(bucket[end], ends[end], gap);
                gadgets.TogetherOrFar(ends[end], garbage[vector + end], gap);
            }
        }
    }
}
