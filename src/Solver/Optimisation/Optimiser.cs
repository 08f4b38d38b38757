using DlSmt.Solver.Sessions;
using DlSmt.Solver.Terms;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;

namespace DlSmt.Solver.Optimisation;

/// <summary>Optimises objectives with one incremental session, in a scope that is closed afterwards.</summary>
internal sealed class Optimiser(Session session, IReadOnlyList<Objective> objectives, Budget budget, Action<Improvement>? onImprovement)
{
    private const int LargeProblem = 100_000;

    private readonly ObjectiveBounds[] bounds = [.. objectives.Select(_ => ObjectiveBounds.Unknown)];
    private OptimumSearch? search;

    /// <summary>
    /// Takes the objectives in order, each among the models that are optimal for the earlier ones. An optimum that no model attains
    /// constrains nothing after it. If they are independent, each is optimised alone, and the model is that of the first.
    /// </summary>
    /// <param name="hint">Formulas that the first model should satisfy, as far as they can.</param>
    /// <exception cref="OutsideClassException">A named engine cannot take the problem.</exception>
    /// <exception cref="InternalFaultException">A model failed its check.</exception>
    public static Optimum Optimise(
        Session session, IReadOnlyList<Objective> objectives, IReadOnlyList<Formula> assumptions, Budget budget,
        bool areIndependent = false, IReadOnlyList<Formula>? hint = null, Action<Improvement>? onImprovement = null) => objectives.Count == 0
            ? new Optimum(session.CheckFrom(hint, assumptions, budget), [])
            : new Optimiser(session, objectives, budget, onImprovement).Run(assumptions, areIndependent, hint);

    /// <summary>
    /// A model that is Pareto optimal and, for each earlier point, better in some objective; Unsat if there is none left.
    /// Among such models an optimum in order is one, since whatever dominated it would be among them too.
    /// </summary>
    /// <param name="earlier">The value of each objective at each point. The new one is added.</param>
    /// <inheritdoc cref="Optimise" path="/exception"/>
    public static Optimum NextOfFront(
        Session session, IReadOnlyList<Objective> objectives, IReadOnlyList<Formula> assumptions, Budget budget,
        List<Term[]> earlier, IReadOnlyList<Formula>? hint = null, Action<Improvement>? onImprovement = null)
    {
        TermBuilder terms = session.Terms;
        TermMark mark = terms.Mark();
        session.Push();
        try
        {
            Term[] sums = [.. objectives.Select(objective => objective.AsTerm(terms).Times(objective.Maximises ? -1 : 1))];
            earlier.ForEach(point => session.Assert(terms.Store.Or([.. sums.Zip(point, (sum, value) => terms.LessThan(sum, value))])));
            Optimum optimum = Optimise(session, objectives, assumptions, budget, areIndependent: false, hint, onImprovement);
            if (optimum.Outcome is { Verdict: Verdict.Sat, Model: { } model } && new TermEvaluator(terms, model) is var values)
            {
                earlier.Add(Array.ConvertAll(sums, sum => Term.Of(values.ValueOf(sum))));
            }

            return optimum;
        }
        finally
        {
            session.Pop();
            terms.Rollback(mark);
        }
    }

    private Optimum Run(IReadOnlyList<Formula> assumptions, bool areIndependent, IReadOnlyList<Formula>? hint)
    {
        TermMark mark = session.Terms.Mark();
        session.Push();
        try
        {
            Cost?[] costs = ReadCosts(areIndependent);

            // A large problem will be studied in any case, and a first model from clause learning is of little use.
            session.SkipHeadStart(onlyIf: session.Store.NodeCount > LargeProblem && assumptions.Count == 0 && costs is [{ Difference: not null }]);
            Outcome first = session.CheckFrom(hint, assumptions, budget);
            if (first.Verdict != Verdict.Sat)
            {
                return new Optimum(first, bounds);
            }

            search = new OptimumSearch(session, budget, first.Model!);
            foreach (Formula assumption in assumptions)
            {
                session.Assert(assumption);
            }

            // Independent objectives go backwards, which leaves the model of the first.
            foreach (int index in areIndependent ? Enumerable.Range(0, costs.Length).Reverse() : Enumerable.Range(0, costs.Length))
            {
                if (areIndependent)
                {
                    MinimiseAlone(index, costs[index]);
                }
                else
                {
                    Minimise(index, costs[index]);
                }
            }

            return new Optimum(Outcome.Sat(search.Best), bounds);
        }
        catch (BudgetExhaustedException stop)
        {
            return new Optimum(Outcome.Stopped(stop.Reason) with { Model = search?.Best }, bounds);
        }
        finally
        {
            session.Pop();
            session.Terms.Rollback(mark);
        }
    }

    /// <summary>Null for an objective that is left to the search for cores, which can respect only earlier optima that are asserted.</summary>
    private Cost?[] ReadCosts(bool areIndependent)
    {
        var lineariser = new Lineariser(session.Terms);
        var costs = new Cost?[objectives.Count];
        bool isAfterSum = false;
        foreach ((int index, Objective objective) in objectives.Index())
        {
            costs[index] = !isAfterSum && objective.AsPenalties(session.Terms) is not null ? null : Cost.Of(session.Store, lineariser.Linearise(objective.AsTerm(session.Terms)), objective.Maximises);
            isAfterSum |= !areIndependent && costs[index] is { Difference: null };
            session.Want(costs[index]?.Summands.Select(summand => summand.Variable) ?? objective.AsPenalties(session.Terms)!.Variables(session.Store));
        }

        lineariser.Bounds.ForEach(session.Assert);
        return costs;
    }

    private void MinimiseAlone(int index, Cost? cost)
    {
        session.Push();
        try
        {
            Minimise(index, cost);
            search!.Held.Clear();
        }
        finally
        {
            session.Pop();
        }
    }

    private void Minimise(int index, Cost? cost)
    {
        void Report(ObjectiveBounds found)
        {
            (bool hasRisen, bool hasFallen) = (found.Lower != bounds[index].Lower, found.Upper != bounds[index].Upper);
            (bool isSolution, bool isBound) = objectives[index].Maximises ? (hasRisen, hasFallen) : (hasFallen, hasRisen);
            bounds[index] = found;
            session.Options.Log?.Invoke($"objective {index + 1}: between {found.Lower} and {found.Upper}");
            if (isSolution || isBound)
            {
                onImprovement?.Invoke(new Improvement(search!.Best, bounds, isSolution, isBound));
            }
        }

        if (cost is not null)
        {
            new Minimiser(search!, cost, Report).Run();
            return;
        }

        SoftObjective soft = objectives[index].AsPenalties(session.Terms)!;
        new PenaltyMinimiser(search!, soft, found => Report(new Cost([], objectives[index].Maximises ? -1 : 1, 0, false).Scale(found))).Run();
    }
}
