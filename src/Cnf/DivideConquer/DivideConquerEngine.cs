using DlSmt.Cnf.Clauses;
using DlSmt.Cnf.Differences;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Numbers;

namespace DlSmt.Cnf.DivideConquer;

/// <summary>Decides D(2,k) with the paper's Algorithm 1. Variables that no constraint mentions count in n, as they do there.</summary>
internal sealed class DivideConquerEngine(EngineOptions options) : IEngine
{
    public Outcome Solve(Problem problem, Budget budget)
    {
        var meter = new Meter(budget);
        ClauseSet clauses = ClauseSet.Require(problem, meter, "divide-conquer", "D(2,k)", found => found.Arity == 2, countUnused: true);

        // With k = 0 every slab would be empty.
        var algorithm = new AlgorithmOne(Rational.Max(clauses.RationalK, Rational.One), options, meter);
        return clauses.OutcomeOf(clauses.HasEmptyClause ? null : algorithm.Solve(BinaryInstance.Of(clauses)));
    }
}
