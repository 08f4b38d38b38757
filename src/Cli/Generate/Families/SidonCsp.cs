using System.CommandLine;
using DlSmt.Cli.Generate.Instances;
using DlSmt.Cli.Generate.Proofs;

namespace DlSmt.Cli.Generate.Families;

/// <summary>
/// The paper's d-CSP in which constrained variables must also differ. Values become members of a Sidon set,
/// so that a pair of different values is known by its difference.
/// </summary>
internal sealed class SidonCsp(int variables, int domain) : IInstance
{
    private readonly HashSet<(int Variable, int Value)> excluded = [];
    private readonly SortedDictionary<(int First, int Second), SortedSet<(int, int)>> forbidden = [];

    public static Command Command()
    {
        var family = new Family("csp", "A binary CSP whose constrained variables differ, reduced to D(2,k) through a Sidon set");
        Option<int> variables = family.Number("--variables", 10, 2, 5000, "Variables");
        Option<int> domain = family.Number("--domain", 4, 1, 1000, "Values of each variable");
        Option<double> density = family.Probability("--density", 0.4, "Chance that a pair of variables is constrained");
        Option<double> tightness = family.Probability("--tightness", 0.2, "Chance that a value, or a pair of values in a constraint, is forbidden");
        Option<bool> planted = family.Planted();
        return family.Build((parsed, dice) => new SidonCsp(parsed.GetValue(variables), parsed.GetValue(domain))
            .Draw(parsed.GetValue(density), parsed.GetValue(tightness), parsed.GetValue(planted), dice));
    }

    public bool? Decide() => Backtracking.SearchPairs(variables, domain, (x, a, y, b) =>
        !excluded.Contains((x, a)) && !excluded.Contains((y, b))
        && !(forbidden.TryGetValue((x, y), out SortedSet<(int, int)>? pairs) && (a == b || pairs.Contains((a, b)))));

    public void Write(BenchmarkWriter writer)
    {
        long[] sidon = SidonSet.Of(domain);
        string zero = writer.Declare("z");
        string[] names = writer.Declare("v", variables);
        for (int x = 0; x < variables; x++)
        {
            writer.RequireOneOf(names[x], zero, sidon.Where((_, value) => !excluded.Contains((x, value))));
        }

        foreach (((int x, int y), SortedSet<(int A, int B)> pairs) in forbidden)
        {
            // The paper leaves the difference 0 implicit, but the reduction is wrong without it.
            foreach (long difference in pairs.Select(pair => sidon[pair.A] - sidon[pair.B]).Prepend(0))
            {
                writer.Clause(BenchmarkWriter.Avoid(names[x], names[y], difference));
            }
        }
    }

    private SidonCsp Draw(double density, double tightness, bool planted, Dice dice)
    {
        Family.LimitSize(Math.Pow((double)variables * domain, 2) * density / 2);
        int[] hidden = planted ? dice.Values(variables, domain) : [.. Enumerable.Range(0, variables).Select(x => -1 - x)];
        IEnumerable<int> values = Enumerable.Range(0, domain);
        excluded.UnionWith(from x in Enumerable.Range(0, variables) from a in values where a != hidden[x] && dice.Chance(tightness) select (x, a));
        foreach ((int x, int y) in dice.Edges(variables, density).Where(edge => hidden[edge.First] != hidden[edge.Second]))
        {
            forbidden[(x, y)] = [.. from a in values from b in values where a != b && (a, b) != (hidden[x], hidden[y]) && dice.Chance(tightness) select (a, b)];
        }

        return this;
    }
}
