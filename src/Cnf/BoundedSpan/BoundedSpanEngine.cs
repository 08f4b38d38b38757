using DlSmt.Cnf.Clauses;
using DlSmt.Cnf.Differences;
using DlSmt.Theory.Cd;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Numbers;

namespace DlSmt.Cnf.BoundedSpan;

/// <summary>Decides D(2,k) with SolveBounded, at the span that CD(n,k) guarantees.</summary>
internal sealed class BoundedSpanEngine(EngineOptions options) : IEngine
{
    public Outcome Solve(Problem problem, Budget budget)
    {
        var meter = new Meter(budget);
        ClauseSet clauses = ClauseSet.Require(problem, meter, "bounded-span", "D(2,k)", found => found.Arity == 2);
        Rational span = new CompactDomain(clauses.Variables.Length, clauses.RationalK, IsIntegral: false).Span;
        return clauses.OutcomeOf(clauses.HasEmptyClause ? null : BoundedSearch.Solve(BinaryInstance.Of(clauses), span, meter, options.Statistics));
    }
}
