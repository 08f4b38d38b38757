using System.CommandLine;
using DlSmt.Cli.Generate.Instances;
using DlSmt.Cli.Generate.Proofs;

namespace DlSmt.Cli.Generate.Families;

/// <summary>Give each vertex a channel so that the ends of each edge are its separation apart. Colouring has every separation 1.</summary>
internal sealed class ChannelAssignment(int vertices, int channels, SortedDictionary<(int, int), int> separations) : IInstance
{
    public static Command Command()
    {
        var family = new Family("channel", "Channel assignment on a random graph");
        Option<int> channels = family.Number("--channels", 6, 1, 1_000_000, "Channels");
        Option<int> separation = family.Number("--separation", 3, 1, 1_000_000, "Largest separation that an edge demands");
        return Build(family, channels, parsed => parsed.GetValue(separation));
    }

    public static Command ColouringCommand()
    {
        var family = new Family("colouring", "Colouring of a random graph; with three colours it is in D(2,1)");
        return Build(family, family.Number("--colours", 3, 1, 1_000_000, "Colours"), _ => 1);
    }

    public bool? Decide() => Backtracking.SearchPairs(vertices, channels, (x, a, y, b) => Math.Abs(a - b) >= separations.GetValueOrDefault((x, y)));

    // All bounds are closed, so rounding down turns a solution over Real into one over Int.
    public void Write(BenchmarkWriter writer)
    {
        string zero = writer.Declare("z");
        string[] names = writer.Declare("v", vertices);
        foreach (string name in names)
        {
            // A range centred on 0 keeps the constants smallest.
            writer.Require(name, zero, ">=", -((channels - 1) / 2));
            writer.Require(name, zero, "<=", channels / 2);
        }

        foreach (((int first, int second), int separation) in separations)
        {
            writer.Clause(BenchmarkWriter.Avoid(names[first], names[second], 0, separation));
        }
    }

    private static Command Build(Family family, Option<int> channels, Func<ParseResult, int> largestSeparation)
    {
        Option<int> vertices = family.Number("--vertices", 12, 1, 5000, "Vertices");
        Option<double> density = family.Probability("--density", 0.35, "Chance of an edge between two vertices");
        Option<bool> planted = family.Planted();
        return family.Build((parsed, dice) =>
        {
            int[] hidden = dice.Values(parsed.GetValue(vertices), parsed.GetValue(channels));
            var separations = new SortedDictionary<(int, int), int>();
            foreach ((int first, int second) in dice.Edges(hidden.Length, parsed.GetValue(density)))
            {
                int separation = 1 + dice.Below(largestSeparation(parsed));
                if (!parsed.GetValue(planted) || Math.Abs(hidden[first] - hidden[second]) >= separation)
                {
                    separations[(first, second)] = separation;
                }
            }

            return new ChannelAssignment(hidden.Length, parsed.GetValue(channels), separations);
        });
    }
}
