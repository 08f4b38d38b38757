using System.CommandLine;
using DlSmt.Cli.Generate.Instances;
using DlSmt.Cli.Generate.Proofs;

namespace DlSmt.Cli.Generate.Families;

/// <summary>Order the points so that the middle one of each triple lies between the other two.</summary>
internal sealed class Betweenness(int points, int[][] triples) : IInstance
{
    public static Command Command()
    {
        var family = new Family("betweenness", "Betweenness, in D(3,0)");
        Option<int> points = family.Number("--points", 8, 3, 1_000_000, "Points");
        Option<int> triples = family.Number("--triples", 9, 0, 5_000_000, "Triples");
        Option<bool> planted = family.Planted();
        return family.Build((parsed, dice) =>
        {
            int count = parsed.GetValue(points);
            int[] hidden = dice.Distinct(count, count);
            IEnumerable<int[]> drawn = Enumerable.Range(0, parsed.GetValue(triples)).Select(_ => dice.Distinct(3, count));
            return new Betweenness(count, [.. drawn.Select(triple => parsed.GetValue(planted) ? [.. triple.OrderBy(point => hidden[point])] : triple)]);
        });
    }

    /// <summary>Builds the order from the left. When a middle point is placed, exactly one of its ends must be there already.</summary>
    public bool? Decide()
    {
        ILookup<int, int[]> byMiddle = triples.ToLookup(triple => triple[1]);
        return Backtracking.Search(points, points, (order, last) =>
        {
            bool IsPlaced(int point) => order.AsSpan(0, last).Contains(point);
            return !IsPlaced(order[last]) && byMiddle[order[last]].All(triple => IsPlaced(triple[0]) != IsPlaced(triple[2]));
        }, cost: points + (triples.Length / 8));
    }

    public void Write(BenchmarkWriter writer)
    {
        string[] names = writer.Declare("p", points);
        foreach (int[] triple in triples)
        {
            (string one, string middle, string other) = (names[Math.Min(triple[0], triple[2])], names[triple[1]], names[Math.Max(triple[0], triple[2])]);
            writer.Clause($"(< {one} {middle})", $"(< {other} {middle})");
            writer.Clause($"(> {one} {middle})", $"(> {other} {middle})");
        }
    }
}
