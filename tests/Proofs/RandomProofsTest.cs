using DlSmt.Tests.Frontend;
using DlSmt.Tests.Support;
using DlSmt.Theory.Engines;
using static DlSmt.Tests.Search.SearchChecks;

namespace DlSmt.Tests.Proofs;

public sealed class RandomProofsTest
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void EverySpelling_InScopesAndUnderAssumptions_IsProved(bool setsLogic)
    {
        int proved = 0;
        Seeded.ForAll(RandomScript.Generator, 300, script =>
        {
            string box = Script.Each(RandomTerms.VariableCount, index => $"(assert (<= 0 {script.Terms.Variable(index).Text} 2))");
            string logic = setsLogic ? $"(set-logic {(script.Terms.IsReal ? "QF_RDL" : "QF_IDL")})" : "";
            string text = logic + string.Concat(script.Queries(box, portable: false).Select(query => query.Text));

            // The checker will not reuse a name from a command that it could not read.
            proved += Proving.ShouldProve(text.Replace(") nonesuch)", "_) nonesuch)")).Split("unsat\n").Length - 1;
        });
        proved.ShouldBeGreaterThan(200);
    }

    [Fact]
    public void NumbersOfBothSorts_MayMeet() => ForSeeds(300, random =>
    {
        string Constant(int depth) => random.Next(depth == 0 ? 3 : 9) switch
        {
            0 => $"{random.Next(4)}",
            1 => $"{random.Next(3)}.5",
            2 => random.GetItems(["whole", "real"], 1)[0],
            3 => $"(- {Constant(depth - 1)})",
            4 => $"(/ {Constant(depth - 1)} {random.GetItems(["2", "3.0", "(- 4)", "(+ 1 1)", "2 5"], 1)[0]})",
            5 => $"(ite p {Constant(depth - 1)} {Constant(depth - 1)})",
            6 => $"(* {random.Next(3)} {Constant(depth - 1)})",
            _ => $"({"+-"[random.Next(2)]} {Constant(depth - 1)} {Constant(depth - 1)} {Constant(0)})",
        };
        string Atom() => $"({random.GetItems(["<", "<=", ">", ">=", "=", "distinct"], 1)[0]} {random.GetItems(["x", "(- x y)", "(/ (- y x) 2)", "(* 3 y)", "(abs x)", "(next y)"], 1)[0]} {Constant(2)})";
        Proving.ShouldProve(
            $"{(random.Next(2) == 0 ? "(set-logic QF_RDL)" : "")}(declare-const x Real)(declare-const y Real)(declare-const p Bool)(define-fun whole () Real 2)(define-const real Real 0.25)"
            + $"(define-fun next ((t Real)) Real (+ t 1)){Script.Each(7, _ => $"(assert {Atom()})\n")}(check-sat)");
    });

    [Theory]
    [InlineData("shop", 500, "proved-overloads", "machine-lemmas", "proved-lemmas", "edges-found", "tasks-left-out", "dense-matrices")]
    [InlineData("frequencies", 200, "proved-overloads", "eliminated-variables", "vivified-literals", "subsumed-clauses")]
    [InlineData("distinct", 20, "proved-overloads")]
    [InlineData("ranking", 600, "proved-supports")]
    [InlineData("windows", 200)]
    public void StructuredProblems_WithRandomTechniques_AreProved(string family, int cases, params string[] counters)
    {
        var statistics = new Statistics();
        ForSeeds(cases, random =>
        {
            string script = Proving.Draw(family, random);
            EngineOptions options = RandomOptions(random, statistics) with { CheckLemmas = false };
            options = options with { Disabled = options.Disabled & ~(family == "distinct" ? Technique.OverloadChecking : Technique.None) };
            string proofs = Proving.ShouldProve(script, options);
            statistics.Add(proofs[..proofs.IndexOf('\n', StringComparison.Ordinal)]);
        });
        statistics.ShouldHaveCounted([.. counters, "sat", "unsat"]);
    }
}
