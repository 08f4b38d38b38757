using DlSmt.Solver.Sessions;
using DlSmt.Solver.Terms;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;

namespace DlSmt.Solver.Optimisation;

/// <summary>
/// Optimises objectives in order, each among the models that are optimal for the earlier ones. An optimum that no model
/// attains constrains nothing after it. All checks go to one incremental session, in a scope that is closed afterwards.
/// </summary>
internal static class Optimiser
{
    /// <exception cref="OutsideClassException">A named engine cannot take the problem.</exception>
    /// <exception cref="InternalFaultException">A model failed its check.</exception>
    public static Optimum Optimise(Session session, IReadOnlyList<Objective> objectives, IReadOnlyList<Formula> assumptions, Budget budget)
    {
        ObjectiveBounds[] bounds = [.. objectives.Select(_ => ObjectiveBounds.Unknown)];
        if (objectives.Count == 0)
        {
            return new Optimum(session.Check(assumptions, budget), bounds);
        }

        OptimumSearch? search = null;
        TermMark mark = session.Terms.Mark();
        session.Push();
        try
        {
            session.Want(objectives.OfType<DifferenceObjective>().SelectMany(objective => new[] { objective.Left, objective.Right }));
            Outcome first = session.Check(assumptions, budget);
            if (first.Verdict != Verdict.Sat)
            {
                return new Optimum(first, bounds);
            }

            search = new OptimumSearch(session, budget, first.Model!);
            foreach (Formula assumption in assumptions)
            {
                session.Assert(assumption);
            }

            for (int index = 0; index < objectives.Count; index++)
            {
                Optimise(search, objectives[index], found =>
                {
                    bounds[index] = found;
                    session.Options.Log?.Invoke($"objective {index + 1}: between {found.Lower} and {found.Upper}");
                });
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

    private static void Optimise(OptimumSearch search, Objective objective, Action<ObjectiveBounds> report)
    {
        switch (objective)
        {
            case DifferenceObjective { Maximises: false } goal:
                new DifferenceMinimiser(search, goal.Left, goal.Right, found => report(new(found.Lower.Plus(goal.Offset), found.Upper.Plus(goal.Offset)))).Run();
                break;
            case DifferenceObjective goal:
                new DifferenceMinimiser(search, goal.Right, goal.Left, found => report(new((-found.Upper).Plus(goal.Offset), (-found.Lower).Plus(goal.Offset)))).Run();
                break;
            case SoftObjective soft:
                new PenaltyMinimiser(search, soft, report).Run();
                break;
        }
    }
}
