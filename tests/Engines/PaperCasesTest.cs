using DlSmt.Frontend;
using DlSmt.Solver.Sessions;
using DlSmt.Theory.Engines;

namespace DlSmt.Tests.Engines;

/// <summary>The counter-examples to the paper as printed. Each has its true answer as its status.</summary>
public sealed class PaperCasesTest
{
    private static readonly string Folder = Path.Combine(AppContext.BaseDirectory, "../../../Engines/Cases");

    public static TheoryData<string> Names => [.. Directory.GetFiles(Folder).Select(path => Path.GetFileNameWithoutExtension(path))];

    [Theory]
    [MemberData(nameof(Names))]
    public void EveryEngineOfItsClass_IsRight(string name)
    {
        (Instance instance, Verdict expected) = Load(name);
        var deciders = new List<EngineKind>();
        foreach (EngineKind engine in Enum.GetValues<EngineKind>().Where(engine => (engine, name) is not (EngineKind.DivideConquer, "w1-repaired")))
        {
            try
            {
                instance.Solve(engine).Verdict.ShouldBe(expected, $"{engine}");
                deciders.Add(engine);
            }
            catch (OutsideClassException)
            {
                // Which engines must take the case is checked below.
            }
        }

        deciders.ShouldContain(EngineKind.Cd);
        deciders.ShouldContain(EngineKind.Treewidth);
        deciders.ShouldContain(name.StartsWith("alg1", StringComparison.Ordinal) ? EngineKind.DivideConquer : EngineKind.Auto);
    }

    [Theory]
    [InlineData("tw-join-two-branches")]
    [InlineData("tw-self-difference")]
    [InlineData("int-domain-tight")]
    [InlineData("cd-zero-variable")]
    public void Records_AreRightWithoutZones(string name)
    {
        (Instance instance, Verdict expected) = Load(name);
        var options = new EngineOptions { Disabled = Technique.Zones };
        instance.Solve(EngineKind.Treewidth, options).Verdict.ShouldBe(expected);
        options.Statistics["treewidth-records"].ShouldBeGreaterThan(0);
    }

    internal static string PathOf(string name) => Path.Combine(Folder, $"{name}.smt2");

    internal static (Instance Instance, Verdict Expected) Load(string name)
    {
        using FileStream input = File.OpenRead(PathOf(name));
        LoadedScript script = ScriptLoader.Load(input);
        return (new Instance { Store = script.Store, Assertions = [.. script.Assertions] }, Enum.Parse<Verdict>(script.Status!, ignoreCase: true));
    }
}
