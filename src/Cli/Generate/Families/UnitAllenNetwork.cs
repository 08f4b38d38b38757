using System.CommandLine;
using DlSmt.Cli.Generate.Instances;
using DlSmt.Cli.Generate.Proofs;
using DlSmt.Theory.Formulas;
using static DlSmt.Cli.Generate.Instances.BenchmarkWriter;

namespace DlSmt.Cli.Generate.Families;

/// <summary>
/// Allen's interval algebra on intervals of length 1, each known by its left end. The seven basic relations, from "precedes"
/// to "is preceded by", are numbered -3 to 3: the even ones are the differences -1, 0 and 1, and the odd ones lie between.
/// </summary>
internal sealed class UnitAllenNetwork(int intervals, (int First, int Second, int[] Relations)[] constraints) : IInstance
{
    public static Command Command()
    {
        var family = new Family("allen", "A network of the unit Allen algebra, which is D(2,1)");
        Option<int> intervals = family.Number("--intervals", 8, 1, 5000, "Intervals");
        Option<double> density = family.Probability("--density", 0.7, "Chance that a pair of intervals is constrained");
        Option<int> relations = family.Number("--relations", 3, 1, 7, "Basic relations that each constraint allows");
        Option<bool> planted = family.Planted();
        return family.Build(
            (parsed, dice) => Draw(parsed.GetValue(intervals), parsed.GetValue(density), parsed.GetValue(relations), parsed.GetValue(planted), dice),
            onlySort: Sort.Real);
    }

    public bool? Decide() => TemporalBacktracking.Search(
        intervals,
        constraints.Select(constraint => Array.ConvertAll(constraint.Relations, relation => Gaps(constraint.First, constraint.Second, relation))));

    public void Write(BenchmarkWriter writer)
    {
        string[] starts = writer.Declare("i", intervals);
        foreach ((int first, int second, int[] relations) in constraints)
        {
            writer.Clause([.. relations.Order().Select(relation => Formula(starts[first], starts[second], relation))]);
        }
    }

    private static UnitAllenNetwork Draw(int intervals, double density, int relations, bool planted, Dice dice)
    {
        int[] thirds = dice.Values(intervals, 3 + intervals);
        return new UnitAllenNetwork(intervals, [.. dice.Edges(intervals, density).Select(edge =>
        {
            int[] allowed = [.. dice.Distinct(relations, 7).Select(index => index - 3)];
            int difference = thirds[edge.First] - thirds[edge.Second];
            int hidden = Math.Sign(difference) * Math.Abs(difference) switch { < 3 => 1, 3 => 2, _ => 3 };
            allowed[0] = planted && !allowed.Contains(hidden) ? hidden : allowed[0];
            return (edge.First, edge.Second, allowed);
        })]);
    }

    private static string Formula(string i, string j, int relation) => relation switch
    {
        -3 => Difference(i, j, "<", -1),
        -1 => $"(and {Difference(i, j, ">", -1)} {Difference(i, j, "<", 0)})",
        1 => $"(and {Difference(i, j, ">", 0)} {Difference(i, j, "<", 1)})",
        3 => Difference(i, j, ">", 1),
        _ => Difference(i, j, "=", relation / 2),
    };

    // With the unit cut into more ticks than a cycle has edges, "less than" can be "at least a tick less".
    private Gap[] Gaps(int i, int j, int relation)
    {
        long unit = intervals + 1;
        Gap Top(int left, int right, int cell) => new(left, right, cell % 2 == 0 ? cell / 2 * unit : ((cell + 1) / 2 * unit) - 1);
        return relation switch
        {
            -3 => [Top(i, j, relation)],
            3 => [Top(j, i, -relation)],
            _ => [Top(i, j, relation), Top(j, i, -relation)],
        };
    }
}
