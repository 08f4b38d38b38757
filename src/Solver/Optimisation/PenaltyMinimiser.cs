using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Models;
using DlSmt.Theory.Numbers;

namespace DlSmt.Solver.Optimisation;

/// <summary>
/// Minimises the weight of violated soft constraints by relaxing cores (the OLL method). At all times a model's penalty is
/// at least the lower bound, and equals it exactly if the model grants every wish. Heavy wishes are tried first.
/// </summary>
internal sealed class PenaltyMinimiser(OptimumSearch search, SoftObjective objective, Action<ObjectiveBounds> report)
{
    private readonly FormulaStore store = search.Store;
    private List<Wish> wishes = [];
    private Rational lower;

    /// <summary>Leaves the optimum asserted.</summary>
    public void Run()
    {
        foreach ((Formula formula, Rational weight) in objective.Constraints.Where(constraint => !constraint.Weight.IsZero))
        {
            wishes.AddRange(formula == Formula.False ? [] : [new Wish(formula.NegatedIf(weight.Sign < 0), weight.Abs(), null)]);
            lower += formula == Formula.False ? weight : Rational.Min(weight, Rational.Zero);
        }

        Rational upper = PenaltyOf(search.Best);
        Rational threshold = wishes.Select(wish => wish.Weight).DefaultIfEmpty().Max();
        for (Report(upper); lower < upper; Report(upper))
        {
            Outcome outcome = search.Check([.. wishes.Where(wish => wish.Weight >= threshold).Select(wish => wish.Formula).Distinct()]);
            if (outcome.Verdict == Verdict.Unsat)
            {
                Relax([.. outcome.Core!], threshold);
                continue;
            }

            Rational penalty = PenaltyOf(outcome.Model!);
            (search.Best, upper) = penalty < upper ? (outcome.Model!, penalty) : (search.Best, upper);
            threshold = wishes.Select(wish => wish.Weight).Where(weight => weight < threshold).DefaultIfEmpty().Max() / 2;
        }

        search.Session.Assert(store.And([.. wishes.Select(wish => wish.Formula)]));
    }

    private void Report(Rational upper) => report(new ObjectiveBounds(ObjectiveValue.Of(lower), ObjectiveValue.Of(upper)));

    private Rational PenaltyOf(Model model)
    {
        var evaluator = new Evaluator(store, model);
        return objective.Constraints.Aggregate(Rational.Zero, (sum, constraint) => evaluator.Holds(constraint.Formula) ? sum : sum + constraint.Weight);
    }

    /// <summary>One wish of the core must fail, so its least weight is paid; the new wish is that no second one does.</summary>
    private void Relax(HashSet<Formula> core, Rational threshold)
    {
        int[] members = [.. Enumerable.Range(0, wishes.Count).Where(index => wishes[index].Weight >= threshold && core.Remove(wishes[index].Formula))];
        Rational paid = members.Min(index => wishes[index].Weight);
        lower += paid;
        foreach (int index in members)
        {
            wishes[index] = wishes[index] with { Weight = wishes[index].Weight - paid };
            if (wishes[index].Counter is { } counter)
            {
                WishForNoMoreThan(counter.Next(store), paid);
            }
        }

        WishForNoMoreThan(FailureCounter.First(store, [.. members.Select(index => !wishes[index].Formula)]).Next(store), paid);
        wishes = [.. wishes.Where(wish => !wish.Weight.IsZero)];
    }

    private void WishForNoMoreThan(FailureCounter counter, Rational weight)
    {
        search.Budget.Spend(counter.Failures.Length);
        if (counter.Reached[^1] != Formula.False)
        {
            wishes.Add(new Wish(!counter.Reached[^1], weight, counter));
        }
    }

    private readonly record struct Wish(Formula Formula, Rational Weight, FailureCounter? Counter);

    /// <summary>One column of a sequential counter: entry i says that some fixed number of the first i failures happen.</summary>
    private sealed record FailureCounter(Formula[] Failures, Formula[] Reached)
    {
        public static FailureCounter First(FormulaStore store, Formula[] failures) =>
            new FailureCounter(failures, [.. Enumerable.Repeat(Formula.True, failures.Length + 1)]).Next(store);

        public FailureCounter Next(FormulaStore store)
        {
            var next = new Formula[Reached.Length];
            next[0] = Formula.False;
            for (int i = 0; i < Failures.Length; i++)
            {
                next[i + 1] = store.Or(next[i], store.And(Reached[i], Failures[i]));
            }

            return this with { Reached = next };
        }
    }
}
