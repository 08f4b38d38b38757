using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using DlSmt.Cli.Generate.Families;
using DlSmt.Cli.Generate.Instances;
using DlSmt.Frontend;
using DlSmt.Tests.Support;
using DlSmt.Theory.Formulas;

namespace DlSmt.Tests.Tools;

public sealed partial class GenerateTest
{
    /// <summary>Sizes at which both verdicts are common.</summary>
    private static readonly string[] OfBothSorts =
    [
        "independent-set --size 4 --density 0.57 --class d40",
        "independent-set --size 4 --density 0.57 --class d31",
        "independent-set --size 4 --density 0.57 --class d2",
        "csp",
        "csp --variables 3 --domain 9 --density 1 --tightness 0.65",
        "subset-sum --items 7 --max 40",
        "clique --colours 3 --size 2 --class d2",
        "clique",
        "betweenness --points 7 --triples 7",
        "colouring",
        "channel --vertices 9",
        "dtp --variables 8 --clauses 38",
        "jobshop --jobs 4 --machines 4 --deadline 330",
    ];

    public static TheoryData<string> Families => [.. SmallFamilies];

    public static TheoryData<string> PlantedFamilies => [.. SmallFamilies.Where(family => !family.StartsWith("jobshop", StringComparison.Ordinal))];

    public static TheoryData<string> Benchmarks => [.. Directory.GetFiles(Path.Combine(ToolRun.Root, "smtlib-benchmarks"), "*.smt2").Select(path => Path.GetFileName(path))];

    private static IEnumerable<string> SmallFamilies =>
        [.. OfBothSorts.Select(family => $"{family} --sort int"), .. OfBothSorts.Select(family => $"{family} --sort real"), "allen --intervals 7"];

    [Theory]
    [MemberData(nameof(Families))]
    public void Status_IsTheVerdict(string family)
    {
        var seen = new HashSet<string>();
        for (int seed = 1; seed <= 12 * Seeded.Scale; seed++)
        {
            string script = ToolRun.Generate($"{family} --seed {seed}");
            seen.Add(StatusOf(script));
            ToolRun.Solve(script).ShouldBe($"{StatusOf(script)}\n", $"seed {seed}");
        }

        seen.ShouldBe(["sat", "unsat"], ignoreOrder: true);
    }

    [Theory]
    [MemberData(nameof(PlantedFamilies))]
    public void Planted_IsSatisfiable(string family)
    {
        for (int seed = 1; seed <= 5 * Seeded.Scale; seed++)
        {
            string script = ToolRun.Generate($"{family} --planted --seed {seed}");
            (StatusOf(script), ToolRun.Solve(script)).ShouldBe(("sat", "sat\n"), $"seed {seed}");
        }
    }

    [Theory]
    [MemberData(nameof(Benchmarks))]
    public void Benchmark_IsWhatItsSourceMakes_AndIsSolved(string name)
    {
        string path = Path.Combine(ToolRun.Root, "smtlib-benchmarks", name);
        string script = File.ReadAllText(path).ReplaceLineEndings("\n");
        ToolRun.Generate(Source().Match(script).Groups[1].Value).ShouldBe(script);
        ToolRun.Of(path).ShouldBe(new ToolRun(0, $"{StatusOf(script)}\n", ""));
    }

    [Theory]
    [InlineData("independent-set --class d40", 4, 0)]
    [InlineData("independent-set --class d31", 3, 1)]
    [InlineData("independent-set --class d2", 2, 36)]
    [InlineData("clique --planted --sort real", 2, 1)]
    [InlineData("clique --planted --sort int", 2, 1)]
    [InlineData("allen", 2, 1)]
    [InlineData("betweenness", 3, 0)]
    [InlineData("colouring", 2, 1)]
    public void Output_IsInItsClass(string family, int arity, long bound)
    {
        // Over Real the constants are kept as they were written.
        string script = ToolRun.Generate(family).Replace("QF_IDL", "QF_RDL").Replace("() Int", "() Real");
        LoadedScript loaded = ScriptLoader.Load(new MemoryStream(Encoding.UTF8.GetBytes(script)));
        Atom[][] clauses = [.. loaded.Assertions.Select(assertion => loaded.Store.Reachable([assertion])
            .Where(node => loaded.Store.KindOf(node) is FormulaKind.AtMost or FormulaKind.Equal).Select(loaded.Store.AtomOf).ToArray())];
        clauses.Max(atoms => atoms.SelectMany(atom => new[] { atom.Left, atom.Right }).Distinct().Count()).ShouldBe(arity);
        clauses.SelectMany(atoms => atoms).Max(atom => atom.Constant.Abs()).ShouldBe(bound);
    }

