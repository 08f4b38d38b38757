using DlSmt.Solver.Optimisation;
using DlSmt.Solver.Sessions;
using DlSmt.Solver.Terms;
using DlSmt.Tests.Search;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Numbers;
using static DlSmt.Tests.Search.SearchChecks;

namespace DlSmt.Tests.Optimisation;

public sealed class OptimiserTest
{
    /// <summary>The oracle is asked whether each claimed optimum is reached, or approached, and whether anything beats it.</summary>
    [Fact]
    public void Optimise_RandomObjectivesInOrder_MatchEnumeration()
    {
        var statistics = new Statistics();
        ForSeeds(1200, random =>
        {
            var store = new FormulaStore();
            var formulas = new RandomFormulas(store, random);
            formulas.Declare(3, 1);
            var session = new Session(store, random.Next(2) == 0 ? EngineKind.Auto : EngineKind.Cdcl, RandomOptions(random, statistics));
            List<Formula> facts = [.. Enumerable.Range(0, random.Next(1, 7)).Select(_ => formulas.Next(random.Next(3)))];
            facts[1..].ForEach(session.Assert);
            Objective[] objectives = [.. Enumerable.Range(0, random.Next(1, 4)).Select(_ => RandomObjective(formulas, random))];

            Optimum optimum = Optimiser.Optimise(session, objectives, [facts[0]], new Budget());

            VerdictOf(optimum.Outcome, store, facts).ShouldBe(new AtomEnumerator(store, facts).Decide());
            session.Assertions.ShouldBe(facts[1..]);
            for (int i = 0; i < objectives.Length && optimum.Outcome.Verdict == Verdict.Sat; i++)
            {
                optimum.Bounds[i].IsExact.ShouldBeTrue();
                ObjectiveValue value = optimum.Bounds[i].Lower;
                statistics.Add(objectives[i] is SoftObjective ? "soft" : value.IsAttainable ? "attained" : value.Infinity == 0 ? "approached" : "unbounded");
                facts.Add(objectives[i] is SoftObjective soft ? Confirm(store, facts, soft, value) : Confirm(store, facts, (TermObjective)objectives[i], value));
                VerdictOf(optimum.Outcome, store, facts);
            }
        });
        statistics.ShouldHaveCounted("soft", "attained", "approached", "unbounded");
    }

    [Fact]
    public void Optimise_Cancelled_KeepsTheBestModelAndProvedBounds()
    {
        var store = new FormulaStore();
        using var cancellation = new CancellationTokenSource();
        var session = new Session(store, EngineKind.Cdcl, new EngineOptions { Log = CancelAtFirstBound });
        Variable x = store.NewVariable(Sort.Int);
        session.Assert(store.Or(store.Equal(x, Variable.IntZero, 3), store.Equal(x, Variable.IntZero, 9)));

        Optimum optimum = Optimiser.Optimise(session, [new TermObjective(Term.Of(x).Merge(Term.Of(1)), Maximises: false)], [], new Budget(cancellation: cancellation.Token));

        optimum.Outcome.Reason.ShouldBe(StopReason.Cancelled);
        optimum.Bounds[0].ShouldBe(new ObjectiveBounds(ObjectiveValue.MinusInfinity, ObjectiveValue.Of(optimum.Outcome.Model![x] + 1)));

        void CancelAtFirstBound(string line)
        {
            if (line.StartsWith("objective", StringComparison.Ordinal))
            {
                cancellation.Cancel();
            }
        }
    }

    private static Objective RandomObjective(RandomFormulas formulas, Random random) =>
        random.Next(3) == 0
            ? new SoftObjective([.. Enumerable.Range(0, random.Next(7)).Select(_ => (formulas.Next(0), Rational.Of(random.Next(-1, 6), random.Next(1, 3))))])
            : new TermObjective(Term.Of(formulas.Number()).Merge(-Term.Of(formulas.Number())).Merge(Term.Of(random.Next(3))), Maximises: random.Next(2) == 0);

    private static bool IsSatisfiable(FormulaStore store, List<Formula> facts, Formula extra) =>
        new AtomEnumerator(store, [extra, .. facts]).Decide() == Verdict.Sat;

    /// <summary>Returns what the optimum adds for later objectives.</summary>
    private static Formula Confirm(FormulaStore store, List<Formula> facts, TermObjective goal, ObjectiveValue value)
    {
        (Variable left, Variable right) = (goal.Maximises ? -goal.Term : goal.Term).Ends(store);
        ObjectiveValue least = goal.Maximises ? -value.Plus(-goal.Term.Offset) : value.Plus(-goal.Term.Offset);
        Rational huge = System.Numerics.BigInteger.Pow(10, 40);
        if (least.Infinity != 0)
        {
            least.ShouldBe(ObjectiveValue.MinusInfinity);
            IsSatisfiable(store, facts, store.AtMost(left, right, -huge)).ShouldBeTrue();
            return Formula.True;
        }

        least.Epsilon.ShouldBeOneOf(0, 1);
        IsSatisfiable(store, facts, store.LessThan(left, right, least.Value)).ShouldBeFalse();
        IsSatisfiable(store, facts, store.AtMost(left, right, least.Value)).ShouldBe(least.IsAttainable);
        IsSatisfiable(store, facts, store.AtMost(left, right, least.Value + (1 / huge))).ShouldBeTrue();
        return least.IsAttainable ? store.AtMost(left, right, least.Value) : Formula.True;
    }

    private static Formula Confirm(FormulaStore store, List<Formula> facts, SoftObjective soft, ObjectiveValue value)
    {
        (Formula Case, Rational Penalty)[] possible =
        [
            .. from violated in Enumerable.Range(0, 1 << soft.Constraints.Count)
               let chosen = soft.Constraints.Select((constraint, i) => (constraint, IsViolated: (violated >> i & 1) != 0)).ToArray()
               let formula = store.And([.. chosen.Select(choice => choice.constraint.Formula.NegatedIf(choice.IsViolated))])
               where IsSatisfiable(store, facts, formula)
               select (formula, chosen.Aggregate(Rational.Zero, (sum, choice) => choice.IsViolated ? sum + choice.constraint.Weight : sum)),
        ];
        value.ShouldBe(ObjectiveValue.Of(possible.Min(option => option.Penalty)));
        return store.Or([.. possible.Where(option => option.Penalty == value.Value).Select(option => option.Case)]);
    }
}
