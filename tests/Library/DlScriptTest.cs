using System.Text;
using DlSmt.Tests.Tools;

namespace DlSmt.Tests.Library;

public sealed class DlScriptTest
{
    [Fact]
    public void Run_GivesResponses_AndCountsErrors()
    {
        const string Script = "(declare-const x Int)(assert (< 1 x 3))(assert y)(check-sat)(get-value (x))";
        new DlScript().Run(Script).ShouldMatch(@"^\(error ""line 1 column \d+: .*y""\)\nsat\n\(\(x 2\)\)\n$");
        new DlScript().Run(new MemoryStream(Encoding.UTF8.GetBytes(Script)), TextWriter.Null).ShouldBe(1);
    }

    [Theory]
    [InlineData("regular", false)]
    [InlineData("diagnostic", false)]
    [InlineData("regular", true)]
    public void OutputChannel_ReachesAFile_OnlyIfTheHostAllows(string channel, bool allowed)
    {
        using var scratch = new Scratch();
        DlScript runner = allowed ? new DlScript { AllowFileOutput = true } : new DlScript();
        string output = runner.Run($"(set-option :{channel}-output-channel \"{scratch.PathOf("out")}\")(check-sat)");
        File.Exists(scratch.PathOf("out")).ShouldBe(allowed);
        (allowed ? File.ReadAllText(scratch.PathOf("out")) : output).ShouldEndWith("sat\n");
    }

    [Fact]
    public void Run_ObeysItsTokenAndItsTimeout()
    {
        string script = ToolRun.Generate("colouring");
        Should.Throw<OperationCanceledException>(() => new DlScript().Run(script, new CancellationToken(canceled: true)));
        new DlScript(new DlOptions { Timeout = TimeSpan.Zero }).Run(script).ShouldBe("unknown\n");
    }
}
