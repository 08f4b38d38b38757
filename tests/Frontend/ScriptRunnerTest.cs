using System.Text;
using DlSmt.Frontend;
using DlSmt.Frontend.Commands;
using DlSmt.Solver.Sessions;
using DlSmt.Tests.Tools;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;

namespace DlSmt.Tests.Frontend;

public sealed class ScriptRunnerTest
{
    private const string AskAndGoOn = "(check-sat)(get-info :reason-unknown)(pop)(set-option :timeout 0)(check-sat)";

    [Fact]
    public void Timeout_GivesUnknownAndLeavesTheSolverUsable() =>
        Script.Run("(set-option :timeout 20)" + Script.Pigeons + AskAndGoOn).ShouldBe("unknown\n(:reason-unknown \"timeout\")\nsat\n");

    [Fact]
    public async Task Interrupt_EndsOnlyTheRunningCheck()
    {
        using var output = new StringWriter();
        var runner = new ScriptRunner(new ScriptOptions(), output, TextWriter.Null);
        Task<int> run = Task.Run(() => runner.Run(Bytes(Script.Pigeons + AskAndGoOn)));
        while (!runner.Interrupt() && !run.IsCompleted)
        {
            await Task.Delay(5);
        }

        (await run).ShouldBe(0);
        output.ToString().ShouldBe("unknown\n(:reason-unknown \"canceled\")\nsat\n");
    }

    [Fact]
    public void Cancellation_EndsTheScript()
    {
        using var output = new StringWriter();
        using var source = new CancellationTokenSource(50);
        Should.Throw<OperationCanceledException>(() => new ScriptRunner(new ScriptOptions(), output, TextWriter.Null).Run(Bytes(Script.Pigeons + AskAndGoOn), source.Token));
        output.ToString().ShouldBeOneOf("", "unknown\n");
    }

    [Fact]
    public void OptimisingPastTheLimit_KeepsTheBestModelAndTheProvenInterval()
    {
        string soft = Script.Pigeons.Replace("(assert (or", "(assert (or (> x 6)", StringComparison.Ordinal);
        Script.Run($"(set-option :timeout 1500)(declare-const x Int)(assert (<= 0 x 7)){soft}(minimize x)(check-sat)(get-objectives)(get-value (x))", new ScriptOptions())
            .ShouldMatch(@"^unknown\n\(objectives\n \(x  \(interval (\d|\(\* \(- 1\) oo\)) 7\)\)\n\)\n\(\(x 7\)\)\n$");
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void OutputChannels_WriteFilesOnlyIfAllowed(bool allowed)
    {
        using var scratch = new Scratch();
        string path = scratch.PathOf("out.txt");
        string output = Script.Run(
            $"(set-option :regular-output-channel \"{path}\")(check-sat)(set-option :regular-output-channel \"stdout\")(echo \"back\")",
            new ScriptOptions { AllowFileOutput = allowed });
        output.ShouldBe(allowed ? "back\n" : "(error \"line 1 column 13: writing to files is not allowed here\")\nsat\nback\n");
        (File.Exists(path) ? File.ReadAllText(path) : null).ShouldBe(allowed ? "sat\n" : null);
    }

    [Theory]
    [InlineData((int)EngineKind.Auto, true, "(b c)")]
    [InlineData((int)EngineKind.Cd, true, "(b c)")]
    [InlineData((int)EngineKind.Cd, false, "(a b c)")]
    public void Cores_AreShrunkUnlessThatIsSwitchedOff(int engine, bool shrinks, string core) =>
        Script.Run(
            $"(set-option :produce-unsat-cores true){Script.Declarations}(assert (! (< x 0) :named a))(assert (! (< x y) :named b))(assert (! (< y x) :named c))(check-sat)(get-unsat-core)",
            new ScriptOptions { Engine = (EngineKind)engine, EngineOptions = new EngineOptions { Disabled = shrinks ? Technique.None : Technique.CoreShrinking } })
            .ShouldBe($"unsat\n{core}\n");

    [Fact]
    public void Load_GivesWhatIsInForceAtTheFirstCheck()
    {
        LoadedScript script = ScriptLoader.Load(Bytes(
            "(set-logic QF_IDL)(set-info :status sat)(declare-const |a b| Int)(push)(declare-const gone Int)(assert false)(pop)(assert (< |a b| 3))(get-model)(check-sat)(assert false)"));
        DeclaredConstant constant = script.Constants.ShouldHaveSingleItem();
        (constant.Name, constant.Spelling, script.Logic, script.Status).ShouldBe(("a b", "|a b|", "QF_IDL", "sat"));
        script.Assertions.ShouldBe([script.Store.AtMost(constant.Variable, Variable.IntZero, 2)]);
    }

    [Fact]
    public void Load_RefusesAnAssertionThatItWouldHaveToLeaveOut() =>
        Should.Throw<ScriptException>(() => ScriptLoader.Load(Bytes(Script.Declarations + "(assert (< (+ x y) 3))"))).Message.ShouldStartWith("line 2 column 9: cannot decide");

    private static MemoryStream Bytes(string text) => new(Encoding.UTF8.GetBytes(text));
}
