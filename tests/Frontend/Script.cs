using System.Text;
using DlSmt.Frontend;
using DlSmt.Frontend.Commands;
using DlSmt.Tests.Tools;
using DlSmt.Theory.Engines;

namespace DlSmt.Tests.Frontend;

/// <summary>Runs scripts in this process, with every lemma checked.</summary>
internal static class Script
{
    public const string Declarations = "(declare-const x Int)(declare-const y Int)(declare-const p Bool)(declare-const q Bool)\n";

    public static string Folder { get; } = Path.Combine(ToolRun.Root, "tests", "Frontend", "Scripts");

    public static ScriptOptions Checked => new() { EngineOptions = new EngineOptions { CheckLemmas = true } };

    /// <summary>Takes clause learning far longer than any test runs. The assertions are at level 1.</summary>
    public static string Pigeons { get; } = MakePigeons(20);

    public static string Run(string script, ScriptOptions? options = null) => Run(Encoding.UTF8.GetBytes(script), options);

    public static string Run(byte[] script, ScriptOptions? options = null)
    {
        using var output = new StringWriter();
        new ScriptRunner(options ?? Checked, output, TextWriter.Null).Run(new MemoryStream(script));
        return output.ToString();
    }

    public static string Repeat(string text, int count) => new StringBuilder().Insert(0, text, count).ToString();

    public static string Each(int count, Func<int, string> text) => string.Concat(Enumerable.Range(0, count).Select(text));

    private static string MakePigeons(int holes) =>
        Each(holes + 1, pigeon => Each(holes, hole => $"(declare-const p{pigeon}_{hole} Bool)")) + "(push)"
        + Each(holes + 1, pigeon => $"(assert (or{Each(holes, hole => $" p{pigeon}_{hole}")}))"
            + Each(pigeon, other => Each(holes, hole => $"(assert (not (and p{pigeon}_{hole} p{other}_{hole})))")));
}
