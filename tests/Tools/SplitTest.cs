using System.Text;
using DlSmt.Cli.Split;
using DlSmt.Frontend;
using DlSmt.Search.Lookahead;
using DlSmt.Solver.Sessions;
using DlSmt.Tests.Search;
using DlSmt.Tests.Support;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;

namespace DlSmt.Tests.Tools;

public sealed class SplitTest
{
    [Fact]
    public void Parts_AgreeWithTheWhole_AndTheirModelsSatisfyIt()
    {
        int cases = 300 * Seeded.Scale, satisfiable = 0;
        for (int seed = 0; seed < cases; seed++)
        {
            var random = new Random(seed);
            LoadedScript whole = Draw(random);
            var engine = new Session(whole.Store, EngineKind.Cdcl, new EngineOptions());
            engine.Assert(whole.Store.And([.. whole.Assertions]));
            bool expected = engine.Check([], new Budget()).Verdict == Verdict.Sat;

            List<Formula[]> cubes = Split(whole, random.Next(1, 10));
            var writer = new PartWriter(whole);
            cubes.Count(cube => IsSatisfiable(whole, writer, cube)).ShouldBeInRange(expected ? 1 : 0, expected ? cubes.Count : 0, $"seed {seed}");
            ShouldPartition(cubes, depth: 0);
            satisfiable += expected ? 1 : 0;
        }

        satisfiable.ShouldBeInRange(cases / 5, cases * 4 / 5);
    }

    [Fact]
    public void LookAhead_CutsWhereBothSidesPropagate()
    {
        // Only through the differences does x <= y settle the bounds that each other clause offers.
        string others = string.Concat(Enumerable.Range(1, 5).Select(i => $"(declare-const p{i} Bool)(declare-const q{i} Bool)(assert (or p{i} q{i}))"));
        string bounds = string.Concat(Enumerable.Range(1, 5).Select(i => $"(assert (or p{i} q{i} (>= (- x y) {i + 1}) (<= (- x y) {-i})))"));
        LoadedScript script = Load($"(declare-const x Int)(declare-const y Int)(declare-const r Bool){others}{bounds}(assert (or r (<= x y)))");
        Formula cut = Split(script, 2)[0].Single();
        script.Store.KindOf(cut).ShouldBe(FormulaKind.AtMost);
        script.Store.AtomOf(cut).Constant.Abs().ShouldBeLessThanOrEqualTo(2);
    }

    [Theory]
    [InlineData("jobshop --jobs 10 --machines 8 --deadline 700", 16)]
    [InlineData("colouring --vertices 8 --colours 7 --density 1", 11)]
    [InlineData("dtp --planted --sort real", 100)]
    public void Command_WritesThePartsAskedFor(string family, int count)
    {
        using var scratch = new Scratch();
        string whole = ToolRun.Generate(family);
        ToolRun.Of("split", scratch.Write("whole.smt2", whole), "--parts", $"{count}", "--out", scratch.PathOf("parts")).Status.ShouldBe(0);
        string[] files = [.. Directory.GetFiles(scratch.PathOf("parts")).Order(StringComparer.Ordinal)];
        files.Select(Path.GetFileName).ShouldBe(Enumerable.Range(1, count).Select(number => PartWriter.FileName(number, count)));
        string[] verdicts = [.. files.Select(file => ToolRun.Of(file).Output)];
        verdicts.ShouldBeSubsetOf(["sat\n", "unsat\n"]);
        (verdicts.Contains("sat\n") ? "sat\n" : "unsat\n").ShouldBe(ToolRun.Solve(whole));
    }

    [Fact]
    public void PartSeenToBeSatisfiable_ComesFirst()
    {
        for (int seed = 1; seed <= 5; seed++)
        {
            LoadedScript script = Load(ToolRun.Generate($"colouring --vertices 30 --planted --seed {seed}"));
            IsSatisfiable(script, new PartWriter(script), Split(script, 16)[0]).ShouldBeTrue();
        }
    }

    [Fact]
    public void Part_IsStandard_WhateverTheOriginalUsed()
    {
        LoadedScript script = Load("""
            (declare-const |a b| Int)(declare-const _v Real)(define-const k Int -5)
            (push)(assert false)(pop)
            (assert (exists ((e Int)) (< k e |a b|)))
            (check-sat-assuming ((> _v (/ 1 3))))(assert false)(check-sat)
            """);
        using var part = new StringWriter();
        new PartWriter(script).Write(part, 1, 1, []);
        part.ToString().Split('\n').ShouldBe(
            [
                "(set-option :produce-models true)", "(set-logic ALL)", "(set-info :source |part 1 of 1, from dlsmt split|)",
                "(declare-fun |a b| () Int)", "(declare-fun _v () Real)", "(declare-fun __v4 () Int)",
                "(assert (> __v4 (- 5)))", "(assert (<= (- __v4 |a b|) (- 1)))", "(assert (> _v (/ 1.0 3.0)))", "; This part:", "(check-sat)", "",
            ]);
    }

