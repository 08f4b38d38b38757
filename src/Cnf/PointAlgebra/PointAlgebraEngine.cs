using DlSmt.Cnf.Clauses;
using DlSmt.Cnf.Differences;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Numbers;

namespace DlSmt.Cnf.PointAlgebra;

/// <summary>Decides D(2,0) in linear time. Ranks are whole, so the same solution serves Int and Real.</summary>
internal sealed class PointAlgebraEngine(EngineOptions options) : IEngine
{
    public Outcome Solve(Problem problem, Budget budget)
    {
        var meter = new Meter(budget);
        ClauseSet clauses = ClauseSet.Require(problem, meter, "point-algebra", "D(2,0)", found => found.Arity == 2 && found.K.IsZero);
        options.Statistics.Add("point-algebra-constraints", clauses.Clauses.Count);
        if (clauses.HasEmptyClause)
        {
            return Outcome.Unsat;
        }

        var network = new PointNetwork(clauses.Variables.Length);
        foreach ((int left, int right, DifferenceSet set) in clauses.Clauses.Select(clause => clause[0]))
        {
            meter.Spend(100);
            network.Add(left, right, set, Rational.Zero);
        }

        return clauses.OutcomeOf(network.Solve(meter)?.Select(rank => (Rational)rank).ToArray());
    }
}
