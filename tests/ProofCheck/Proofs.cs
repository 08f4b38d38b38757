using System.Text.RegularExpressions;
using DlSmt.ProofCheck;

namespace DlSmt.Tests.ProofCheck;

/// <summary>What the tests of the checker share.</summary>
internal static partial class Proofs
{
    public const string Declarations =
        "(declare-const p Bool)(declare-const q Bool)(declare-const r Bool)(declare-const x Int)(declare-const y Int)(declare-const z Int)"
        + "(declare-const a Real)(declare-const b Real)(declare-fun f (Int Bool) Int)";

    public const string Contradiction = "(assert p)(assert (not p))";

    /// <summary>Refutes <see cref="Contradiction"/>.</summary>
    public const string Refutation = "(res p (assume p) (res (not p) (assume (not p)) (not- (not p))))";

    /// <summary>The checker's answer, on a script that starts with <see cref="Declarations"/>.</summary>
    public static string Check(string commands, string proof) => ProofChecker.FindFault(Declarations + commands, proof) ?? "valid";

    /// <summary>The literals of a clause such as "+p, -(not q)".</summary>
    public static string[] Literals(string clause) => clause.Split(", ", StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Asserts the opposite of each literal, and resolves the proof with all of those.</summary>
    public static string CheckAgainst(IEnumerable<string> literals, string proof, string commands = "")
    {
        foreach (string literal in literals)
        {
            string atom = literal[1..];
            commands += literal[0] == '+' ? $"(assert (not {atom}))" : $"(assert {atom})";
            proof = literal[0] == '+' ? $"(res {atom} {proof} (res (not {atom}) (assume (not {atom})) (not- (not {atom}))))" : $"(res {atom} (assume {atom}) {proof})";
        }

        return Check(commands + "(check-sat)", $"(let () {proof})");
    }

    /// <summary>The clause is exactly this one: all of its literals refute it, and no fewer do.</summary>
    public static void ShouldProve(this string proof, string clause, string commands = "")
    {
        string[] literals = Literals(clause);
        CheckAgainst(literals, proof, commands).ShouldBe("valid", proof);
        foreach (string spared in literals)
        {
            CheckAgainst(literals.Where(literal => literal != spared), proof, commands).ShouldContain("not in the empty clause", customMessage: $"{proof} without {spared}");
        }
    }

    public static string Repeat(string text, int count) => string.Concat(Enumerable.Repeat(text, count));

    public static string[] Tokens(string text) => [.. Token().Matches(text).Select(match => match.Value)];

    [GeneratedRegex(@"[()]|[^\s()]+")]
    private static partial Regex Token();
}
