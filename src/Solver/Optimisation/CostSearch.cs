using DlSmt.Search.Costs;
using DlSmt.Search.Learning;
using DlSmt.Search.Sat;
using DlSmt.Solver.Planning;
using DlSmt.Solver.Sessions;
using DlSmt.Theory.Collections;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Numbers;

namespace DlSmt.Solver.Optimisation;

/// <summary>
/// Clause learning that knows limits on sums, beside a search of the best model's neighbourhoods. Each limit has a guard,
/// which implies those of the looser ones, so what was learned serves on as the limit falls. It lasts as long as its scope.
/// </summary>
internal sealed class CostSearch
{
    private readonly OptimumSearch optimum;
    private readonly Session session;
    private readonly Cost cost;
    private readonly Effort effort = new();
    private readonly ClauseSearch search;
    private readonly Neighbourhoods neighbourhoods;
    private readonly SortedList<(Rational Limit, bool Admits), Formula> guards = [];
    private long stepsOfNeighbourhoods;

    public CostSearch(OptimumSearch optimum, Cost cost)
    {
        (this.optimum, session, this.cost) = (optimum, optimum.Session, cost);
        search = new ClauseSearch(session.Store, session.Stack, [], null, session.Options, effort, isFull: false, Bias.Neither);
        neighbourhoods = new Neighbourhoods(session.Store, effort, new Rng(session.Options.Seed), session.Options);
    }

    public long Steps => effort.Steps;

    /// <summary>Unsat if no model is within the limit. A model is only likely to be.</summary>
    /// <param name="looksAround">Whether the limit is near enough to the best model for its neighbourhoods to be of use.</param>
    public Outcome Check(Rational limit, bool isStrict, bool looksAround, long steps)
    {
        effort.Budget = optimum.Budget;
        Formula guard = GuardOf((limit, !isStrict));
        CostLimit[] limits = [.. optimum.Held.Select(held => new CostLimit(held.Cost.Summands, held.Least, IsStrict: false, Formula.True)), new CostLimit(cost.Summands, limit, isStrict, guard)];
        looksAround &= session.Options.Uses(Technique.Neighbourhoods);
        return session.Check([guard], optimum.Budget, steps, (assumptions, allowed) =>
        {
            search.Load(assumptions, limits: limits);
            Outcome? outcome = null;
            for (long end = effort.After(allowed); outcome is null && effort.Steps < end;)
            {
                long start = effort.Steps;
                bool isTheirTurn = looksAround && stepsOfNeighbourhoods < neighbourhoods.Promise * (start - stepsOfNeighbourhoods);
                outcome = isTheirTurn ? neighbourhoods.Try(search, session.Asked, optimum.Best) : search.Run(Math.Min(end - start, 10 * session.Options.Tuning.ShortestSlice));
                stepsOfNeighbourhoods += isTheirTurn ? effort.Steps - start + 1 : 0;
            }

            return outcome ?? Outcome.Stopped(StopReason.Effort);
        });
    }

    private Formula GuardOf((Rational, bool) limit)
    {
        FormulaStore store = session.Store;
        if (!guards.TryGetValue(limit, out Formula guard))
        {
            guards.Add(limit, guard = store.Boolean(store.NewVariable(Sort.Bool)));
            int place = guards.IndexOfKey(limit);
            session.Assert(place + 1 < guards.Count ? store.Implies(guard, guards.Values[place + 1]) : Formula.True);
            session.Assert(place > 0 ? store.Implies(guards.Values[place - 1], guard) : Formula.True);
        }

        return guard;
    }
}
