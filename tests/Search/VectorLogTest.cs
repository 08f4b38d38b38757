using System.Runtime.Intrinsics;
using DlSmt.Search.Dense;
using static DlSmt.Tests.Search.SearchChecks;

namespace DlSmt.Tests.Search;

public sealed class VectorLogTest
{
    [Fact]
    public void Unwind_AcrossPages_RestoresEachSnapshot() => ForSeeds(5, random =>
    {
        int[] matrix = new int[256];
        var log = new VectorLog<int>();
        var snapshots = new Stack<(int Count, int[] Cells)>();
        for (int round = 0; round < 100; round++)
        {
            snapshots.Push((log.Count, [.. matrix]));
            int entries = random.Next(random.Next(4) == 0 ? 90_000 : 5000);
            (int[] cells, Vector256<int>[] vectors, int end) = log.Reserve(entries + random.Next(100));
            for (; entries > 0; entries--, end++)
            {
                cells[end] = 8 * random.Next(32);
                vectors[end] = Vector256.Create(matrix, cells[end]);
                matrix[cells[end] + random.Next(8)] = random.Next();
            }

            log.Commit(end);
            if (random.Next(4) == 0)
            {
                (int count, int[] expected) = Enumerable.Range(0, random.Next(1, snapshots.Count + 1)).Select(_ => snapshots.Pop()).ToList()[^1];
                log.Unwind(count, matrix);
                log.Count.ShouldBe(count);
                matrix.ShouldBe(expected);
            }
        }
    });
}
