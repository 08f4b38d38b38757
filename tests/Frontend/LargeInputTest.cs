using System.Text;
using DlSmt.Frontend;
using DlSmt.Frontend.Commands;
using DlSmt.Frontend.Syntax;
using static DlSmt.Tests.Frontend.Script;

namespace DlSmt.Tests.Frontend;

/// <summary>Inputs on which a recursive reader overflows its stack, and one that is not linear does not finish.</summary>
public sealed class LargeInputTest
{
    private const int Depth = 100_000;
    private const int Count = 3000;

    private static readonly string Many = Declarations + Each(Count, index => $"(declare-const p{index} Bool)(declare-const v{index} Int)");

    [Theory]
    [InlineData(500_000, "sat\n((p true))\n")]
    [InlineData(500_002, "(error \"line 2 column 2500009: nesting is deeper than the limit of 500,000\")\nunknown\n")]
    public void Nesting_IsSolvedUpToTheLimit(int depth, string replies) =>
        Solve($"(assert {Nest("(not ", "p", depth)})(check-sat)(get-value (p))").ShouldStartWith(replies);

    [Theory]
    [InlineData(10_000, "sat\n")]
    [InlineData(10_001, "(error \"line 2 column 14: a numeral is longer than the limit of 10,000 digits\")\nunknown\n")]
    public void Numerals_AreReadUpToTheLimit(int digits, string replies) => Solve($"(assert (> x {Repeat("9", digits)}))(check-sat)").ShouldBe(replies);

    [Fact]
    public void DeepLets_AreSolved() =>
        Solve($"(assert (let ((a x)) {Nest("(let ((a (+ a 1))) ", "(= a y)", Depth)}))(check-sat)(eval (- y x))").ShouldBe($"sat\n{Depth}\n");

    [Fact]
    public void DeepConnectives_AreSolved() =>
        Solve($"(assert (not p))(assert {Nest("(and q (or p ", "(< x y x)", Depth)}{Repeat(")", Depth)})(check-sat)").ShouldBe("unsat\n");

    [Fact]
    public void RepeatedDoubling_IsExact() =>
        Solve($"(assert (let ((a (- x y))) {Nest("(let ((a (+ a a))) ", "(< 3 a)", Depth)}))(assert (< x (+ y 2)))(check-sat)(eval (- x y))").ShouldBe("sat\n1\n");

    [Fact]
    public void RepeatedSquaring_IsRefusedByName() =>
        Solve($"(assert (let ((a 3)) {Nest("(let ((a (* a a))) ", "(< x a)", 100)}))(check-sat)").ShouldEndWith("longer than the limit of 100,000 digits\")\nunknown\n");

    [Fact]
    public void LongSums_Cancel()
    {
        string sum = Each(Count, index => $"(+ v{index} ");
        Run($"{Many}(assert (= {sum}x{Repeat(")", Count)} {sum}y 2{Repeat(")", Count)}))(check-sat)(eval (- x y))").ShouldBe("sat\n2\n");
    }

    [Fact]
    public void FunctionsThatCallTheLastTwice_DoNotBlowUp()
    {
        string shared = "(define-fun f0 ((a Int)) Bool (< a y))" + Each(Count, index => $"(define-fun f{index + 1} ((a Int)) Bool (and (f{index} a) (or p (f{index} a))))");
        string composed = "(define-fun g0 ((a Int)) Int (+ a 1))" + Each(100, index => $"(define-fun g{index + 1} ((a Int)) Int (g{index} (g{index} a)))");
        Solve($"{shared}{composed}(assert (f{Count} x))(assert (= y (g100 x)))(check-sat)(eval (- y x))(assert (f{Count} (g100 x)))(check-sat)")
            .ShouldBe($"sat\n{System.Numerics.BigInteger.One << 100}\nunsat\n");
    }

    [Theory]
    [InlineData("(ite p# v# a)", "(< a y)")]
    [InlineData("(ite p# (+ a 1) a)", "(< a y)")]
    [InlineData("(ite (< a v#) v# a)", "(< a y)")]
    [InlineData("(+ a (ite p# # 0))", "(< a y)")]
    [InlineData("(ite p# (- v# y) a)", "(< a 5)")]
    [InlineData("(abs a)", "(< a 5)")]
    public void NestedChoices_GiveAFormulaOfLinearSize(string step, string use)
    {
        string lets = Each(Count, index => $"(let ((a {step.Replace("#", $"{index}", StringComparison.Ordinal)})) ");
        string text = $"{Many}(assert (let ((a x)) {lets}{use}{Repeat(")", Count)}))";
        ScriptLoader.Load(new MemoryStream(Encoding.ASCII.GetBytes(text))).Store.NodeCount.ShouldBeLessThan(10 * Count);
    }

    [Theory]
    [InlineData("")]
    [InlineData("(set-option :global-declarations true)")]
    public void RoundsOfPushAndPop_LeaveNothingBehind(string options)
    {
        string declared = options == "" ? "(declare-const z# Int)(assert (< x z# y))" : "";
        string rounds = Each(2000, index => $"(push){declared}(assert (< (- y x) #))(check-sat)(pop)".Replace("#", $"{index}", StringComparison.Ordinal));
        var reader = new CommandReader(new MemoryStream(Encoding.ASCII.GetBytes(options + Declarations + rounds)));
        using var replies = new Replies(TextWriter.Null, TextWriter.Null, allowFiles: false);
        var interpreter = new Interpreter(reader, replies, Checked, new Interruption());
        var sizes = new HashSet<ContextMark>();
        while (reader.Read())
        {
            bool isPop = reader.Head == Word.Pop;
            interpreter.Execute().ShouldBeNull();
            if (isPop)
            {
                sizes.Add(interpreter.Context.Mark());
            }
        }

        sizes.ShouldHaveSingleItem();
    }

    private static string Nest(string opening, string core, int depth) => Repeat(opening, depth) + core + Repeat(")", depth);

    private static string Solve(string commands) => Run(Declarations + commands, new ScriptOptions());
}
