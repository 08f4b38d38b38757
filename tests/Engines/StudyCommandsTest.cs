using System.Text;
using System.Text.Json;
using DlSmt.Cli;
using DlSmt.Cli.Common;

namespace DlSmt.Tests.Engines;

/// <summary>dlsmt analyze and dlsmt certificates.</summary>
public sealed class StudyCommandsTest : IDisposable
{
    private const string Triangle = """
        (declare-const x Real) (declare-const y Real) (declare-const |a "z"| Real)
        (assert (or (<= (- y x) 0) (>= (- y x) 0.5)))
        (assert (< y |a "z"|))
        (assert (distinct x |a "z"|))
        """;

    private readonly string path = Path.GetTempFileName();

    public void Dispose() => File.Delete(path);

    [Fact]
    public void Analyze_WritesText() => Run(Triangle, "analyze").ShouldBe((0, """
        n                 3
        Booleans          0
        k                 1 (Real constants times 2)
        CNF               yes
        clauses           3
        arity             2
        primal width      at least 2, at most 2
        incidence width   at least 2, at most 2
        size of CD(n,k)   15
        class             D(2,1)
          upper bound     2^O(n log log n) for fixed k
          lower bound     no O(c^n) with one c for every k
          by treewidth    in XP, (nk)^O(w) for incidence width w; W[1]-hard for primal width
        auto takes        treewidth
          because         every variable can be eliminated with tables on at most 2 variables
        simplified        3 facts left; 0 Booleans fixed, 0 flags projected away, 0 variables substituted
        part 1            3 variables
          structure       none
          plan            88% elimination: every variable can be eliminated with tables on at most 2 variables
          plan            11% clause learning: it suits every problem
          plan            1% local search: 2 clauses are mostly over atoms

        """));

    [Theory]
    [InlineData("(assert (< a b c))", "D(2,0)", "point-algebra")]
    [InlineData("(assert (or (< a b c) (< c b a)))", "D(3,0)", "treewidth")]
    [InlineData("(assert (or (< a b) (> (- c d) 1000000000000000000000000)))", "D(4,1000000000000000000000000)", "treewidth")]
    [InlineData("(assert (distinct a b c d e f g h))(assert (< (- a b) 3))", "D(2,2)", "cdcl")]
    [InlineData("(assert (or (< a b c d e f g h) (< h g f e d c b a) (< b a d c f e h g) (< c a e b g d h f) (< d a f b h c e g) (< e a g b f c h d) (< f a h b e c g d)))", "DL-Sat", "treewidth")]
    [InlineData("(assert false)", "D(2,0)", "cdcl")]
    [InlineData("", "D(2,0)", "point-algebra")]
    public void Analyze_WritesJson(string assertions, string expectedClass, string engine)
    {
        (int status, string output) = Run(string.Concat("abcdefgh".Select(name => $"(declare-const {name} Int)")) + assertions, "analyze", "--json");
        using JsonDocument report = JsonDocument.Parse(output);
        (status, report.RootElement.GetProperty("class").GetString(), report.RootElement.GetProperty("engine").GetString()).ShouldBe((0, expectedClass, engine));
    }

    [Theory]
    [InlineData(120, "tabu search")]
    [InlineData(119, "counting: 4 tasks of one machine need more time than they have")]
    public void Analyze_ShowsMachinesAndThePlan(int deadline, string step)
    {
        string script = string.Concat("abcd".Select(task => $"(declare-const {task} Int)(assert (<= 0 {task} {deadline - 30}))"
            + string.Concat("abcd".Where(other => other < task).Select(other => $"(assert (ite (< {task} {other}) (<= (+ {task} 30) {other}) (<= (+ {other} 30) {task})))"))));
        string report = Run(script, "analyze").Text;
        report.ShouldContain("structure       1 machine of 4 tasks\n");
        report.ShouldContain(step);
    }

    [Fact]
    public void Analyze_WritesATreeWithEscapedNames()
    {
        string[] lines = Run(Triangle, "analyze", "--dot").Text.Split('\n');
        lines.Count(line => line.Contains(" -- ")).ShouldBe(lines.Count(line => line.Contains("[label=")) - 1);
        lines.ShouldContain(line => line.Contains("""y, |a \"z\"|, #2"""));
    }

    [Fact]
    public void Certificates_AreTermsInTheScriptsUnits() => Run(Triangle, "certificates").ShouldBe((0, """
        (and (<= (- y x) 0) (> (- |a "z"| y) 0) (< (- |a "z"| x) 0))
        (and (<= (- y x) 0) (> (- |a "z"| y) 0) (> (- |a "z"| x) 0))
        (and (>= (- y x) (/ 1 2)) (> (- |a "z"| y) 0) (> (- |a "z"| x) 0))
        ; 3 certificates

        """));

    [Theory]
    [InlineData("(assert (or p (= x 1)))", "; 5 certificates", "--cells", "--limit", "7")]
    [InlineData("(assert (or p (= x 1)))", "; 2 certificates, stopped at the limit", "--limit", "2")]
    [InlineData("(assert (< 0 x 1))", "; 0 certificates")]
    public void Certificates_AreCounted(string assertions, string count, params string[] options) =>
        Run($"(declare-const p Bool)(declare-const x Int)(assert (>= x (- 1))){assertions}", ["certificates", .. options]).Text.ShouldEndWith($"{count}\n");

    [Theory]
    [InlineData("(assert (< x y))", 1, "line 1 column", "analyze")]
    [InlineData("", 109, "not both", "analyze", "--json", "--dot")]
    [InlineData("", 109, "at least 1", "certificates", "--limit", "0")]
    public void BadInput_GetsAMessage(string script, int status, string message, params string[] arguments)
    {
        (int actual, string text) = Run(script, arguments);
        actual.ShouldBe(status);
        text.ShouldContain(message);
    }

    [Fact]
    public void MissingFile_IsNamed()
    {
        using var error = new StringWriter();
        Program.Run(["analyze", $"{path}.absent"], new Terminal(() => Stream.Null, TextWriter.Null, error)).ShouldBe(108);
        error.ToString().ShouldBe($"dlsmt: cannot read {path}.absent: no such file.\n");
    }

    private (int Status, string Text) Run(string script, params string[] arguments)
    {
        File.WriteAllText(path, script, new UTF8Encoding(false));
        using var output = new StringWriter();
        return (Program.Run([.. arguments, path], new Terminal(() => Stream.Null, output, output)), output.ToString());
    }
}
