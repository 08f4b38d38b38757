using System.Text;
using DlSmt.Frontend.Commands;
using DlSmt.ProofCheck;
using DlSmt.Tests.Frontend;
using DlSmt.Tests.Planning;
using DlSmt.Theory.Engines;

namespace DlSmt.Tests.Proofs;

internal static class Proving
{
    /// <summary>A script with one check, and each assertion on a line of its own.</summary>
    public static string Draw(string family, Random random)
    {
        var problem = Respeller.Draw(family, random);
        return $"{problem.Declarations}\n{string.Concat(problem.Facts.Select(fact => $"(assert {fact})\n"))}(check-sat)";
    }

    /// <summary>The replies to a script, and what --proof would write.</summary>
    public static (string Replies, string Proofs) Run(string script, EngineOptions? options = null)
    {
        using var proofs = new StringWriter();
        return (Script.Run(script, new ScriptOptions { EngineOptions = options ?? new(), ProofOutput = proofs }), proofs.ToString());
    }

    public static string? FindFault(string script, string proofs) => ProofChecker.FindFault(Encoding.UTF8.GetBytes(script), new MemoryStream(Encoding.UTF8.GetBytes(proofs)));

    /// <summary>The verdicts are those without proofs, and every unsat has a proof that the checker accepts.</summary>
    public static string ShouldProve(string script, EngineOptions? options = null)
    {
        (string replies, string proofs) = Run(script, options);
        replies.ShouldBe(Script.Run(script, new ScriptOptions()), script);
        if (replies.Contains("unsat", StringComparison.Ordinal))
        {
            FindFault(script, proofs).ShouldBeNull(script);
            Keep(script, proofs);
        }

        return proofs;
    }

    /// <summary>With DLSMT_KEEP_PROOFS set to a folder, the cases are left there for another checker.</summary>
    private static void Keep(string script, string proofs)
    {
        if (Environment.GetEnvironmentVariable("DLSMT_KEEP_PROOFS") is { } folder && Path.Combine(folder, $"{Guid.NewGuid():N}") is var stem)
        {
            File.WriteAllText($"{stem}.smt2", script);
            File.WriteAllText($"{stem}.proof", proofs);
        }
    }
}
