using DlSmt.Frontend.Commands;
using DlSmt.Tests.Engines;
using DlSmt.Tests.Search;
using DlSmt.Tests.Support;
using DlSmt.Theory.Engines;

namespace DlSmt.Tests.Frontend;

public sealed class CaseSplittingTest
{
    private static readonly TimeSpan Hang = TimeSpan.FromSeconds(10);
    private static readonly string[] Goals = ["s0", "(- s1 s0)", "d1", "(mod d2 3)", "(f d0)"];

    /// <summary>Z3 judges each verdict, each model against the script's own terms, and each core.</summary>
    [Z3BatchTheory]
    [InlineData(Construct.Sums, "case-rounds")]
    [InlineData(Construct.Counts, "checked-lemmas")]
    [InlineData(Construct.Products | Construct.Sums, "case-rounds")]
    [InlineData(Construct.Tables, "case-rounds")]
    [InlineData(Construct.Reals | Construct.Sums, "case-rounds")]
    [InlineData(Construct.Sums | Construct.Counts | Construct.Tables, "case-rounds")]
    public void Scripts_AgreeWithZ3(Construct constructs, string counter)
    {
        using var z3 = new Z3Process();
        var statistics = new Statistics();
        z3.Run($"(pop){WiderTerms.Sorts}(set-option :timeout 2000)(push)");
        SearchChecks.ForSeeds(50, random =>
        {
            List<Check> checks = Checks(random, new WiderTerms(random, constructs));
            string script = $"(set-option :produce-unsat-cores true){WiderTerms.Sorts}{WiderTerms.Declarations}\n"
                + string.Concat(checks.Select(check => $"{check.Commands}(echo \"#\")(get-model)(echo \"#\")(get-unsat-core)(echo \"#\")\n"));
            string[] replies = Script.Run(script, new ScriptOptions { Timeout = Hang, EngineOptions = SearchChecks.RandomOptions(random, statistics) }).Split("#\n");
            foreach ((int index, Check check) in checks.Index())
            {
                string Judge(string declarations, Func<string?, bool> keeps) =>
                    z3.Run($"{declarations}{string.Concat(check.InForce.Where(entry => keeps(entry.Name)).Select(entry => $"(assert {entry.Formula})"))}(check-sat)");
                (string verdict, string model, string core) = (replies[3 * index], replies[(3 * index) + 1], replies[(3 * index) + 2]);
                statistics.Add(verdict.Split('\n')[^2]);
                if (verdict == "sat\n")
                {
                    Judge(model[1..^2], _ => true).ShouldBe(verdict, script);
                }
                else if (verdict == "unsat\n")
                {
                    Judge(WiderTerms.Declarations, name => name is null || core.Trim('(', ')', '\n').Split(' ').Contains(name)).ShouldBeOneOf([verdict, "unknown\n"], script);
                }
                else
                {
                    check.IsFinite.ShouldBeFalse($"{verdict}{script}");
                    verdict.ShouldMatch("^\\(error \"line \\d+ column \\d+: cannot decide .*\nunknown\n$", script);
                }
            }
        });
        statistics.ShouldHaveCounted("sat", "unsat", counter);
    }

    [Fact]
    public void Optima_MatchASearchByChecks() => SearchChecks.ForSeeds(120, random =>
    {
        var terms = new WiderTerms(random, Construct.Sums | Construct.Counts | (random.Next(2) == 0 ? Construct.Tables : Construct.Products));
        string problem = WiderTerms.Sorts + WiderTerms.Declarations + string.Concat(terms.Limits().Concat([terms.Formula(1), terms.Formula(0), terms.Formula(0)]).Select(formula => $"(assert {formula})"));
        string goal = Goals[random.Next(Goals.Length)];
        string[] replies = Script.Run($"{problem}(minimize {goal})(check-sat)(get-objectives)", new ScriptOptions { Timeout = Hang, EngineOptions = SearchChecks.RandomOptions(random, new Statistics()) }).Split('\n');
        string optimum = replies[0] == "sat" ? replies[2][(goal.Length + 3)..^1] : "0";
        string Ask(string formula) => Script.Run($"{problem}(assert {formula})(check-sat)");
        (replies[0] != "sat" ? Ask("true") : optimum.Contains("oo", StringComparison.Ordinal) ? Ask($"(< {goal} (- 100000))") : Ask($"(= {goal} {optimum})")).ShouldBe(replies[0] + "\n", problem);
        (optimum.Contains("oo", StringComparison.Ordinal) ? "unsat\n" : Ask($"(< {goal} {optimum})")).ShouldBe("unsat\n", problem + goal);
    });

    /// <summary>Random rosters that are near the edge of having enough staff, against the search with every technique off.</summary>
    [Fact]
    public void Weighing_RefutesOnlyWhatIsUnsatisfiable()
    {
        var statistics = new Statistics();
        SearchChecks.ForSeeds(150, random =>
        {
            const int Size = 4;
            string Count(string relation, int bound, Func<int, int> cell) => $"(assert ({relation} (+{Script.Each(Size, index => $" (ite w{cell(index)} {random.Next(2, 4)} 0)")}) {bound}))";
            string script = Script.Each(Size * Size, index => $"(declare-const w{index} Bool)")
                + Script.Each(Size, line => Count("<=", random.Next(4, 8), index => (line * Size) + index) + Count(">=", random.Next(4, 7), index => (index * Size) + line)) + "(check-sat)";
            Script.Run(script, new ScriptOptions { EngineOptions = SearchChecks.Leading(StrategyKind.Weighing, statistics) })
                .ShouldBe(Script.Run(script, new ScriptOptions { EngineOptions = new EngineOptions { Disabled = SearchChecks.AllTechniques } }), script);
        });
        statistics.ShouldHaveCounted("won-by-weighing");
    }

    private static List<Check> Checks(Random random, WiderTerms terms)
    {
        var checks = new List<Check>();
        var levels = new Stack<int>();
        var inForce = new List<(string? Name, string Formula)>();
        (string commands, int names) = ("", 0);
        void Assert(string formula)
        {
            inForce.Add((random.Next(3) == 0 ? $"n{names++}" : null, formula));
            commands += inForce[^1].Name is { } name ? $"(assert (! {formula} :named {name}))" : $"(assert {formula})";
        }

        // The limits come before or after the terms that need them, and sometimes one is missing.
        Assert(terms.Formula(1));
        List<string> limits = terms.Limits();
        bool isFinite = random.Next(5) > 0;
        limits[(isFinite ? 0 : 1)..].ForEach(Assert);
        for (int step = random.Next(3, 12); step >= 0; step--)
        {
            switch (step == 0 ? 0 : random.Next(8))
            {
                case 0 or 1:
                    string[] assumed = [.. Enumerable.Range(0, random.Next(3)).Select(index => $"p{index + 1}")];
                    checks.Add(new Check($"{commands}(check-sat-assuming ({string.Join(' ', assumed)}))", [.. inForce, .. assumed.Select(name => ((string?)name, name))], isFinite));
                    commands = "";
                    break;
                case 2:
                    levels.Push(inForce.Count);
                    commands += "(push)";
                    break;
                case 3 when levels.TryPop(out int count):
                    inForce.RemoveRange(count, inForce.Count - count);
                    commands += "(pop)";
                    break;
                default:
                    Assert(terms.Formula(random.Next(3)));
                    break;
            }
        }

        return checks;
    }

    private sealed record Check(string Commands, List<(string? Name, string Formula)> InForce, bool IsFinite);
}
