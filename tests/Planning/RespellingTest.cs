using System.Diagnostics;
using DlSmt.Tests.Engines;
using DlSmt.Tests.Frontend;
using DlSmt.Tests.Search;
using DlSmt.Theory.Engines;
using static DlSmt.Tests.Search.SearchChecks;

namespace DlSmt.Tests.Planning;

/// <summary>Structured problems in random spellings, scopes, guards and names, with every lemma checked, against Z3.</summary>
public sealed class RespellingTest
{
    [Z3BatchTheory]
    [InlineData("shop", 500, "machines", "overloaded-machines", "overloads", "edges-found", "tasks-left-out", "implied-bounds", "projected-flags", "projected-numbers", "slack-variables", "won-by-tabu-search")]
    [InlineData("frequencies", 300, "won-by-small-domains", "won-by-colouring", "won-by-local-search", "projected-flags")]
    [InlineData("distinct", 200, "distinct-refinements", "overloaded-machines")]
    [InlineData("ranking", 500, "supports", "fatal-supports", "unfounded-sets")]
    [InlineData("windows", 400, "pruned-edges", "rounded-solutions")]
    public void VerdictsAndCores_MatchZ3(string family, int cases, params string[] counters)
    {
        using Process z3 = Process.Start(new ProcessStartInfo("z3", "-in") { RedirectStandardInput = true, RedirectStandardOutput = true })!;
        var statistics = new Statistics();
        ForSeeds(cases, random =>
        {
            var problem = Respeller.Draw(family, random);
            (string script, List<Check> checks) = Stage(problem, random);

            // Most cores are taken as the planner gives them, since shrinking would take most of the time.
            EngineOptions options = RandomOptions(random, statistics);
            options = options with { Disabled = options.Disabled | (random.Next(10) > 0 ? Technique.CoreShrinking : Technique.None) };
            var replies = new Queue<string>(Script.Run(script, new() { EngineOptions = options }).Split('\n'));
            foreach (Check check in checks)
            {
                (string verdict, string core) = (replies.Dequeue(), replies.Dequeue());
                statistics.Add(verdict);
                IEnumerable<string> assumed = verdict == "unsat" ? core.Trim('(', ')').Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(name => check.Assumed[name]) : check.Assumed.Values;
                z3.StandardInput.WriteLine($"(push){problem.Declarations}(assert (and true {string.Join(' ', check.Asserted.Concat(assumed))}))(check-sat)(pop)");
                verdict.ShouldBe(z3.StandardOutput.ReadLine(), script);
            }
        });
        z3.StandardInput.Close();
        statistics.ShouldHaveCounted([.. counters, "sat", "unsat"]);
    }

    /// <summary>Spreads the facts over the base, a scope, names and guards, and checks with all of them, with a further bound, and with fewer.</summary>
    private static (string Text, List<Check> Checks) Stage(Respeller problem, Random random)
    {
        string[] guards = [problem.Declare("Bool"), problem.Declare("Bool")];
        (int usual, int rarity) = (random.Next(4), random.Next(2, 30));
        ILookup<int, string> roles = problem.Facts.ToLookup(_ => random.Next(rarity) == 0 ? random.Next(4) : usual);
        string[] basic = [.. roles[0], .. roles[1].Select(fact => $"(=> {guards[random.Next(2)]} {fact})")];
        Dictionary<string, string> named = roles[2].Index().ToDictionary(entry => $"n{entry.Index}", entry => entry.Item);
        string bound = problem.Atom();
        var checks = new List<Check>();
        string Asserts(IEnumerable<string> facts) => string.Concat(facts.Select(fact => $"(assert {fact})\n"));
        string Ask(string[] asserted, string[] assumed)
        {
            checks.Add(new Check(asserted, named.Concat(assumed.ToDictionary(guard => guard)).ToDictionary()));
            return $"(check-sat-assuming ({string.Join(' ', assumed)}))(get-unsat-core)\n";
        }

        string script = $"(set-option :produce-unsat-cores true){problem.Declarations}\n{Asserts(basic)}{Asserts(named.Select(fact => $"(! {fact.Value} :named {fact.Key})"))}"
            + $"(push){Asserts(roles[3])}{Ask([.. basic, .. roles[3]], guards)}(push){Asserts([bound])}{Ask([.. basic, .. roles[3], bound], guards)}"
            + $"(pop){Ask([.. basic, .. roles[3]], guards[1..])}(pop){Ask(basic, guards)}";
        return (script, checks);
    }

    private sealed record Check(string[] Asserted, Dictionary<string, string> Assumed);
}