    [Fact]
    public void Part_OfADeepSharedFormula_StaysLinear()
    {
        const int Depth = 20_000;
        string lets = string.Concat(Enumerable.Range(0, Depth).Select(i => $"(let ((f (ite (< x {i}) (and f p) (xor f p))))"));
        LoadedScript script = Load($"(declare-const x Int)(declare-const p Bool)(declare-const f Bool)(assert {lets} f{new string(')', Depth)})");
        using var part = new StringWriter();
        new PartWriter(script).Write(part, 1, 1, []);
        part.ToString().Length.ShouldBeLessThan(100 * Depth);
        Load(part.ToString()).Store.NodeCount.ShouldBe(script.Store.NodeCount);
    }

    [Theory]
    [InlineData("(declare-const x Int)(assert (< x 0))", "0", 109, "--parts must be")]
    [InlineData("(declare-const x Int)(minimize x)(check-sat)", "2", 109, "objectives")]
    [InlineData("(declare-const x Int)(assert (< (+ x x) y))", "2", 1, "line 1 column")]
    [InlineData("(declare-const x Int)(declare-const y Int)(assert (< (+ x y) 0))", "2", 1, "difference")]
    public void Command_BadInput_WritesNoParts(string script, string parts, int status, string message)
    {
        using var scratch = new Scratch();
        ToolRun run = ToolRun.Of("split", scratch.Write("whole.smt2", script), "--parts", parts, "--out", scratch.PathOf("parts"));
        (run.Status, Directory.Exists(scratch.PathOf("parts"))).ShouldBe((status, false));
        run.Error.ShouldContain(message);
    }

    [Fact]
    public void Command_NothingToCut_WritesOnePart_AndWillNotMixItWithOthers()
    {
        using var scratch = new Scratch();
        string[] arguments = ["split", scratch.Write("whole.smt2", "(declare-const x Int)(assert (< x 0))"), "--parts", "8", "--out", scratch.Folder];
        ToolRun.Of(arguments).Output.ShouldStartWith("wrote 1 part");
        ToolRun.Of(arguments).Error.ShouldContain("already holds parts");
    }

    private static LoadedScript Load(string text) => ScriptLoader.Load(new MemoryStream(Encoding.UTF8.GetBytes(text)));

    private static List<Formula[]> Split(LoadedScript script, int count) =>
        new CubeSplitter(new Problem(script.Store, script.Assertions), new EngineOptions()).Split(count);

    private static LoadedScript Draw(Random random)
    {
        var store = new FormulaStore();
        var formulas = new RandomFormulas(store, random);
        formulas.Declare(numberCount: 4, booleanCount: 2);
        Formula[] assertions = [.. Enumerable.Range(0, random.Next(2, 7)).Select(_ => formulas.Next(depth: 3))];
        DeclaredConstant[] constants = [.. Enumerable.Range(2, store.VariableCount - 2).Select(index => new DeclaredConstant($"v{index}", $"v{index}", new Variable(index)))];
        return new LoadedScript(store, assertions, constants, null, null);
    }

    private static bool IsSatisfiable(LoadedScript whole, PartWriter writer, Formula[] cube)
    {
        using var part = new StringWriter();
        writer.Write(part, 1, 1, cube);
        string output = ToolRun.Solve($"{part}(get-value ({string.Join(' ', whole.Constants.Select(constant => constant.Name))}))");
        var replies = new Cli.Compare.SolverReplies(Encoding.UTF8.GetBytes(output));
        replies.Verdicts.ShouldHaveSingleItem().ShouldNotBe(Verdict.Unknown);
        if (replies.Verdicts[0] == Verdict.Sat)
        {
            Cli.Compare.ModelJudge.Holds(whole with { Assertions = [.. whole.Assertions, .. cube] }, replies.Values[0], new Budget()).ShouldBe(true);
        }

        return replies.Verdicts[0] == Verdict.Sat;
    }

    /// <summary>The cubes are the leaves of a full binary tree, so every assignment is in exactly one.</summary>
    private static void ShouldPartition(List<Formula[]> cubes, int depth)
    {
        if (cubes is [Formula[] leaf])
        {
            leaf.Length.ShouldBe(depth);
            return;
        }

        IGrouping<Formula, Formula[]>[] sides = [.. cubes.GroupBy(cube => cube[depth])];
        sides.Select(side => side.Key).ShouldBe([sides[0].Key, !sides[0].Key]);
        Array.ForEach(sides, side => ShouldPartition([.. side], depth + 1));
    }
}
