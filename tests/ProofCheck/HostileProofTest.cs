using System.Text;
using DlSmt.ProofCheck;
using static DlSmt.Tests.ProofCheck.Proofs;

namespace DlSmt.Tests.ProofCheck;

/// <summary>Proofs that are malformed, cut off, very deep, or far larger than they look.</summary>
public sealed class HostileProofTest
{
    private const int Depth = 80_000;
    private const string Script = "(define-fun g ((k Int)) Bool (> k 2))(assert (! (and (g x) (<= x |y|)) :named both))(assert (<= y 1))(check-sat)";
    private const string Proof = """
        (let ((and2 (and (g x) (<= x y))) (above (< 2 x))) (let ((whole (! and2 :named both)))
        (let-proof ((c1 (res whole (assume whole) (res (= whole and2) (del! whole) (=-2 (= whole and2))))))
        (let-proof ((c2 (res (g x) (res and2 c1 (and- 0 and2)) (res (= (g x) (> x 2)) (expand (g x)) (=-2 (= (g x) (> x 2)))))))
        (res above (res (> x 2) c2 (res (= (> x 2) above) (expand (> x 2)) (=-2 (= (> x 2) above))))
        (res (<= x y) (res and2 c1 (and- 1 and2)) (res (<= y 1) (assume (<= y 1)) (farkas 1 above 1 (<= x y) 1 (<= y 1)))))))))
        """;

    [Fact]
    public void EveryPrefix_IsRefused()
    {
        Check(Script, Proof).ShouldBe("valid");
        Enumerable.Range(1, Proof.Length - 1).Select(length => Check(Script, Proof[..length])).ShouldAllBe(fault => fault.EndsWith("the text is cut off"));
        Check(Script, Proof + ")").ShouldEndWith("this parenthesis closes nothing");
    }

    [Fact]
    public void NoChangeOfTokens_RefutesASatisfiableScript()
    {
        var random = new Random(1);
        string[] original = Tokens(Proof.Replace("(<= y 1)", "(<= y 3)")), strays = [.. original, "\"", "|", "#|", ";", ":a", "1.", "-1", "()", "let", "as", "\0"];
        for (int round = 0; round < 3000; round++)
        {
            string[] tokens = [.. original];
            for (int change = random.Next(3); change >= 0; change--)
            {
                tokens[random.Next(tokens.Length)] = random.Next(4) == 0 ? "" : strays[random.Next(strays.Length)];
            }

            Check(Script.Replace("(<= y 1)", "(<= y 3)"), string.Join(' ', tokens)).ShouldNotBe("valid");
        }
    }

    [Fact]
    public void Tokens_MayArriveInPieces()
    {
        string name = new('n', 200_000);
        byte[] proof = Encoding.UTF8.GetBytes($"\uFEFFunsat\n#| |# ; é\r\n(let ((|{name}| p)) (let ((p {name})) {Proof}))");
        ProofChecker.FindFault(Encoding.UTF8.GetBytes(Declarations + Script), new Trickle(proof)).ShouldBeNull();
    }

    [Theory]
    [InlineData("(let ((t p)) ", ")")]
    [InlineData("(let-proof ((c true+)) ", ")")]
    [InlineData("(let-proof ((c ", ")) c)")]
    [InlineData("(res p (assume p) ", ")")]
    [InlineData("(res (not p) ", " (res p (assume p) (not- (not p))))")]
    [InlineData("(! ", " :a)")]
    [InlineData("((define-fun g () p) ", ")")]
    public void DeepProof_IsChecked(string before, string after)
    {
        string proof = $"(res (not p) (assume (not p)) {Repeat(before, Depth)}{Refutation}{Repeat(after, Depth)})";
        Check(Contradiction + "(check-sat)", proof).ShouldBe("valid");
        Check(Contradiction + "(check-sat)", Repeat(before, Depth)).ShouldEndWith("the text is cut off");
    }

    [Theory]
    [InlineData("(not ", ")")]
    [InlineData("(let ((p (or p p))) ", ")")]
    [InlineData("(let ((t ", ")) (and t t))")]
    [InlineData("(! ", " :a)")]
    public void DeepTerm_IsReadAndSubstitutedInto(string before, string after)
    {
        string term = $"{Repeat(before, Depth)}p{Repeat(after, Depth)}";
        string commands = $"(define-fun g ((p Bool)) Bool {term})(assert (not (= (g p) {term})))(check-sat)";
        Check(commands, $"(let ((e (= (g p) {term}))) (res e (expand (g p)) (res (not e) (assume (not e)) (not- (not e)))))").ShouldBe("valid");
        Check("(check-sat)", $"(assume {term})").Length.ShouldBeLessThan(400);
    }

    [Fact]
    public void ExplodingSteps_AreRefused()
    {
        string Refusal(string step) => Check("(check-sat)", $"(let ((big {new string('9', 90_000)})) {step})");
        string numbers = string.Join(' ', Enumerable.Range(0, 5000));
        Check("(check-sat)", $"(let () (distinct+ (distinct {numbers})))").ShouldContain("distinct+: this takes far more work");
        Check("(check-sat)", $"(let () (poly* (* {Repeat("(+ x y) ", 64)}) x))").ShouldContain("poly*: this takes far more work");
        Check("(check-sat)", $"(let-proof ((c (trans {numbers})) {Repeat("(c c)", 5000)}) c)").ShouldContain("far more work");
        Refusal($"(farkas 1 (< (* {Repeat("big ", 10_000)}) 0))").ShouldContain("farkas: this takes far more work");
        Refusal($"(refl {new string('9', 100_001)})").ShouldContain("over 100,000 digits");
        Refusal($"((declare-fun g () {Repeat("(Array ", Depth)}").ShouldContain("nested over 100 deep");
        Refusal(Repeat("(", Depth)).ShouldContain("expected a symbol");
    }

    private sealed class Trickle(byte[] bytes) : MemoryStream(bytes)
    {
        public override int Read(byte[] buffer, int offset, int count) => base.Read(buffer, offset, Math.Min(count, 1));
    }
}
