using System.CommandLine;
using DlSmt.Cli.Generate.Instances;

namespace DlSmt.Cli.Generate.Families;

/// <summary>Subset Sum as a cycle of partial sums, whose treewidth is 2.</summary>
internal sealed class SubsetSum(long[] items, long target) : IInstance
{
    private const long StepLimit = 10_000_000;

    public static Command Command()
    {
        var family = new Family("subset-sum", "Subset Sum, reduced to binary constraints on a cycle");
        Option<int> count = family.Number("--items", 20, 1, 1_000_000, "Items");
        Option<long> largest = family.Number("--max", 100_000, 1, 1_000_000_000_000, "Largest item");
        Option<bool> planted = family.Planted();
        return family.Build((parsed, dice) =>
        {
            long[] items = [.. Enumerable.Range(0, parsed.GetValue(count)).Select(_ => dice.Between(1, parsed.GetValue(largest)))];
            return new SubsetSum(items, parsed.GetValue(planted) ? items.Where(_ => dice.Chance(0.5)).Sum() : dice.Between(0, items.Sum()));
        });
    }

    /// <summary>Meets in the middle, which reaches 40 items of any size.</summary>
    public bool? Decide() =>
        Sums(items[..(items.Length / 2)]) is { } left && Sums(items[(items.Length / 2)..]) is { } right
            ? left.Any(sum => right.Contains(target - sum))
            : null;

    public void Write(BenchmarkWriter writer)
    {
        string[] sums = writer.Declare("x", items.Length + 1);
        for (int i = 0; i < items.Length; i++)
        {
            writer.RequireOneOf(sums[i + 1], sums[i], [0, items[i]]);
        }

        writer.Require(sums[^1], sums[0], "=", target);
    }

    private static HashSet<long>? Sums(long[] half)
    {
        HashSet<long> sums = [0];
        long steps = 0;
        foreach (long item in half)
        {
            if ((steps += 4L * sums.Count) > StepLimit)
            {
                return null;
            }

            sums.UnionWith([.. sums.Select(sum => sum + item)]);
        }

        return sums;
    }
}
