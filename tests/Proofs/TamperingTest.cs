using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;
using DlSmt.Tests.Frontend;
using static DlSmt.Tests.Search.SearchChecks;

namespace DlSmt.Tests.Proofs;

/// <summary>The solver's own proofs, changed in one place.</summary>
public sealed partial class TamperingTest
{
    private static readonly Dictionary<string, string> Opposites = new()
    {
        ["or-"] = "and+",
        ["or+"] = "and-",
        ["and-"] = "or+",
        ["and+"] = "or-",
        ["not-"] = "not+",
        ["not+"] = "not-",
        ["total"] = "trichotomy",
        ["=-1"] = "=+1",
        ["=-2"] = "=+2",
        ["expand"] = "refl",
        ["assume"] = "refl",
    };

    [Fact]
    public void AChangedStep_IsRejected() => ForRefutations((random, script, proof) =>
        Proving.FindFault(script, Change(random, proof, RuleName(), rule => Opposites[rule])).ShouldNotBeNull(script));

    [Fact]
    public void AChangedConstant_IsRejected()
    {
        (int changed, int rejected) = (0, 0);
        ForRefutations((random, script, proof) =>
        {
            if (Change(random, proof, Numeral(), number => Shift(random, number)) is var tampered && tampered != proof)
            {
                (changed, rejected) = (changed + 1, rejected + (Proving.FindFault(script, tampered) is null ? 0 : 1));
            }
        });

        // A few changes give another valid proof, such as a larger factor on a comparison of constants.
        rejected.ShouldBeGreaterThan(changed * 85 / 100);
    }

    [Fact]
    public void AChangedAssertion_IsRejected_WheneverTheScriptBecomesSatisfiable()
    {
        int satisfiable = 0;
        ForRefutations((random, script, proof) =>
        {
            string changed = random.Next(2) == 0 ? Change(random, script, Numeral(), number => Shift(random, number)) : Change(random, script, Assertion(), _ => "(assert true)");
            if (Script.Run(changed, new()) == "sat\n")
            {
                satisfiable++;
                Proving.FindFault(changed, proof).ShouldNotBeNull(changed).ShouldContain("is not asserted at this check");
            }
        });
        satisfiable.ShouldBeGreaterThan(10);
    }

    private static void ForRefutations(Action<Random, string, string> property)
    {
        int refuted = 0;
        ForSeeds(100, random =>
        {
            string script = Proving.Draw(random.GetItems(["shop", "frequencies", "ranking", "windows"], 1)[0], random);
            string proof = Proving.Run(script).Proofs;
            for (int round = 0; round < 8 && proof != "sat\n"; round++, refuted++)
            {
                property(random, script, proof);
            }
        });
        refuted.ShouldBeGreaterThan(150);
    }

    private static string Shift(Random random, string number) => $"{BigInteger.Parse(number, CultureInfo.InvariantCulture) + random.Next(1, 20)}";

    private static string Change(Random random, string text, Regex place, Func<string, string> replace) =>
        place.Matches(text) is { Count: > 0 } all && all[random.Next(all.Count)] is var one ? text[..one.Index] + replace(one.Value) + text[(one.Index + one.Length)..] : text;

    [GeneratedRegex(@"(?<=\()(or[-+]|and[-+]|not[-+]|total|=-[12]|expand|assume)(?= )")]
    private static partial Regex RuleName();

    [GeneratedRegex(@"(?<= )\d+(?=[ .)])")]
    private static partial Regex Numeral();

    [GeneratedRegex(@"(?m)^\(assert .*$")]
    private static partial Regex Assertion();
}
