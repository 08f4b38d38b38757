using DlSmt.Search.Edges;
using DlSmt.Search.Encoding;
using DlSmt.Search.Propagation;
using DlSmt.Search.Sat;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;

namespace DlSmt.Search.Lookahead;

/// <summary>Assumes formulas and sees how much follows, by unit propagation and the difference propagator together.</summary>
internal sealed class Prober
{
    private readonly Effort effort = new();
    private readonly SatSolver sat;
    private readonly Dictionary<Formula, Literal> literals = [];

    public Prober(Problem problem, EngineOptions options)
    {
        // Any subformula may be assumed later, so none may be eliminated.
        options = options with { Disabled = options.Disabled | Technique.VariableElimination };
        var table = new EdgeTable();
        sat = new SatSolver(options, effort, proof: null);
        var encoder = new ProblemEncoder(problem.Store, sat, table, effort, options, isFull: false);

        // A part asserts a formula or its true negation, so both are encoded, whatever signs the problem itself needs.
        List<Formula> conjuncts = problem.Store.Conjuncts(problem.Assertions);
        HashSet<Formula> asserted = [Formula.True, .. conjuncts.Select(conjunct => conjunct.Positive)];
        Subformulas = [.. problem.Store.Reachable(conjuncts).Where(node => !asserted.Contains(node))];
        foreach (Formula formula in Subformulas)
        {
            literals[formula] = encoder.Encode(formula);
            literals[!formula] = encoder.Encode(!formula);
        }

        encoder.Assert(problem.Assertions);
        sat.Prepare();
        var factory = new PropagatorFactory(table, [], sat.Trail, effort, options, checker: null);
        sat.Theory = (factory.Dense(mayRound: false) ?? factory.Sparse([], mayRound: false)).Propagator;
    }

    /// <summary>Everything that can be assumed: the nodes that are not themselves asserted.</summary>
    public IReadOnlyList<Formula> Subformulas { get; }

    /// <summary>How many literals the current assumptions fix.</summary>
    public int Fixed => sat.Trail.Count;

    public long Steps => effort.Steps;

    public bool IsOpen(Formula formula) => !sat.Trail.IsAssigned(literals[formula].Variable);

    public double ActivityOf(Formula formula) => sat.Brancher.Order.ActivityOf(literals[formula].Variable);

    /// <summary>Searches under the cube for a while, which shows where its conflicts are, and may decide it.</summary>
    public Verdict Search(IEnumerable<Formula> cube, long steps)
    {
        // The trail may hold probes, which the search must not take for its own decisions.
        sat.Prepare();
        return sat.Solve([.. cube.Select(formula => literals[formula])], effort.After(steps));
    }

    /// <summary>Replaces the assumptions. False if propagation refutes them.</summary>
    public bool Enter(IEnumerable<Formula> cube) => Search([], steps: 0) != Verdict.Unsat && cube.All(Assume);

    /// <summary>Adds an assumption. False if propagation refutes it.</summary>
    public bool Assume(Formula formula) => sat.Probe(literals[formula]);

    /// <summary>The weight of the further literals that the formula would fix; null if it would fail.</summary>
    public double? Try(Formula formula)
    {
        (int level, int before) = (sat.Trail.Level, Fixed);
        double? gain = Assume(formula) ? WeightFrom(before) : null;
        sat.BacktrackTo(level);
        return gain;
    }

    // Counting literals would reward a formula for the many idle bounds that it implies. Those seen in conflicts matter more.
    private double WeightFrom(int position)
    {
        double weight = 0;
        foreach (Literal literal in sat.Trail.Literals[position..])
        {
            weight += 1 + Math.Sqrt(sat.Brancher.Order.ActivityOf(literal.Variable));
        }

        return weight;
    }
}
