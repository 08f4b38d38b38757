using DlSmt.Tests.Frontend;
using DlSmt.Tests.Tools;
using DlSmt.Theory.Engines;

namespace DlSmt.Tests.CommandLine;

public sealed class CommandLineTest
{
    private const string Easy = "(declare-const x Int)(assert (= x 3))(check-sat)";

    [Theory]
    [InlineData("")]
    [InlineData("-")]
    [InlineData("-in -smt2 -nw -v:0 -T:100 -t:100000 -memory:100000")]
    [InlineData("--in --smt2 model_validate=true smt.random_seed=7 timeout=100000 smt.arith.solver=1")]
    [InlineData("--engine cdcl --timeout 99.5 --memory 100000 --threads 2 --seed 4294967295 --disable polarity,fringe --disable zones --check-lemmas")]
    [InlineData("--engine=cd -in")]
    public void KnownArguments_SolveStandardInputInSilence(string arguments) => Run(Easy, arguments).ShouldBe(new ToolRun(0, "sat\n", ""));

    [Theory]
    [InlineData("--engin cd", 109, "unknown option '--engin'. Did you mean '--engine'?")]
    [InlineData("--engine cdlc", 109, "Did you mean 'cdcl'?")]
    [InlineData("--disable polarty", 109, "Did you mean 'polarity'?")]
    [InlineData("--engine", 109, "--engine")]
    [InlineData("--timeout 1,5", 109, "--timeout needs a number of seconds")]
    [InlineData("--threads 0", 109, "--threads needs a whole number from 1")]
    [InlineData("-T:soon", 109, "-T needs a whole number")]
    [InlineData("-in a.smt2", 109, "either -in or a file")]
    [InlineData("a.smt2 b.smt2", 109, "b.smt2")]
    [InlineData("nonesuch=1", 110, "unknown option nonesuch")]
    [InlineData("timeout=soon", 110, "expected a numeral")]
    [InlineData("n=1.smt2", 108, "cannot read n=1.smt2: no such file")]
    [InlineData("-- -a.smt2", 108, "cannot read -a.smt2: no such file")]
    [InlineData("genrate", 108, "Did you mean 'generate'?")]
    [InlineData(".", 108, "it is a directory")]
    public void BadArguments_GetACauseAndZ3sStatus(string arguments, int status, string cause)
    {
        ToolRun run = Run(Easy, arguments);
        (run.Status, run.Output).ShouldBe((status, ""));
        run.Error.ShouldContain(cause);
    }

    [Theory]
    [InlineData("-version", @"^DlSmt version \d+\.\d+\.\d+ - \d\d bit\n$")]
    [InlineData("--version", "^DlSmt version")]
    [InlineData("-model", @"^sat\n\(\n  \(define-fun x \(\) Int\n    3\)\n\)\n$")]
    [InlineData("dump_models=true", @"^sat\n\(\n  \(define-fun x")]
    [InlineData("-st", @"^sat\n\((:[a-z-]+ +[\d.]+\n )*:total-time +\d+\.\d\d")]
    [InlineData("--stats", @":max-memory +\d+\.\d\d\n :memory ")]
    public void Flags_PrintInZ3sLayout(string arguments, string pattern) => Run(Easy, arguments).Output.ShouldMatch(pattern);

    [Theory]
    [InlineData("-h")]
    [InlineData("--help")]
    public void Help_ListsOptionsSubcommandsAndTechniques(string flag)
    {
        ToolRun run = Run("", flag);
        run.Status.ShouldBe(0);
        TechniqueTable.Rows.Select(row => row.Name).Concat(["--engine", "-T:", "generate"]).ShouldAllBe(word => run.Output.Contains(word));
    }

    [Theory]
    [InlineData("-t:20", "unknown\nnext\n")]
    [InlineData("timeout=20", "unknown\nnext\n")]
    [InlineData("--timeout 0.02", "unknown\nnext\n")]
    [InlineData("-T:1", "timeout\n")]
    public void TimeLimits_ExitWithZero(string arguments, string output) =>
        Run(Script.Pigeons + "(check-sat)(echo \"next\")", arguments).ShouldBe(new ToolRun(0, output, ""));

    [Fact]
    public void MemoryLimits_EndTheCheckOrAsInZ3TheRun()
    {
        string script = Script.Pigeons + "(check-sat)(get-info :reason-unknown)";
        Run(script, "--memory 1").ShouldBe(new ToolRun(0, "unknown\n(:reason-unknown \"memout\")\n", ""));
        Run(script, "-memory:1").ShouldBe(new ToolRun(101, "", "(error \"out of memory\")\n"));
    }

    [Fact]
    public void AnError_GivesStatusOneAndTheScriptGoesOn() =>
        Run("(pop)" + Easy, "").ShouldBe(new ToolRun(1, "(error \"line 1 column 1: cannot pop 1: the stack has 0 levels\")\nsat\n", ""));

    [Theory]
    [InlineData("", "; line 1 column 2: simplify is not supported\n")]
    [InlineData("-nw", "")]
    public void Unsupported_IsExplainedUnlessWarningsAreOff(string arguments, string warning) => Run("(simplify 1)", arguments).ShouldBe(new ToolRun(0, "unsupported\n", warning));

    [Fact]
    public void AnEngineOutsideItsClass_GivesAnErrorAndNoVerdict() => Run(Easy, "--engine point-algebra").Output.ShouldMatch(@"^\(error "".*D\(2,0\).*""\)\n$");

    private static ToolRun Run(string input, string arguments) => ToolRun.WithInput(input, arguments.Split(' ', StringSplitOptions.RemoveEmptyEntries));
}
