using System.Text;
using DlSmt.Tests.Frontend;
using DlSmt.Tests.Library;
using DlSmt.Tests.Support;
using DlSmt.Tests.Tools;

namespace DlSmt.Tests.Proofs;

public sealed class GetProofTest : IDisposable
{
    private const string On = "(set-option :produce-proofs true)" + Script.Declarations;
    private const string Cycle = "(assert (< x y))(assert (< y x))";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(Cycle + "(check-sat)")]
    [InlineData("(assert false)(check-sat)")]
    [InlineData("(assert (< x 0))(assert p)(assert (not p))(check-sat)")]
    [InlineData("(assert (< x y))(push)(assert (< y x))(pop)(push)(assert (= p (<= y x)))(check-sat-assuming (p (not q)))")]
    [InlineData("(assert (! (< x y) :named less))(assert (=> less (> x y)))(check-sat)")]
    [InlineData("(declare-const ?1 Int)(declare-const $1 Bool)(declare-const |a b| Int)(declare-const res Int)(assert (< ?1 |a b| res ?1))(check-sat)")]
    [InlineData("(assert ((_ at-most 1) p q))" + Cycle + "(check-sat)")]
    [InlineData(Cycle + "(minimize x)(check-sat)")]
    public void AfterUnsat_PrintsAProof_AsOftenAsAsked(string commands)
    {
        string script = On + commands + "(get-proof)(get-proof)";
        string output = Script.Run(script, new());
        output.ShouldStartWith("unsat\n(");
        output.ShouldNotContain("(error");
        Proving.FindFault(script, output).ShouldBeNull();
    }

    [Theory]
    [InlineData(Script.Declarations + Cycle + "(check-sat)", "this needs (set-option :produce-proofs true)")]
    [InlineData(On + Cycle, "proof is not available")]
    [InlineData(On + "(check-sat)", "proof is not available")]
    [InlineData(On + Cycle + "(check-sat)(push)", "proof is not available")]
    [InlineData(On + "(assert (and p q))(assert ((_ at-most 1) p q))(check-sat)", "no proof: proofs cannot express ((_ at-most 1) p q)")]
    [InlineData(On + "(assert (= x 3))(assert (= (mod x 2) 0))(check-sat)", "no proof: proofs cannot express mod")]
    [InlineData(On + "(assert (= x y 1))(assert (= (+ x y) 3))(check-sat)", "no proof: proofs cannot express a comparison that is no difference, of x, y")]
    public void WithoutAProof_TheErrorSaysWhy(string script, string reason) => Script.Run(script + "(get-proof)", new()).ShouldContain($": {reason}");

    [Fact]
    public void CoresAndModels_StillWork()
    {
        const string Commands = "(set-option :produce-unsat-cores true)(assert (! p :named a))(assert (! (< x y) :named b))(check-sat)(get-value (p))(assert (! (< y x) :named c))(check-sat)(get-unsat-core)";
        Script.Run(On + Commands, new()).ShouldBe("sat\n((p true))\nunsat\n(b c)\n");
    }

    [Fact]
    public void AssertionsThatPlayNoPart_AreLeftOut() =>
        Proving.ShouldProve($"{Script.Declarations}(declare-const bystander Int)(assert (< bystander x)){Cycle}(check-sat)").ShouldNotContain("bystander");

    [Theory]
    [InlineData("(not (not ", "(< x y)", "))", "(< y x)")]
    [InlineData("(and q (or false ", "p", "))", "(not p)")]
    [InlineData("(let ((x (+ x 1))) ", "(< x y)", ")", "(< y x)")]
    [InlineData("(let ((p (and p p))) ", "p", ")", "(not p)")]
    public void DeepTerms_AreProved(string open, string inner, string close, string other) =>
        Proving.ShouldProve($"{Script.Declarations}(assert {Script.Repeat(open, 20_000)}{inner}{Script.Repeat(close, 20_000)})(assert {other})(check-sat)").ShouldStartWith("unsat");

    [Fact]
    public void AnOverloadedMachine_HasAProofOfCubicSize()
    {
        static int SizeFor(int tasks) => Proving.ShouldProve(
            Script.Each(tasks, task => $"(declare-const s{task} Int)(assert (<= 0 s{task} {(tasks * (tasks + 1) / 2) - task - 2}))"
                + Script.Each(task, other => $"(assert (or (>= (- s{task} s{other}) {other + 1}) (>= (- s{other} s{task}) {task + 1})))")) + "(check-sat)").Length;

        SizeFor(30).ShouldBeInRange(10_000, 10 * SizeFor(15));
    }

    [Fact]
    public void AProofThatCostsTooMuch_EndsInAnError_AndTheScriptGoesOn()
    {
        // Counting refutes this at once, but the proof would have billions of steps.
        string pigeons = Script.Each(1000, index => $"(declare-const v{index} Int)(assert (< 0 v{index} 1000))") + $"(assert (distinct{Script.Each(1000, index => $" v{index}")}))";
        Script.Run($"{On}{pigeons}(check-sat)(set-option :timeout 200)(get-proof)(echo \"next\")", new()).ShouldEndWith("no proof: the time ran out\")\nnext\n");
    }

    [Fact]
    public void ProofFile_HasEveryCheck_AndPassesTheChecker()
    {
        string script = scratch.Write("script.smt2", $"{Script.Declarations}(check-sat)(push){Cycle}(check-sat)(pop)(check-sat-assuming (p (not p)))");
        ToolRun.Of("--proof", scratch.PathOf("proof"), script).ShouldBe(new ToolRun(0, "sat\nunsat\nunsat\n", ""));
        ToolRun.Of("check-proof", script, scratch.PathOf("proof")).ShouldBe(new ToolRun(0, "valid\n", ""));
    }

    [Theory]
    [InlineData("latin1")]
    [InlineData("utf-16")]
    public void ProofFile_OfAScriptInAnotherEncoding_PassesTheChecker(string encoding)
    {
        File.WriteAllText(scratch.PathOf("script"), "(declare-const |größe| Int)(assert (< 0 |größe| 1))(check-sat)", Encoding.GetEncoding(encoding));
        ToolRun.Of("--proof", scratch.PathOf("proof"), scratch.PathOf("script")).Output.ShouldBe("unsat\n");
        ToolRun.Of("check-proof", scratch.PathOf("script"), scratch.PathOf("proof")).Output.ShouldBe("valid\n");
    }

    [Fact]
    public void ProofFile_NeverReplacesTheScript()
    {
        string script = scratch.Write("script.smt2", "(check-sat)");
        ToolRun.Of("--proof", script).Error.ShouldContain("would overwrite the script");
        ToolRun.Of("--proof", script, script).Error.ShouldContain("would overwrite the script");
        File.ReadAllText(script).ShouldBe("(check-sat)");
    }

    [Fact]
    public void Library_ProvesWhatItRefutes()
    {
        int proved = 0;
        for (int seed = 0; seed < 100 * Seeded.Scale; seed++)
        {
            (var problem, var solver) = (new RandomProblem(seed), new DlSolver());
            solver.Assert(problem.Claim(2).Expr, problem.Claim().Expr.Named("named"));
            var options = new DlCheckOptions { Assumptions = [problem.Claim().Expr] };
            DlProof proof = solver.Prove(options);
            proof.Status.ShouldBe(solver.Check(options).Status, proof.Script);
            (proof.Text is null).ShouldBe(proof.Status == DlStatus.Sat);
            if (proof.Text is not null)
            {
                Proving.FindFault(proof.Script, proof.Text).ShouldBeNull(proof.Script);
                proved++;
            }
        }

        proved.ShouldBeGreaterThan(20);
    }

    [Fact]
    public void Library_GivesUnknownWhenCancelled()
    {
        var solver = new DlSolver();
        solver.Assert(false);
        DlProof proof = solver.Prove(cancellation: new CancellationToken(canceled: true));
        (proof.Status, proof.Text).ShouldBe((DlStatus.Unknown, null));
    }
}
