using DlSmt.ProofCheck.Steps;
using DlSmt.ProofCheck.Text;
using static DlSmt.Tests.ProofCheck.Proofs;

namespace DlSmt.Tests.ProofCheck;

public sealed class ResolutionTest
{
    [Theory]
    [InlineData("(res q (or- (or p q)) (or+ 0 (or q r)))", "-(or p q), +p, +(or q r)")]
    [InlineData("(res r (not+ (not p)) (not- (not q)))", "+(not p), +p, -(not q), -q")]
    [InlineData("(res p (not- (not p)) (not+ (not p)))", "-(not p), -p, +(not p), +p")]
    [InlineData("(res p (or- (or p q)) (=>- (=> p p)))", "-(or p q), +q, -(=> p p), +p")]
    [InlineData("(res p (=>- (=> p p)) (not- (not p)))", "-(=> p p), -p, -(not p)")]
    [InlineData("(! (refl x) :proves (+ (= y y)) :input)", "+(= x x)")]
    [InlineData("(let ((x y) (t x)) (refl t))", "+(= y y)")]
    [InlineData("(refl (let ((x y) (y x)) (- x y)))", "+(= (- y x) (- y x))")]
    [InlineData("(res p (let ((x y)) (refl x)) (refl |x|))", "+(= y y), +(= x x)")]
    [InlineData("(let-proof ((c (refl x))) (res p (let-proof ((c (refl y))) c) c))", "+(= y y), +(= x x)")]
    [InlineData("((define-fun g ((x Int)) (+ x y)) (res (= (g z) (+ z y)) (expand (g z)) (res (= (+ z y) (g z)) (symm (+ z y) (g z)) "
        + "(res (= (g z) (+ z y)) (expand (g z)) (trans (+ z y) (g z) (+ z y))))))", "+(= (+ z y) (+ z y))")]
    [InlineData("((define-fun g () Bool p) ((declare-fun h (Int) Real) (res (= (h x) (h x)) (refl (h x)) false-)))", "-false")]
    public void Proof_ProvesItsClause(string proof, string clause) => proof.ShouldProve(clause);

    [Theory]
    [InlineData("(res x (assume p) (assume p))", "pivot is not Boolean")]
    [InlineData("(let-proof ((c c)) c)", "no proof has the name c")]
    [InlineData("(res p (let-proof ((c (assume p))) c) c)", "no proof has the name c")]
    [InlineData("(res p (let ((t p)) (assume t)) (assume t))", "t is unknown")]
    [InlineData("(let ((p q)) (assume p))", "q is not asserted")]
    [InlineData("((define-fun g () (not g)) (expand g))", "g is unknown")]
    [InlineData("(res p ((define-fun g () p) (expand g)) (expand g))", "g is unknown")]
    [InlineData("((define-fun g ((k Int)) k) (refl k))", "k is unknown")]
    [InlineData("((define-fun p () false) (assume p))", "p is not asserted")]
    [InlineData("((declare-fun p () Bool) (assume p))", "p is not asserted")]
    [InlineData("((define-fun g () Int 0.5) (expand g))", "wrong sort")]
    [InlineData("((define-fun not ((k Bool)) k) (not- (not p)))", "no application of not")]
    [InlineData("((refine-fun p () false) (expand p))", "no such rule")]
    [InlineData("(res (! p :named m) (expand m) (assume p))", "m is unknown")]
    public void Names_KeepToTheirScopes(string proof, string cause) => Check(Contradiction + "(check-sat)", proof).ShouldContain(cause);

    [Fact]
    public void TwoDefinitionsOfOneName_AreTwoFunctions() => Check(
        "(check-sat)",
        "((define-fun g () true) (let-proof ((yes (res true true+ (res (= g true) (expand g) (=-1 (= g true))))))"
        + "((define-fun g () false) (res g yes (res false (res (= g false) (expand g) (=-2 (= g false))) false-)))))").ShouldContain("the proof ends in (+ g)");

    [Theory]
    [InlineData(1, 3)]
    [InlineData(2, 12)]
    [InlineData(3, 3000)]
    public void ClauseStack_AgreesWithSets(int seed, int atoms)
    {
        var random = new Random(seed);
        var stack = new ClauseStack(new Allowance());
        Stack<HashSet<int>> sets = [];
        for (int step = 0; step < 60_000; step++)
        {
            if (sets.Count < 2 || (sets.Count < 6 && random.Next(2) == 0))
            {
                int[] clause = [.. Enumerable.Range(0, random.Next(6)).Select(_ => 2 + random.Next(2 * atoms))];
                stack.Push(clause);
                sets.Push([.. clause]);
            }
            else if (random.Next(2 * atoms) == 0)
            {
                stack.Pop().ToArray().Order().ShouldBe(sets.Pop().Order());
            }
            else
            {
                int pivot = 1 + random.Next(atoms);
                (HashSet<int> second, HashSet<int> first) = (sets.Pop(), sets.Pop());
                first.Remove(2 * pivot);
                second.Remove((2 * pivot) + 1);
                (HashSet<int> larger, HashSet<int> smaller) = first.Count > second.Count ? (first, second) : (second, first);
                larger.UnionWith(smaller);
                sets.Push(larger);
                stack.Resolve(pivot);
            }
        }

        while (sets.Count > 0)
        {
            stack.Pop().ToArray().Order().ShouldBe(sets.Pop().Order());
        }
    }
}