    [Fact]
    public void SidonSet_HasDistinctSums()
    {
        for (int order = 1; order <= 60; order++)
        {
            long[] set = SidonSet.Of(order);
            set.SelectMany((a, index) => set.Skip(index).Select(b => a + b)).Distinct().Count().ShouldBe(order * (order + 1) / 2);
        }
    }

    [Theory]
    [InlineData("real", "0 3.5 4 5 6")]
    [InlineData("int", "0 3 4 5 6")]
    public void Gadget_AllowsZeroAndTheFarHalf(string sort, string allowed)
    {
        string[] differences = sort == "int" ? ["-1", "0", "1", "2", "3", "4", "5", "6", "7"] : ["-1", "0", "0.5", "1", "2", "3", "3.5", "4", "5", "6", "6.5"];
        differences.Where(difference =>
        {
            using var script = new StringWriter();
            var writer = new BenchmarkWriter(script, sort == "int" ? Sort.Int : Sort.Real);
            new UnaryGadgets(writer, unitConstants: true).TogetherOrFar(writer.Declare("a"), writer.Declare("b"), 3);
            return ToolRun.Solve($"{script}(assert (= (- b a) {difference}))(check-sat)") == "sat\n";
        }).ShouldBe(allowed.Split(' '));
    }

    [Theory]
    [InlineData("dtp --variables 300 --clauses 1500")]
    [InlineData("subset-sum --items 80 --max 1000000000000")]
    public void Status_BeyondBruteForce_IsUnknown(string family) => StatusOf(ToolRun.Generate(family)).ShouldBe("unknown");

    [Theory]
    [InlineData(5, "unsat")]
    [InlineData(6, "unsat")]
    [InlineData(7, "sat")]
    public void JobShop_ReadsJsplib(int deadline, string status)
    {
        using var scratch = new Scratch();
        string file = scratch.Write("two jobs", "# a comment\r\n2 2\r\n\r\n 0 3\t1 2\r\n0 2 1 2 # another");
        string script = ToolRun.Of("generate", "jobshop", file, "--deadline", $"{deadline}").Output;
        (StatusOf(script), ToolRun.Solve(script)).ShouldBe((status, $"{status}\n"));
    }

    [Fact]
    public void JobShop_Minimised_GivesTheLeastDeadlineThatBruteForceCanMeet()
    {
        for (int seed = 1; seed <= 5 * Seeded.Scale; seed++)
        {
            string shop = $"jobshop --jobs 4 --machines 4 --seed {seed}";
            string[] replies = ToolRun.Solve(ToolRun.Generate($"{shop} --minimize")).Split([' ', '\n', '(', ')'], StringSplitOptions.RemoveEmptyEntries);
            replies[..3].ShouldBe(["sat", "objectives", "makespan"]);
            int best = int.Parse(replies[3], CultureInfo.InvariantCulture);
            (StatusOf(ToolRun.Generate($"{shop} --deadline {best - 1}")), StatusOf(ToolRun.Generate($"{shop} --deadline {best}"))).ShouldBe(("unsat", "sat"));
        }
    }

    [Theory]
    [InlineData("", "line 1: expected the numbers of jobs and machines")]
    [InlineData("2 2\n0 1 1 1", "line 1: 2 jobs are announced, but 1 follow")]
    [InlineData("1 2\n1 1 2 1", "line 2: there is no machine 2")]
    [InlineData("1 2\n\n0 1 1", "line 3: the last machine has no duration")]
    [InlineData("1 1\n0 -4", "line 2: expected a whole number")]
    public void JobShop_BadFile_NamesTheLine(string text, string message)
    {
        using var scratch = new Scratch();
        ToolRun run = ToolRun.Of("generate", "jobshop", scratch.Write("shop", text), "--minimize");
        (run.Status, run.Output).ShouldBe((108, ""));
        run.Error.ShouldContain(message);
    }

    [Theory]
    [InlineData("generate", "command")]
    [InlineData("generate dtp --variables 1", "--variables must be from 2")]
    [InlineData("generate colouring --density NaN", "--density must be from 0 to 1")]
    [InlineData("generate allen --sort int", "real")]
    [InlineData("generate jobshop", "needs --deadline")]
    [InlineData("generate jobshop --minimize ", "needs a name")]
    [InlineData("generate clique --colours 6 --size 6", "the limit is")]
    public void BadUsage_WritesNothing(string arguments, string message)
    {
        ToolRun run = ToolRun.Of(arguments.Split(' '));
        (run.Status, run.Output).ShouldBe((109, ""));
        run.Error.ShouldContain(message);
    }

    private static string StatusOf(string script) => Status().Match(script).Groups[1].Value;

    [GeneratedRegex(@":status (\w+)")]
    private static partial Regex Status();

    [GeneratedRegex(@":source \|dlsmt generate (.*)\|")]
    private static partial Regex Source();
}
