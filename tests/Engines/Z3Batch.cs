using System.Diagnostics;
using DlSmt.Theory.Engines;

namespace DlSmt.Tests.Engines;

/// <summary>Asks one Z3 process about many instances.</summary>
internal static class Z3Batch
{
    public static bool IsInstalled { get; } =
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Any(folder => File.Exists(Path.Combine(folder, "z3")));

    public static List<Verdict> Decide(IEnumerable<Instance> instances)
    {
        using Process z3 = Process.Start(new ProcessStartInfo("z3", "-in") { RedirectStandardInput = true, RedirectStandardOutput = true })!;
        Task<string> replies = z3.StandardOutput.ReadToEndAsync();
        foreach (Instance instance in instances)
        {
            z3.StandardInput.WriteLine($"(push 1){instance}(check-sat)(pop 1)");
        }

        z3.StandardInput.Close();
        return [.. replies.Result.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(reply => Enum.Parse<Verdict>(reply, ignoreCase: true))];
    }
}

internal sealed class Z3BatchTheoryAttribute : TheoryAttribute
{
    public Z3BatchTheoryAttribute() => Skip = Z3Batch.IsInstalled ? null : "z3 is not on PATH";
}
