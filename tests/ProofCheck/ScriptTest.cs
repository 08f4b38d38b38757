using DlSmt.ProofCheck;
using static DlSmt.Tests.ProofCheck.Proofs;

namespace DlSmt.Tests.ProofCheck;

/// <summary>What is in force at a check, and which check a proof belongs to.</summary>
public sealed class ScriptTest
{
    // Shows that no whole number k lies strictly between 0 and 1.
    private const string Between = "(assert (< 0 k))(assert (< k 1))(check-sat)";
    private const string NoneBetween = "(res (<= k 0) (res (<= 1 k) (total-int k 0) (res (< k 1) (assume (< k 1)) (farkas 1 (< k 1) 1 (<= 1 k))))"
        + "(res (< 0 k) (assume (< 0 k)) (farkas 1 (< 0 k) 1 (<= k 0))))";

    [Theory]
    [InlineData("(assert p)(push 1)(assert (not p))(check-sat)(pop 1)", true)]
    [InlineData("(assert p)(push 1)(assert (not p))(pop 1)(check-sat)", false)]
    [InlineData("(assert p)(assert (not p))(push)(assert p)(pop)(check-sat)", true)]
    [InlineData("(assert p)(push 1000000000000)(assert (not p))(pop 1)(check-sat)", false)]
    [InlineData("(push 2)(pop 1)(assert p)(push 3)(pop 3)(assert (not p))(check-sat)", true)]
    [InlineData("(push 2)(pop 1)(assert p)(push 3)(pop 4)(assert (not p))(check-sat)", false)]
    [InlineData("(assert p)(push 0)(assert (not p))(pop 0)(pop 1)(check-sat)", true)]
    [InlineData("(assert p)(reset-assertions)(assert (not p))(check-sat)", false)]
    [InlineData("(reset-assertions)(declare-const p Bool)(assert p)(assert (not p))(check-sat)", true)]
    [InlineData("(assert p)(reset)(declare-const p Bool)(assert (not p))(check-sat)", false)]
    [InlineData("(assert p)(check-sat)(assert (not p))", false)]
    [InlineData("(assert p)(check-sat-assuming (q (not p)))", true)]
    [InlineData("(assert p)(check-sat (not p))", true)]
    [InlineData("(assert p)(check-sat-assuming ((not p)))(check-sat)", false)]
    [InlineData("(assert p)(assert-not p)(check-sat-using smt)", true)]
    [InlineData("(assert p)(assert-soft (not p))(check-sat)", false)]
    [InlineData("(assert p)(assert (not p) q)(check-sat)", false)]
    [InlineData("(assert p)(assert (let ((t q) (t p)) (not t)))(check-sat)", false)]
    [InlineData("(assert (as p Bool))(assert (let ((p q) (q p)) (not q)))(check-sat)", true)]
    [InlineData("(assert (let ((p q)) (bvult p #x0)))(assert p)(assert (forall ((p Int)) q))(assert (not p))(check-sat)", true)]
    [InlineData("(assert p) ; (assert (not p))\n(check-sat)", false)]
    [InlineData("(assert p) ; a comment\r(assert (not p))(check-sat)", true)]
    [InlineData("(assert p) #| | (assert (not p)) | ||# (check-sat)", false)]
    [InlineData("(assert p)(echo \"\"\")(assert (not p))(\"\"\")(set-info :a |)(assert (not p))(|)(check-sat)", false)]
    [InlineData("(assert p)(|assert| (not p))((assert (not p)))(check-sat)", false)]
    [InlineData("(assert p)(check-sat)(exit)(assert (not p))(check-sat)", false)]
    [InlineData("(assert p)(check-sat)(assert (not p))(check-sat)", true)]
    [InlineData("(assert p)(check-sat)(get-proof)(assert (not p))(check-sat)(get-proof)", false)]
    [InlineData("(check-sat)(push)(assert p)(assert (not p))(check-sat)(pop)(get-proof)(check-sat)", true)]
    public void BareProof_MayAssumeOnlyWhatIsInForce(string commands, bool isValid) =>
        Check(commands, Refutation).ShouldContain(isValid ? "valid" : "is not asserted at this check");

