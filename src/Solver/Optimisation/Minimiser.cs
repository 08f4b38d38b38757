using DlSmt.Solver.Cases;
using DlSmt.Solver.Sessions;
using DlSmt.Solver.Terms;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Models;
using DlSmt.Theory.Numbers;

namespace DlSmt.Solver.Optimisation;

/// <summary>
/// Minimises a sum from both ends. Each model is first made as good as its own atoms allow, so only finitely many can follow.
/// A bound on a difference is an assumption of a plain check. For any other sum, the atoms that carry a model's flow are
/// forbidden together, which is complete by itself, and a <see cref="CostSearch"/> finds most such sets early.
/// </summary>
internal sealed class Minimiser(OptimumSearch search, Cost cost, Action<ObjectiveBounds> report)
{
    private const int EasyProbes = 24;
    private const int FirstFloorProbes = 24;
    private const int NodesPerFirstProbe = 20_000;
    private const long StepsPerNodeForAnyModel = 5000;
    private const int CeilingOverFloor = 4;

    private readonly Session session = search.Session;
    private readonly FormulaStore store = search.Store;
    private readonly (Variable Left, Variable Right)? difference = search.Held.Count == 0 ? cost.Difference : null;
    private CostSearch? costSearch;
    private ObjectiveValue lower = ObjectiveValue.MinusInfinity;
    private ObjectiveValue upper = ObjectiveValue.PlusInfinity;

    // How far above the lower bound the next refutation is tried.
    private Rational rise = Rational.One;

    private bool IsDone => lower == upper;

    private long Steps => session.Steps + (costSearch?.Steps ?? 0);

    /// <summary>Leaves an attainable optimum binding on later objectives.</summary>
    public void Run()
    {
        if (difference is not null)
        {
            Close();
            session.Assert(upper.IsAttainable ? store.AtMost(difference.Value.Left, difference.Value.Right, upper.Value) : Formula.True);
            return;
        }

        // What is forbidden on the way down includes the optimum itself in the end.
        session.Push();
        try
        {
            costSearch = session.LearnsClauses && session.Options.Uses(Technique.CostFlow) ? new CostSearch(search, cost) : null;
            Close();
        }
        finally
        {
            session.Pop();
        }

        search.Held.AddRange(upper.IsAttainable ? [(cost, upper.Value)] : []);
    }

    /// <summary>Narrows the interval as far as short probes can, and gives the effort of one.</summary>
    private long Sketch()
    {
        (Model first, int given) = (search.Best, session.Assertions.Count);
        Accept(first);
        long effort = session.Options.Tuning.FirstProbe;
        Verdict better = IsDone ? Verdict.Unsat : Probe(null, effort);
        if (better == Verdict.Unsat)
        {
            return effort;
        }

        var relaxation = new ModelTightener(store, Implicant.OfUnits(store, session.Stack.Range(0, given), first, search.Budget), first, search.Budget);
        Raise(relaxation.Minimise(cost));
        Bisect(effort, better == Verdict.Sat ? EasyProbes : 0, isPatient: false);
        session.SkipHeadStart(onlyIf: !IsDone && difference is not null);
        if (!IsDone && costSearch is not null && lower.Infinity == 0)
        {
            ApproachEvenly(relaxation.ToModel());
        }

        // Asking costs time in proportion to the problem, so a probe should get at least as much.
        effort *= 1 + (store.NodeCount / NodesPerFirstProbe);
        Bisect(effort, FirstFloorProbes, isPatient: true);
        return effort;
    }

    /// <summary>
    /// Looks for a model in which no costly variable is far above its ideal value. That is one difference to minimise, so the
    /// planner's strategies apply, and on a large schedule it is a far better start than clause learning finds.
    /// </summary>
    private void ApproachEvenly(Model ideal)
    {
        Variable[] costly = [.. cost.Summands.Where(summand => summand.Coefficient.Sign > 0 && !summand.Variable.IsZero).Select(summand => summand.Variable)];
        if (costly.Length == 0 || !Array.TrueForAll(costly, variable => store.SortOf(variable) == store.SortOf(costly[0])))
        {
            return;
        }

        // The best model is among those that have been forbidden.
        long effort = session.Options.Tuning.FirstProbe + (StepsPerNodeForAnyModel * store.NodeCount);
        if (OptimumSearch.Confirm(session.Check([], search.Budget, effort)) is not { Verdict: Verdict.Sat, Model: { } start })
        {
            return;
        }

        Variable excess = store.NewVariable(store.SortOf(costly[0]));
        start[excess] = costly.Max(variable => start[variable] - ideal[variable]);
        var evenly = new OptimumSearch(session, search.Budget, start);
        session.Push();
        try
        {
            Array.ForEach(costly, variable => session.Assert(store.AtMost(variable, excess, ideal[variable])));
            _ = new Minimiser(evenly, Cost.Of(store, Term.Of(excess), maximises: false), _ => { }).Sketch();
        }
        finally
        {
            session.Pop();
        }

        Accept(evenly.Best);
    }

