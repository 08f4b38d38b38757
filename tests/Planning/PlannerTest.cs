using DlSmt.Theory.Engines;
using static DlSmt.Tests.Frontend.Script;

namespace DlSmt.Tests.Planning;

/// <summary>The schedule that users get, on problems that are out of reach unless their structure is found.</summary>
public sealed class PlannerTest
{
    private const int Tasks = 30;

    private readonly Statistics statistics = new();

    [Theory]
    [InlineData("(or (<= (+ A 3) B) (<= (+ B 3) A))")]
    [InlineData("(xor (<= (+ A 3) B) (<= (+ B 3) A))")]
    [InlineData("(ite fAB (<= (+ A 3) B) (<= (+ B 3) A))")]
    [InlineData("(and (= fAB (<= (+ A 3) B)) (=> (not fAB) (<= (+ B 3) A)) (or fAB (not fAB) p))")]
    [InlineData("(or (<= eA B) (<= eB A))")]
    [InlineData("(>= (abs (- A B)) 3)")]
    [InlineData("(not (< (- 3) (- A B) 3))")]
    [InlineData("(=> p (or (<= eA B) (<= eB A)))")]
    public void OverloadedMachine_IsFoundUnderNames_AndTheCoreLeavesOutTheRest(string apart)
    {
        string script = "(set-option :produce-unsat-cores true)(declare-const p Bool)(declare-const u Int)(push)(assert (! p :named on))(assert (! (> u 0) :named spare))"
            + Each(Tasks, a => $"(declare-const s{a} Int)(declare-const es{a} Int)(assert (! (and (>= s{a} 0) (>= es{a} (+ s{a} 3)) (< es{a} {3 * Tasks})) :named w{a}))"
                + Each(a, b => $"(declare-const fs{a}s{b} Bool)(assert (! {apart.Replace("A", $"s{a}").Replace("B", $"s{b}")} :named a{a}_{b}))"));
        string[] replies = Solve(script + "(check-sat)(get-unsat-core)", Technique.CoreShrinking).Split('\n');
        replies[0].ShouldBe("unsat");
        replies[1].ShouldNotContain("spare");
        statistics["overloaded-machines"].ShouldBe(1);
    }

    [Fact]
    public void Tasks_KnownByTheirEnds_KeepTheirDurations()
    {
        string script = Each(Tasks, a => $"(declare-const e{a} Int)(assert (<= {a + 1} e{a} {(Tasks * (Tasks + 1) / 2) - 1}))"
            + Each(a, b => $"(assert (or (<= (+ e{a} {b + 1}) e{b}) (<= (+ e{b} {a + 1}) e{a})))"));
        Solve(script + "(check-sat)").ShouldBe("unsat\n");
        statistics["overloaded-machines"].ShouldBe(1);
    }

    [Theory]
    [InlineData(1499, "sat")]
    [InlineData(1498, "unsat")]
    public void LargeDistinct_IsNeverWrittenOut(int highest, string verdict)
    {
        string script = Each(1500, x => $"(declare-const x{x} Int)(assert (<= 0 x{x} {highest}))") + $"(assert (distinct{Each(1500, x => $" x{x}")}))";
        long before = GC.GetAllocatedBytesForCurrentThread();
        Solve(script + "(check-sat)").ShouldBe($"{verdict}\n");
        (GC.GetAllocatedBytesForCurrentThread() - before).ShouldBeLessThan(100 << 20);
    }

    [Theory]
    [InlineData("")]
    [InlineData("(assert (<= (- yA x0) 999))")]
    public void VariablesWithOnlyBounds_GetNoValueLiterals(string link)
    {
        string script = Each(12, x => $"(declare-const x{x} Int)(assert (<= 0 x{x} 10))") + $"(assert (distinct{Each(12, x => $" x{x}")}))"
            + Each(20_000, y => $"(declare-const y{y} Int)(assert (<= 0 y{y} 1000)){link.Replace("A", $"{y}")}");
        long before = GC.GetAllocatedBytesForCurrentThread();
        Solve(script + "(check-sat)").ShouldBe("unsat\n");
        (GC.GetAllocatedBytesForCurrentThread() - before).ShouldBeLessThan(300 << 20);
    }

    [Fact]
    public void Study_IsKept_WhileOnlyBoundsChange()
    {
        string script = "(declare-const end Int)" + Each(Tasks, a => $"(declare-const s{a} Int)(assert (>= s{a} 0))(assert (<= (+ s{a} 3) end))"
            + Each(a, b => $"(assert (or (<= (+ s{a} 3) s{b}) (<= (+ s{b} 3) s{a})))"));
        Solve(script + Each(4, round => $"(push)(assert (<= end {87 + round}))(check-sat)(pop)")).ShouldBe("unsat\nunsat\nunsat\nsat\n");
        statistics["auto-analyses"].ShouldBe(1);
    }

    private string Solve(string script, Technique disabled = Technique.None) =>
        Run(script, new() { EngineOptions = new EngineOptions { Statistics = statistics, Disabled = disabled } });
}
