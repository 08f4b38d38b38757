using DlSmt.Cnf.Clauses;
using DlSmt.Cnf.Differences;
using DlSmt.Cnf.Simplification;
using DlSmt.Cnf.Treewidth;
using DlSmt.Solver.Sessions;
using DlSmt.Theory.Cd;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Numbers;

namespace DlSmt.Cli.Analyze;

/// <summary>The parameters of a problem that the paper's results depend on.</summary>
internal sealed class Analysis
{
    public Analysis(Problem problem)
    {
        var budget = new Budget();
        Plan = new PlanReport(problem);
        problem = problem.WithoutDistinct(new Meter(budget));
        FormulaStore store = problem.Store;
        List<Formula> conjuncts = store.Conjuncts(problem.Assertions);
        List<Formula> nodes = store.Reachable(conjuncts);
        (SortMeasure ints, SortMeasure reals) = (SortMeasure.Of(store, nodes, Sort.Int, budget), SortMeasure.Of(store, nodes, Sort.Real, budget));
        N = ints.Variables.Count + reals.Variables.Count;
        UsesZero = ints.Variables.Concat(reals.Variables).Any(variable => variable.IsZero);
        Booleans = nodes.Count(node => store.KindOf(node) == FormulaKind.Boolean);
        IsIntegral = reals.Variables.Count == 0;
        Clauses = WithinReason(meter => ClauseSet.Read(problem, meter));
        K = Clauses?.K ?? Rational.Max(ints.Domain.K, reals.Domain.K);
        Scale = Clauses?.Scale ?? reals.Scale;
        Constraints = Clauses?.Clauses.Count ?? conjuncts.Count;
        Bounds = Complexity.Of(Clauses);
        Hypergraph? scopes = Clauses is not null ? Hypergraph.Of(Clauses) : WithinReason(meter => Hypergraph.Of(store, conjuncts, meter));
        if (scopes is not null)
        {
            Variables = scopes.Variables;
            Primal = WithinReason(meter => Width.Of(Graph.Primal(Variables.Length, scopes.Scopes, meter), meter))
                ?? new Width(scopes.Scopes.Max(scope => scope.Length) - 1, TreeDecomposition.Trivial(Variables.Length));
            Incidence = WithinReason(meter => Width.Of(Graph.Incidence(Variables.Length, scopes.Scopes, meter), meter));
        }
    }

    /// <summary>The numeric variables that occur, a zero variable included.</summary>
    public int N { get; }

    public bool UsesZero { get; }

    public int Booleans { get; }

    public bool IsIntegral { get; }

    public Rational K { get; }

    public Rational Scale { get; }

    /// <summary>Null if the problem is not in CNF.</summary>
    public ClauseSet? Clauses { get; }

    /// <summary>Clauses, or else conjuncts.</summary>
    public int Constraints { get; }

    public Complexity Bounds { get; }

    public PlanReport Plan { get; }

    /// <summary>The first vertices of both graphs.</summary>
    public Variable[] Variables { get; } = [];

    /// <summary>Null, like <see cref="Incidence"/>, if the graph is too large to build.</summary>
    public Width? Primal { get; }

    public Width? Incidence { get; }

    public string Engine => EngineNames.NameOf(Plan.Engine);

    public Rational DomainSize(bool integral) => new CompactDomain(N, K, integral).Size;

    /// <summary>Null if the work would take more than a few seconds, or too much memory.</summary>
    private static T? WithinReason<T>(Func<Meter, T?> work)
        where T : class
    {
        var meter = new Meter(new Budget());
        meter.Allow(4_000_000_000);
        try
        {
            return work(meter);
        }
        catch (BudgetExhaustedException)
        {
            return null;
        }
    }
}

/// <summary>A lower bound on the treewidth of a graph, and a decomposition that gives the upper one.</summary>
internal sealed record Width(int AtLeast, TreeDecomposition Decomposition)
{
    public int AtMost => Decomposition.Width;

    public static Width Of(HashSet<int>[] graph, Meter meter) => new(Graph.Degeneracy(graph), TreeDecomposition.Of(graph, meter));
}
