using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Models;
using DlSmt.Theory.Numbers;

namespace DlSmt.Solver.Optimisation;

/// <summary>
/// Minimises left - right. Each model is first made as good as its own atoms allow, so only finitely many can follow.
/// Cheap probes take long strides from both ends; the full effort goes to beating the best model, which ends in the proof.
/// </summary>
internal sealed class DifferenceMinimiser(OptimumSearch search, Variable left, Variable right, Action<ObjectiveBounds> report)
{
    private const int ProbesPerRound = 12;
    private const int EffortOfProofOverProbe = 32;

    private readonly FormulaStore store = search.Store;
    private ObjectiveValue lower = ObjectiveValue.MinusInfinity;
    private ObjectiveValue upper;

    private bool IsDone => lower == upper;

    /// <summary>Leaves an attainable optimum asserted.</summary>
    public void Run()
    {
        // The bounds asserted on the way down exclude the optimum itself in the end, so they get a scope of their own.
        search.Session.Push();
        try
        {
            Accept(search.Best);
            for (long effort = search.Session.Options.Tuning.FirstProbe; !IsDone;)
            {
                Bisect(effort);
                effort = Descend(EffortOfProofOverProbe * effort) ? effort : Math.Min(2 * effort, 1L << 50);
            }
        }
        finally
        {
            search.Session.Pop();
        }

        if (upper.IsAttainable)
        {
            search.Session.Assert(store.AtMost(left, right, upper.Value));
        }
    }

    /// <summary>Probes between the bounds. After a probe that is too hard, looks for an easy refutation further down.</summary>
    private void Bisect(long effort)
    {
        Rational ceiling = upper.Value;
        Rational stride = Rational.Max(Rational.One, (ceiling.Abs() / 4).Floor());
        for (int probe = 0, failures = 0; probe < ProbesPerRound && failures < 3 && !IsDone; probe++, stride *= 2)
        {
            ceiling = Rational.Min(ceiling, upper.Value);
            Rational target = (lower.Infinity != 0 ? ceiling - stride : (lower.Value + ceiling) / 2).Floor();
            if (target >= ceiling || (lower.Infinity == 0 && target <= lower.Value))
            {
                return;
            }

            Outcome outcome = search.Check([store.AtMost(left, right, target)], effort);
            if (outcome.Verdict == Verdict.Sat)
            {
                Accept(outcome.Model!);
            }
            else if (outcome.Verdict == Verdict.Unsat)
            {
                Report(store.SortOf(left) == Sort.Int ? ObjectiveValue.Of(target + 1) : new ObjectiveValue(0, target, 1));
            }
            else
            {
                ceiling = target;
                failures++;
            }
        }
    }

    /// <summary>Asks for a few better models in a row. False if one took more than this effort.</summary>
    private bool Descend(long effort)
    {
        for (int step = 0; step < ProbesPerRound && !IsDone; step++)
        {
            Outcome outcome = search.Check([], effort);
            if (outcome.Verdict == Verdict.Unknown)
            {
                return false;
            }

            if (outcome.Verdict == Verdict.Sat)
            {
                Accept(outcome.Model!);
            }
            else
            {
                Report(upper);
            }
        }

        return true;
    }

    private void Accept(Model model)
    {
        (search.Best, upper) = new ModelTightener(store, search.Session.BoundsAround(model, search.Budget), model, search.Budget).Minimise(left, right);
        search.Session.Verify(search.Session.Complete(search.Best), []);
        Report(lower);
        if (!IsDone)
        {
            search.Session.Assert(upper.IsAttainable ? store.LessThan(left, right, upper.Value) : store.AtMost(left, right, upper.Value));
        }
    }

    private void Report(ObjectiveValue proved)
    {
        lower = proved;
        report(new ObjectiveBounds(lower, upper));
    }
}
