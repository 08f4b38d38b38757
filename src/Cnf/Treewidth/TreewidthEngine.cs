using DlSmt.Cnf.Clauses;
using DlSmt.Cnf.Differences;
using DlSmt.Cnf.Elimination;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Models;

namespace DlSmt.Cnf.Treewidth;

/// <summary>
/// Decides CNF by dynamic programming over a tree decomposition. The paper's records of single points are used
/// while they are few; beyond that the same programme runs on intervals and zones (<see cref="Eliminator"/>).
/// </summary>
internal sealed class TreewidthEngine(EngineOptions options) : IEngine
{
    private const int WidestZone = 255;

    public Outcome Solve(Problem problem, Budget budget)
    {
        var meter = new Meter(budget);
        ClauseSet clauses = ClauseSet.Require(problem, meter, "treewidth", "CNF", _ => true);
        if (clauses.HasEmptyClause || clauses.Clauses.Count == 0)
        {
            return clauses.OutcomeOf(clauses.HasEmptyClause ? null : []);
        }

        var tree = TreeDecomposition.Of(Graph.Incidence(clauses.Variables.Length, clauses.Clauses.ConvertAll(ClauseSet.ScopeOf), meter), meter);
        options.Log?.Invoke($"treewidth: the incidence graph has width at most {tree.Width}");
        Outcome SolveOnPoints(Meter limit) =>
            clauses.OutcomeOf(new RecordProgramme(clauses, limit, options.Statistics).Solve(new NiceDecomposition(tree, limit).Nodes));
        return (options.Uses(Technique.Zones) ? IfQuick(SolveOnPoints, budget) ?? SolveOnZones(problem, meter) : null) ?? SolveOnPoints(meter);
    }

    private Outcome? IfQuick(Func<Meter, Outcome> solve, Budget budget)
    {
        var meter = new Meter(budget);
        meter.Allow(options.Tuning.StepsForRecords);
        try
        {
            return solve(meter);
        }
        catch (BudgetExhaustedException stop) when (stop.Reason is StopReason.Effort or StopReason.Memory)
        {
            return null;
        }
    }

    /// <summary>Null if a clause is too long to be a relation, or a table too large.</summary>
    private Outcome? SolveOnZones(Problem problem, Meter meter)
    {
        var plan = new EliminationPlan(new ClauseView(problem.Store, problem.Store.Conjuncts(problem.Assertions), meter), WidestZone, meter);
        if (!plan.IsComplete)
        {
            return null;
        }

        var eliminator = new Eliminator(plan, meter);
        _ = eliminator.Run(options.Statistics);
        return eliminator.IsRefuted ? Outcome.Unsat
            : eliminator.HasGaps ? null
            : Outcome.Sat(eliminator.Extend(eliminator.Remainder(int.MaxValue), new Model(problem.Store.VariableCount)));
    }
}
