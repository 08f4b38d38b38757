using DlSmt.Theory;

namespace DlSmt.Cnf;

/// <summary>
/// Decides CNF by dynamic programming over a tree decomposition. The paper's records of single points are used
/// while they are few; beyond that the same programme runs on intervals and zones (<see cref="Eliminator"/>).
/// </summary>
internal sealed class TreewidthEngine(EngineOptions options) : IEngine
{
    private const double FewRecords = 300_000;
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
        bool compact = options.Uses(Technique.Zones) && (options.Eager || EstimateRecords(clauses, tree) > FewRecords);
        return (compact ? SolveOnZones(problem, meter, budget) : null)
            ?? clauses.OutcomeOf(new RecordProgramme(clauses, meter, options.Statistics).Solve(new NiceDecomposition(tree, meter).Nodes));
    }

    private static double EstimateRecords(ClauseSet clauses, TreeDecomposition tree)
    {
        double points = RecordProgramme.DomainOf(clauses).Size.TryGetInt64(out long size) ? size : long.MaxValue;

        // A clause with a bag of its own is only ever S or U there; one that outlives a bag may also keep a point.
        return tree.Bags.Sum(bag => Math.Pow(points, bag.Count(vertex => vertex < clauses.Variables.Length))
            * Math.Pow(points + 2, bag.Count(vertex => vertex >= clauses.Variables.Length && clauses.Clauses[vertex - clauses.Variables.Length].Length > 1)));
    }

    /// <summary>Null if a clause is too long to be a relation, or a table too large.</summary>
    private Outcome? SolveOnZones(Problem problem, Meter meter, Budget budget)
    {
        var plan = new EliminationPlan(problem.Store, problem.Store.Conjuncts(problem.Assertions), WidestZone, budget);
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
