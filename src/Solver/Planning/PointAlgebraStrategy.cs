using DlSmt.Cnf.PointAlgebra;
using DlSmt.Search.Strategies;
using DlSmt.Theory.Engines;

namespace DlSmt.Solver.Planning;

/// <summary>The paper's linear algorithm for comparisons. It needs no slices.</summary>
internal sealed class PointAlgebraStrategy(Part part, Worker worker) : IStrategy
{
    public Outcome? Run(long steps) => new PointAlgebraEngine(worker.Options).Solve(new Problem(part.Store, part.Facts.ConvertAll(fact => fact.Formula)), worker.Effort.Budget);
}
