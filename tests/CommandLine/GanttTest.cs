using System.Xml.Linq;
using DlSmt.Tests.Tools;

namespace DlSmt.Tests.CommandLine;

public sealed class GanttTest : IDisposable
{
    private const string Oven = """
        (declare-const |a<b&"c"| Int)(declare-const pie Int)(declare-const bread Int)(declare-const spare Int)(declare-const on Bool)
        (define-fun apart ((a Int) (p Int) (b Int) (q Int)) Bool (or (<= (+ a p) b) (<= (+ b q) a)))
        (assert (and (<= 0 |a<b&"c"| 1) (<= 0 pie 4) (<= 0 bread 9) (<= 0 spare 9)))
        (assert (and (apart |a<b&"c"| 4 pie 5) (apart |a<b&"c"| 4 bread 3) (apart pie 5 bread 3)))
        (assert (=> on (and (apart spare 2 pie 5) (apart spare 2 bread 3) (apart spare 2 |a<b&"c"| 4))))
        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Chart_HasThePresentTasksOfTheLastModel() =>
        Texts($"{Oven}(check-sat)(push)(assert (and (not on) (= |a<b&\"c\"| 0) (= pie 4) (= bread 9)))(check-sat)(pop)(assert on)(check-sat)", "title").ShouldBe(["a<b&\"c\": 0 to 4", "pie: 4 to 9", "bread: 9 to 12"]);

    [Theory]
    [InlineData("(declare-const x Int)(check-sat)", "no machine was found")]
    [InlineData("(assert false)(check-sat)", "no check gave a model")]
    public void Chart_SaysWhyItIsEmpty(string script, string excuse) => Texts(script, "text").ShouldHaveSingleItem().ShouldContain(excuse);

    [Fact]
    public void UnwritableFile_IsReportedBeforeSolving()
    {
        ToolRun run = ToolRun.WithInput("(check-sat)", "--gantt", scratch.PathOf("missing/chart.svg"));
        (run.Output, run.Error.Contains("chart.svg", StringComparison.Ordinal)).ShouldBe(("", true));
    }

    private string[] Texts(string script, string element)
    {
        string chart = scratch.PathOf("chart.svg");
        ToolRun.WithInput(script, "--gantt", chart);
        return [.. XDocument.Load(chart).Descendants().Where(node => node.Name.LocalName == element).Select(node => node.Value)];
    }
}
