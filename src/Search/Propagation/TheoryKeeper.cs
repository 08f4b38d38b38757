using DlSmt.Search.Edges;
using DlSmt.Search.Pruning;
using DlSmt.Search.Rankings;
using DlSmt.Search.Sat;
using DlSmt.Theory.Collections;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Numbers;

namespace DlSmt.Search.Propagation;

/// <summary>
/// Runs a search with the propagator that suits it. It starts on the sparse one, which costs little to build, and moves to the
/// matrix once the search has paid as much as that costs and nearly all of its conflicts are negative cycles.
/// Where most conflicts are Boolean, the matrix's complete propagation earns its upkeep only if the matrix is tiny.
/// </summary>
/// <param name="extend">Adds the other propagators to one that is new.</param>
internal sealed class TheoryKeeper(SatSolver sat, EdgeTable table, PropagatorFactory factory, EncodedRanking? ranking, Func<ITheory, ITheory> extend, Effort effort, EngineOptions options)
{
    private const int LeastConflicts = 20;
    private const int PercentOfHysteresis = 15;
    private const long StepsToPrunePerEdge = 1000;
    private const long LeastStepsForGames = 50_000_000;

    private (IDifferencePropagator Propagator, Scaling Scaling)? theory;
    private ITheory whole = EmptyTheory.Instance;
    private Vec<Rational> lastPotential = new();
    private long stepsSinceDrop;
    private long nextReview;
    private bool isDense;
    private bool isMatrixRuledOut;

    // Set once a solution of rounded weights is to be confirmed.
    private bool needsExactWeights;

    // How many literals were fixed when the root was last pruned; -1 before that.
    private int prunedAt = -1;

    private long MatrixCost => (50_000 + (20L * table.VertexCount * table.VertexCount) + (200L * table.BusyCount)) * options.Tuning.MatrixDelayPercent / 100;

    /// <summary>Call when edges or variables have changed, or a propagation was interrupted.</summary>
    public void Drop()
    {
        (theory, needsExactWeights) = (null, false);
        sat.Theory = EmptyTheory.Instance;
    }

    /// <summary>Searches until a verdict, or until the effort counter reaches the limit.</summary>
    /// <exception cref="BudgetExhaustedException">The budget ran out; the search can be resumed.</exception>
    public Verdict Solve(ReadOnlySpan<Literal> assumed, long stepLimit)
    {
        try
        {
            Verdict verdict;
            do
            {
                Update();
                long start = effort.Steps;
                verdict = sat.Solve(assumed, Math.Min(stepLimit, effort.After(nextReview - stepsSinceDrop)));
                stepsSinceDrop += effort.Steps - start;
                verdict = verdict == Verdict.Sat && theory!.Value.Scaling.IsRounded ? StartConfirming() : verdict;
            }
            while (verdict == Verdict.Unknown && effort.Steps < stepLimit);

            return verdict;
        }
        catch (BudgetExhaustedException)
        {
            Drop();
            throw;
        }
    }

    /// <summary>The exact value of each vertex, after the search has found a model.</summary>
    public Func<int, Rational> ReadValues()
    {
        (IDifferencePropagator propagator, Scaling scaling) = theory!.Value;
        lastPotential.SetCount(table.VertexCount);
        for (int vertex = 0; vertex < table.VertexCount; vertex++)
        {
            lastPotential[vertex] = propagator.PotentialOf(vertex);
        }

        return vertex => lastPotential[vertex] / scaling.FactorOf(vertex);
    }

    private Verdict StartConfirming()
    {
        foreach (Literal literal in sat.Trail.Literals)
        {
            sat.Guide(literal);
        }

        options.Statistics.Add("rounded-solutions");
        needsExactWeights = true;
        Use(dense: false);
        return Verdict.Unknown;
    }

    private void Update()
    {
        if (theory is null)
        {
            // A session pays for pruning once; after that only a search that lasts does.
            if (prunedAt < 0)
            {
                Prune();
            }

            Use(dense: false);
            (stepsSinceDrop, isMatrixRuledOut) = (0, false);
            nextReview = factory.SuitsMatrix ? MatrixCost : 100_000 + (StepsToPrunePerEdge * table.BusyCount);
        }

        if (stepsSinceDrop >= nextReview)
        {
            Review();
        }

        sat.Theory = whole;
    }

    private void Review()
    {
        nextReview = stepsSinceDrop + 1000 + (stepsSinceDrop / 2);
        long theoryPercent = factory.IsMostlyMachines || table.VertexCount <= options.Tuning.VerticesForCheapMatrix ? 100 : 100 * sat.TheoryConflicts / Math.Max(sat.Conflicts, LeastConflicts);
        bool dense = !isMatrixRuledOut && !needsExactWeights && factory.SuitsMatrix && theoryPercent >= options.Tuning.TheoryPercentForMatrix - (isDense ? PercentOfHysteresis : 0);
        bool isPruningDue = 20L * (sat.Trail.RootCount - prunedAt) > sat.VariableCount - prunedAt && stepsSinceDrop > 10 * StepsToPrunePerEdge * table.BusyCount;
        if (isPruningDue)
        {
            Prune();
        }

        if (isPruningDue || dense != isDense)
        {
            Use(dense);
        }
    }

    private void Prune()
    {
        sat.Prepare();
        sat.Theory = EmptyTheory.Instance;
        if (ranking is not null)
        {
            long steps = LeastStepsForGames + (stepsSinceDrop / 4) + (StepsToPrunePerEdge * ranking.Leads.Items.Length);
            options.Statistics.Add("fatal-supports", new RankingGame(ranking, effort).Play(sat, steps));
        }

        if (options.Uses(Technique.RootPruning) && sat.VariableCount >= options.Tuning.LeastChoicesToPrune && table.BusyCount > 0)
        {
            new RootPruner(sat, table, effort, options).Run((StepsToPrunePerEdge * table.BusyCount / 4) + (stepsSinceDrop / 20));
        }

        prunedAt = sat.Trail.Count;
    }

    private void Use(bool dense)
    {
        sat.Prepare();
        theory = dense ? factory.Dense(mayRound: options.Uses(Technique.Rounding)) : null;
        (isDense, isMatrixRuledOut) = (theory is not null, isMatrixRuledOut || (dense && theory is null));
        theory ??= factory.Sparse(lastPotential.Span, mayRound: options.Uses(Technique.Rounding) && !needsExactWeights);
        whole = ranking is not { IsMostlyStrict: true } || !options.Uses(Technique.UnfoundedSets) ? theory.Value.Propagator : new UnfoundedSets(theory.Value.Propagator, ranking, sat.Trail, effort, options.Statistics);
        whole = extend(whole);
        if (isDense)
        {
            options.Statistics.Add("dense-matrices");
            options.Log?.Invoke($"cdcl: distance matrix over {table.VertexCount} variables");
        }
    }
}