    [Theory]
    [InlineData("(declare-const k Int)", "valid")]
    [InlineData("(define-sort Second (A B) B)(define-sort Time () (Second Real Int))(declare-fun k () Time)", "valid")]
    [InlineData("(define-sort Second (A B) B)(declare-const k (Second Int Real))", "sort Int")]
    [InlineData("(define-sort Int () Real)(define-sort T (Int) Int)(declare-const k (T Real))", "sort Int")]
    [InlineData("(define-fun k () Real 1)", "sort Int")]
    [InlineData("(declare-const k Real)(declare-const k Int)", "sort Int")]
    [InlineData("(declare-const k Real)(push)(declare-const k Int)", "sort Int")]
    [InlineData("(push)(declare-const k Real)(pop)(declare-const k Int)", "valid")]
    [InlineData("(set-option :global-declarations true)(push)(declare-const k Real)(pop)(declare-const k Int)", "sort Int")]
    [InlineData("(set-option :global-declarations true)(declare-const k Real)(reset-assertions)(declare-const k Int)", "sort Int")]
    [InlineData("(push)(declare-const k Int)(pop)", "k is unknown")]
    [InlineData("(define-fun k () Int 0.5)", "k could not be read")]
    [InlineData("(define-fun k () Int (+ k 1))", "k could not be read")]
    [InlineData("(define-fun k () Real (^ 2.0 (- 1)))(declare-const k Int)", "k could not be read")]
    [InlineData("(define-fun-rec k () Real 0.5)(declare-const k Int)", "k could not be read")]
    [InlineData("(define-funs-rec ((k () Real)) (0.5))(declare-const k Int)", "k could not be read")]
    [InlineData("(declare-datatype T ((k)))(declare-const k Int)", "k could not be read")]
    [InlineData("(declare-sort T 0)(define-sort T () Int)(declare-const k T)", "k could not be read")]
    [InlineData("(assert (< (! x :named k) nonesuch))(declare-const k Real)", "k could not be read")]
    [InlineData("(assert (< (sin a) (! a :named k)))(declare-const k Int)", "k could not be read")]
    [InlineData("(minimize (! a :named k))(declare-const k Int)", "k could not be read")]
    [InlineData("(define-fun g ((t Int)) Int (! t :named k))", "k could not be read")]
    public void Declarations_AreNeverTakenForOthers(string commands, string answer) => Check(commands + Between, NoneBetween).ShouldContain(answer);

    [Fact]
    public void OperatorOfAnotherLogic_MayBeDefined() =>
        "(expand (abs a))".ShouldProve("+(= (abs a) (- a))", "(define-fun abs ((t Real)) Real (- t))");

    [Theory]
    [InlineData("QF_RDL", "valid")]
    [InlineData("QF_LRA", "valid")]
    [InlineData("ALL", "is not asserted")]
    public void Numerals_HaveTheSortOfTheLogic(string logic, string answer) =>
        (ProofChecker.FindFault($"(set-logic {logic})(assert (< 1 0))(check-sat)", "(res (< 1.0 0.0) (assume (< 1.0 0.0)) (farkas 1 (< 1.0 0.0)))") ?? "valid").ShouldContain(answer);

    [Fact]
    public void OmittedAssertion_IsMentioned() =>
        Check("(assert p)\n(assert (and (not p) (sin a)))(check-sat)", Refutation).ShouldEndWith("(the script was not fully read: line 2 column 23: sin is unknown, or not part of arithmetic)");

    [Theory]
    [InlineData("sat\nunsat\n@\nsat\nunsat\n@", "valid")]
    [InlineData("sat\nunsat @", "valid")]
    [InlineData("success\n(:name \"x\")\nsat\n((define-fun p () Bool true))\n((x 1))\nnot unsat (yet\nunsat\n(error \"a ) b\")\n(p (not p))\n((not p))\n()\n@\n@\nunknown\nunsat\n", "valid")]
    [InlineData("unsat\n@", "(not p) is not asserted")]
    [InlineData("sat\nunsat\n@\nunsat\n@", "line 5 column 32: assume: (not p) is not asserted")]
    [InlineData("sat\nunsat\n@\nsat\nunsat\n(rez p)", "no such rule")]
    [InlineData("sat\nunsat\n@\nsat\nunsat\n(assume p)", "ends in (+ p)")]
    [InlineData("sat\nunsat\n@\nsat\nunsat\nunsat", "no check for this verdict")]
    [InlineData("sat\nsat\n@", "no proof")]
    [InlineData("sat\nunsat\n(error \"no\")", "no proof")]
    [InlineData("", "no proof")]
    [InlineData("@\nunsat", "a verdict follows")]
    public void Verdicts_AreMatchedToChecksInOrder(string output, string answer) =>
        Check("(assert p)(check-sat)(push)(assert (not p))(check-sat)(pop)(check-sat)(check-sat-assuming ((not p)))", output.Replace("@", Refutation)).ShouldContain(answer);

    [Theory]
    [InlineData("", "@", "no check for this proof")]
    [InlineData("(get-proof)(check-sat)", "@", "no check for this proof")]
    [InlineData("(push)(pop 1 1)(check-sat)", "@", "cannot be followed past its line 1")]
    [InlineData("(assert (and p", "unsat\n@", "cut off")]
    [InlineData("(check-sat-assuming (nonesuch))(reset-assertions)(check-sat)", "(error \"\")\nunsat\n@", "cannot be matched")]
    [InlineData("(check-sat-assuming ((sin a)))(reset-assertions)(check-sat)", "(error \"\")\nunsat\n@\nsat", "valid")]
    public void DoubtfulScript_IsRefused(string commands, string output, string answer) =>
        Check(Contradiction + commands, output.Replace("@", Refutation)).ShouldContain(answer);
}
