using System.IO.Compression;
using System.Runtime.Versioning;
using System.Text;
using System.Text.Json.Nodes;
using DlSmt.Cli.Compare;
using DlSmt.Cli.Compare.Reports;
using DlSmt.Cli.Compare.Runs;
using DlSmt.Tests.Engines;
using DlSmt.Theory.Engines;

namespace DlSmt.Tests.Tools;

/// <summary>The other solver is a shell script that says what each test needs it to say.</summary>
[UnsupportedOSPlatform("windows")]
public sealed class CompareTest : IDisposable
{
    private const string TwoChecks = """
        (set-logic QF_RDL)(declare-const x Real)(declare-const |a b| Bool)
        (assert (and |a b| (< (- 1) x 0)))
        (set-info :status sat)(check-sat)(echo "unsat")
        (push 1)(assert (> x 0))(check-sat)(get-model)(pop 1)
        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("sat ((x (/ (- 1) 3)) (|a b| true)) unsat", 0, "solved", "")]
    [InlineData("sat ((x 0.0) (|a b| true)) unsat", 1, "wrong", "check 1: the model of PEER does not satisfy the assertions")]
    [InlineData("unsat unsat", 1, "wrong", "check 1: :status says sat, dlsmt says sat, PEER says unsat")]
    [InlineData("sat sat", 1, "solved", "check 2: dlsmt says unsat, PEER says sat")]
    [InlineData("sat unknown", 0, "unknown", "")]
    [InlineData("sat (error \"assertion skipped\") sat", 0, "error", "")]
    [InlineData("sat", 0, "error", "")]
    public void Verdicts_AreComparedCheckByCheck(string replies, int status, string outcome, string disagreement)
    {
        string peer = Peer($"echo '{replies}'");
        (ToolRun run, JsonNode file) = Compare(peer, scratch.Write("a.smt2", TwoChecks));
        run.Status.ShouldBe(status);
        file["runs"]![0]!["good_models"]!.GetValue<int>().ShouldBe(1);
        file["runs"]!.AsArray().Select(each => $"{each!["outcome"]}").ShouldBe(["solved", outcome]);
        string.Concat(file["disagreements"]!.AsArray()).ShouldBe(disagreement.Replace("PEER", peer));
        run.Output.ShouldContain($"disagreements: {status}");
    }

    [Z3BatchTheory]
    [InlineData(TwoChecks)]
    [InlineData("(declare-const x Int)(assert (exists ((y Int)) (< 3 y x 6)))(check-sat)(reset)(declare-const x Real)(check-sat-assuming ())")]
    public void Z3_Agrees_AlsoOnAFileItCouldNotOpenItself(string script)
    {
        using (var packed = new GZipStream(File.Create(scratch.PathOf("k=1.smt2.gz")), CompressionMode.Compress))
        {
            packed.Write([.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(script)]);
        }

        (ToolRun run, JsonNode file) = Compare("z3", scratch.Folder);
        run.Status.ShouldBe(0);
        JsonNode z3 = file["runs"]![1]!;
        $"{z3["outcome"]}".ShouldBe("solved");
        z3["good_models"]!.GetValue<int>().ShouldBe(z3["verdicts"]!.AsArray().Count(verdict => $"{verdict}" == "sat"));
    }

    [Z3BatchTheory]
    [InlineData("(maximize x)(minimize (- x))(assert-soft (> x 7) :weight 2.5)(check-sat)", "", """[["4","-4","5/2"]]""", "")]
    [InlineData("(check-sat)(push)(minimize x)(check-sat)(assert false)(check-sat)(pop)(check-sat)", "", """[null,["2"],null,null]""", "")]
    [InlineData("(declare-const y Int)(minimize y)(maximize x)(check-sat)", "", """[["-oo"]]""", "")]
    [InlineData("(declare-const y Int)(set-option :opt.priority box)(maximize y)(maximize x)(check-sat)", "", """[["oo","4"]]""", "")]
    [InlineData("(set-option :opt.priority pareto)(minimize x)(maximize x)(check-sat)(check-sat)", "", "[null,null]", "")]
    [InlineData("(minimize x)(check-sat)", "s/minimize/maximize/", """[["2"]]""", "check 1: the optimum of objective 1 is 2 for dlsmt, 4 for PEER")]
    public void Optima_AreComparedWithZ3s_WhichIsMisledByAnEdit(string script, string edit, string optima, string disagreement)
    {
        string peer = Peer($"sed '{edit}' \"$1\" | z3 -in");
        (ToolRun run, JsonNode file) = Compare(peer, scratch.Write("a.smt2", $"(declare-const x Int)(assert (< 1 x 5)){script}"));
        string.Concat(file["disagreements"]!.AsArray()).ShouldBe(disagreement.Replace("PEER", peer));
        run.Status.ShouldBe(disagreement == "" ? 0 : 1);
        file["runs"]!.AsArray().Select(each => $"{each!["outcome"]}").ShouldBe(["solved", "solved"]);
        file["runs"]![0]!["optima"]!.ToJsonString().ShouldBe(optima);
        run.Output.Contains("checks with optima compared: 1").ShouldBe(optima.Contains('"'));
    }

    [Theory]
    [InlineData("(objectives (r (+ (/ 3.0 2.0) (* 2.0 epsilon))) ( (- 3)) (a (* (- 1) oo)))", "3/2 + epsilon, -3, -oo")]
    [InlineData("(objectives ((- r) (- (to_real 2) epsilon)) (x (interval 1 5)) (y 3))", "2 - epsilon")]
    [InlineData("(objectives (x (/ 1 0)))", "")]
    [InlineData("(error \"no objectives\")", "")]
    [InlineData("unsupported", "")]
    public void Optima_AreReadInAnySpelling_AndARefusalSpoilsNothing(string reply, string optima)
    {
        var replies = new SolverReplies(Encoding.UTF8.GetBytes($"sat {reply} unsat"), check => check == 0);
        string.Join(", ", replies.Optima.GetValueOrDefault(0, [])).ShouldBe(optima);
        replies.Verdicts.ShouldBe([Verdict.Sat, Verdict.Unsat]);
    }

    [Fact]
    public void RedDots_AreExplained()
    {
        Run[] runs = [new([Verdict.Sat], 1), new([Verdict.Unsat], 2)];
        using var page = new MemoryStream();
        HtmlReport.Write(new Tournament(["a", "b"], 10, [FileResult.Judge("f", [Verdict.Unknown], ["a", "b"], runs)]), page);
        Encoding.UTF8.GetString(page.ToArray()).ShouldMatch("<circle class=\"wrong\".*\ncheck 1: a says sat, b says unsat</title>(?s:.*)Red: a file with a disagreement");
    }

    [Fact]
    public void Standings_TotalEachFolder_AndTakeTheBestOtherFileByFile()
    {
        static Run Took(double? seconds) => seconds is { } time ? new([Verdict.Sat], time) : new([Verdict.Unknown], 1) { TimedOut = true };
        static FileResult Row(string path, params double?[] times) => new(path, [Verdict.Unknown], Array.ConvertAll(times, Took), []);
        var standings = new Standings(new Tournament(["a", "b", "c"], 1, [Row("set/x/1", 0.05, 0.35, 0.75), Row("set/x/2", 0.45, null, 0.45), Row("set/y/1", null, null, null)]));
        standings.FolderTable().Skip(1).Select(row => string.Join('|', row)).ShouldBe(
            ["x|2|2 / 0.5|1 / 2.4|2 / 1.2|2 / 0.8", "y|1|0 / 2.0|0 / 2.0|0 / 2.0|0 / 2.0", "all|3|2 / 2.5|1 / 4.3|2 / 3.2|2 / 2.8"]);
        standings.RatioTable().Skip(1).Select(row => string.Join('|', row)).ShouldBe(["b|0.57|0.25|1", "c|0.78|0.35|2", "best-other|0.89|0.50|2"]);
    }

    [Fact]
    public void Jobs_KeepTheFilesInOrder()
    {
        string[] files = [.. Enumerable.Range(0, 4).Select(index => scratch.Write($"{index}.smt2", "(check-sat)"))];
        ToolRun.Of(["compare", "--jobs", "3", "--no-models", "--against", Peer("echo sat"), "--json", scratch.PathOf("all.json"), .. files]).Status.ShouldBe(0);
        JsonNode.Parse(File.ReadAllText(scratch.PathOf("all.json")))!["files"]!.AsArray().Select(file => $"{file!["file"]}").ShouldBe(files);
    }

    [Fact]
    public void Timeout_EndsTheSolverAndItsChildren_AndCountsTwice()
    {
        Transcript transcript = SolverProgram.Find(Peer("sleep 100 & echo $!; wait")).Run("file", TimeSpan.FromSeconds(1), CancellationToken.None);
        transcript.ExitCode.ShouldBeNull();
        string state = Path.Combine("/proc", Encoding.ASCII.GetString(transcript.Output).Trim(), "cmdline");
        SpinWait.SpinUntil(() => ReadOrEmpty(state) == "", TimeSpan.FromSeconds(20)).ShouldBeTrue();

        Run[] runs = [new([Verdict.Sat], 0.25), new([Verdict.Unknown], 1) { TimedOut = true }];
        var tournament = new Tournament(["a", "b"], 1, [FileResult.Judge("f", [Verdict.Unknown], ["a", "b"], runs)]);
        (tournament.Par2(0), tournament.Par2(1)).ShouldBe((0.25, 2));
    }

    [Fact]
    public void Solvers_SeeNeitherTheStatusNorAnOutputChannel()
    {
        string script = $"(set-option :regular-output-channel \"{scratch.PathOf("leak")}\")(set-info :status unsat)(assert false)(check-sat)(exit)(check-sat)";
        Compare(Peer($"cp \"$1\" '{scratch.PathOf("seen")}'; echo unsat"), scratch.Write("a.smt2", script)).Run.Status.ShouldBe(0);
        File.ReadAllText(scratch.PathOf("seen")).ShouldBe("(assert false)\n(check-sat)\n");
        File.Exists(scratch.PathOf("leak")).ShouldBeFalse();
    }

    [Fact]
    public void FileNames_StayText()
    {
        const string Name = "=1+1,\"<b>&$(touch x)\e[2J.smt2";
        var tournament = new Tournament(["dlsmt", "<i>"], 10, [new FileResult(Name, [Verdict.Sat], [new([Verdict.Sat], 1), new([], 2) { Error = "@<u>" }], ["<s>"])]);
        Render(HtmlReport.Write).ShouldNotMatch("<[bius]>");
        Render(HtmlReport.Write).ShouldContain("=1+1,&quot;&lt;b&gt;&amp;");
        Render(CsvReport.Write).Split("\r\n")[2].ShouldBe($"\"./{Name.Replace("\"", "\"\"")}\",\"<i>\",error,2.0000,,sat,0,0,\"'@<u>\"");
        JsonNode.Parse(Render(JsonReport.Write))!["files"]![0]!["file"]!.GetValue<string>().ShouldBe(Name);

        (ToolRun run, JsonNode file) = Compare(Peer("echo sat"), scratch.Write(Name, "(check-sat)"));
        $"{file["runs"]![0]!["outcome"]}".ShouldBe("solved");
        (run.Output + run.Error).ShouldNotContain('\e');

        string Render(Action<Tournament, Stream> write)
        {
            using var stream = new MemoryStream();
            write(tournament, stream);
            return Encoding.UTF8.GetString(stream.ToArray());
        }
    }

    [Fact]
    public void BrokenFile_IsReported_AndTheRestStillRun()
    {
        scratch.Write("a.smt2", "(assert (");
        scratch.Write("b.smt2", "(assert false)(check-sat)");
        ToolRun run = Compare(Peer("echo unsat"), scratch.Folder).Run;
        run.Output.ShouldMatch(@"dlsmt +1/2 .*(?s:.*)a\.smt2: dlsmt: not run: line 1");
    }

    [Theory]
    [InlineData("--against no-such-solver FILE", 109, "cannot find the solver 'no-such-solver'")]
    [InlineData("--against FILE FILE", 109, "cannot start the solver")]
    [InlineData("--against sh FILE.missing", 108, "a.smt2.missing: no such file")]
    [InlineData("--against sh --timeout 0 FILE", 109, "--timeout")]
    [InlineData("--against sh --csv FILE FILE", 109, "no name for a report")]
    [InlineData("FILE", 109, "--against")]
    public void BadUsage_IsNamed(string arguments, int status, string message)
    {
        string file = scratch.Write("a.smt2", "(check-sat)");
        ToolRun run = ToolRun.Of(["compare", .. arguments.Split(' ').Select(argument => argument.Replace("FILE", file))]);
        run.Status.ShouldBe(status);
        run.Error.ShouldContain(message);
    }

    private static string ReadOrEmpty(string path)
    {
        try
        {
            return File.ReadAllText(path);
        }
        catch (IOException)
        {
            return "";
        }
    }

    private string Peer(string body) => $"sh {scratch.Write("peer", body)}";

    private (ToolRun Run, JsonNode File) Compare(string peer, string input)
    {
        ToolRun run = ToolRun.Of("compare", "--against", peer, "--timeout", "100", "--json", scratch.PathOf("out.json"), input);
        return (run, JsonNode.Parse(File.ReadAllText(scratch.PathOf("out.json")))!["files"]![0]!);
    }
}