    private void Close()
    {
        for (long effort = 4 * Sketch(); !IsDone; effort = Math.Min(effort + (effort / 2) + 1, 1L << 50))
        {
            Descend(CeilingOverFloor * effort);
            Climb(effort);
        }
    }

    /// <summary>Halves the interval with short probes. A patient search goes on below one that is too hard.</summary>
    private void Bisect(long effort, int probes, bool isPatient)
    {
        (Rational ceiling, Rational stride) = (upper.Value, Rational.Max(Rational.One, (upper.Value.Abs() / 4).Floor()));
        for (; probes > 0 && !IsDone; probes--, stride *= 2)
        {
            ceiling = Rational.Min(ceiling, upper.Value);
            Rational target = (lower.Infinity != 0 ? ceiling - stride : (lower.Value + ceiling) / 2).Floor();
            if (target >= ceiling || (lower.Infinity == 0 && target < lower.Value) || (lower.Epsilon > 0 && target == lower.Value))
            {
                return;
            }

            if (Probe(target, effort) == Verdict.Unknown)
            {
                (ceiling, probes) = (target, isPatient ? probes : 0);
            }
        }
    }

    /// <summary>Asks for better models, in strides that grow while they succeed. The refutation of the shortest stride is the proof.</summary>
    private void Descend(long effort)
    {
        long end = Steps + effort;
        for (Rational stride = Rational.One; !IsDone && Steps < end;)
        {
            Rational target = (upper.Value - stride).Floor();
            bool isLong = stride > Rational.One && (lower.Infinity != 0 || target > lower.Value);
            (long before, ObjectiveValue best) = (Steps, upper);
            Verdict verdict = Probe(isLong ? target : null, isLong ? Math.Min(end - Steps, (effort / 8) + 1) : end - Steps);
            stride = verdict == Verdict.Sat && 8 * (Steps - before) < effort ? 4 * stride : isLong && upper != best ? stride : Rational.One;
            end -= Steps == before ? (effort / 8) + 1 : 0;
        }
    }

    /// <summary>Refutes values from below, in strides that grow while they succeed.</summary>
    private void Climb(long effort)
    {
        for (long end = Steps + effort; !IsDone && Steps < end;)
        {
            rise = lower.Infinity != 0 ? rise * 2 : Rational.Max(Rational.One, Rational.Min(rise, ((upper.Value - lower.Value) / 2).Floor()));
            Rational target = (lower.Infinity != 0 ? upper.Value - rise : lower.Value + rise - (cost.IsWhole ? 1 : 0)).Floor();
            long before = Steps;
            if (target >= upper.Value || Probe(target, end - Steps) == Verdict.Unknown)
            {
                // Only a stride that had most of the effort was too long.
                rise = lower.Infinity == 0 && 2 * (end - before) > effort ? (rise / 2).Floor() : rise;
                return;
            }

            rise *= 4 * (Steps - before) < effort ? 2 : 1;
        }
    }

    /// <summary>Asks for a sum of at most the target, or with none for one that beats the best.</summary>
    private Verdict Probe(Rational? target, long effort)
    {
        (Rational limit, bool isStrict) = target is { } given ? (given, false) : cost.IsWhole ? (upper.Value - 1, false) : (upper.Value, upper.IsAttainable);
        session.Suggest(search.Best);
        Outcome outcome = OptimumSearch.Confirm(difference is var (left, right)
            ? session.Check([isStrict ? store.LessThan(left, right, limit) : store.AtMost(left, right, limit)], search.Budget, effort)
            : costSearch?.Check(limit, isStrict, looksAround: target is null, effort) ?? session.Check([], search.Budget, effort));
        if (outcome.Model is { } model)
        {
            Accept(model);
        }

        if (outcome.Verdict == Verdict.Unsat)
        {
            Raise(target is null ? upper : cost.IsWhole ? ObjectiveValue.Of(limit + 1) : new ObjectiveValue(0, limit, 1));
        }

        return outcome.Verdict;
    }

    private void Accept(Model model)
    {
        var tightener = new ModelTightener(store, session.BoundsAround(model, search.Budget), model, search.Budget);
        if (search.Held.TrueForAll(held => tightener.Minimise(held.Cost) == ObjectiveValue.Of(held.Least)) && tightener.Minimise(cost) is var least && least.CompareTo(upper) < 0)
        {
            Model best = session.Complete(tightener.ToModel());
            session.Verify(best, []);
            (search.Best, upper) = (best, least);
            report(cost.Scale(new ObjectiveBounds(lower, upper)));
        }

        if (difference is null && !IsDone)
        {
            session.Assert(!store.And([.. tightener.Carriers.Select(bound => bound.ToFormula(store))]));
        }
    }

    private void Raise(ObjectiveValue proved)
    {
        if (proved.CompareTo(lower) > 0)
        {
            // The forbidden models are no better than the best, but may be within a limit that it has since overtaken.
            lower = proved.CompareTo(upper) < 0 ? proved : upper;
            report(cost.Scale(new ObjectiveBounds(lower, upper)));
        }
    }
}
