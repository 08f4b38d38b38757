using System.CommandLine;
using DlSmt.Cli.Generate.Instances;
using DlSmt.Cli.Generate.Proofs;

namespace DlSmt.Cli.Generate.Families;

/// <summary>A disjunctive temporal problem: clauses of bounds on random pairs of variables.</summary>
internal sealed class RandomTemporalProblem(int variables, Gap[][] clauses) : IInstance
{
    public static Command Command()
    {
        var family = new Family("dtp", "A random disjunctive temporal problem");
        Option<int> variables = family.Number("--variables", 12, 2, 1_000_000, "Variables");
        Option<int> clauses = family.Number("--clauses", 66, 0, 10_000_000, "Clauses");
        Option<int> width = family.Number("--width", 2, 1, 100, "Atoms in each clause");
        Option<long> bound = family.Number("--max", 100, 0, 1_000_000_000_000, "Largest magnitude of a constant");
        Option<bool> planted = family.Planted();
        return family.Build((parsed, dice) => Draw(
            parsed.GetValue(variables), parsed.GetValue(clauses), parsed.GetValue(width), parsed.GetValue(bound), parsed.GetValue(planted), dice));
    }

    public bool? Decide() => TemporalBacktracking.Search(variables, clauses.Select(clause => Array.ConvertAll(clause, gap => new[] { gap })));

    public void Write(BenchmarkWriter writer)
    {
        string[] names = writer.Declare("x", variables);
        foreach (Gap[] clause in clauses)
        {
            writer.Clause([.. clause.Select(gap => BenchmarkWriter.Difference(names[gap.Left], names[gap.Right], "<=", gap.Limit))]);
        }
    }

    private static RandomTemporalProblem Draw(int variables, int count, int width, long bound, bool planted, Dice dice)
    {
        Family.LimitSize((double)count * width);
        long[] hidden = [.. Enumerable.Range(0, variables).Select(_ => dice.Between(0, bound))];
        IEnumerable<Gap[]> clauses = Enumerable.Repeat(width, int.MaxValue).Select(atoms => Enumerable.Range(0, atoms).Select(_ => DrawGap()).ToArray());
        return new RandomTemporalProblem(variables, [.. clauses.Where(clause => !planted || clause.Any(HoldsWhenHidden)).Take(count)]);

        bool HoldsWhenHidden(Gap gap) => hidden[gap.Left] - hidden[gap.Right] <= gap.Limit;

        Gap DrawGap()
        {
            int[] pair = dice.Distinct(2, variables);
            return new Gap(pair[0], pair[1], dice.Between(-bound, bound));
        }
    }
}
