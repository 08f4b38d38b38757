using DlSmt.Theory.Engines;

namespace DlSmt.Search.Sat;

/// <summary>Schedules the work done at the root between stretches of search: reduction, vivification and elimination.</summary>
internal sealed class Inprocessor(
    Trail trail, ClauseStore clauses, Vivifier vivifier, EliminatedClauses eliminated, Effort effort, EngineOptions options, IProofObserver? proof)
{
    private const int VivifyPercent = 15;

    private readonly ClauseReducer reducer = new(clauses.Arena);
    private long nextReduction = options.Tuning.ConflictsPerRound;
    private long nextElimination = 3 * options.Tuning.ConflictsPerRound / 10;
    private int reductions;
    private int eliminations;
    private long stepsAtVivification;
    private long stepsAtElimination;

    public bool IsDue(long conflicts) => conflicts >= Math.Min(nextReduction, nextElimination);

    /// <summary>Needs a fully propagated root, and leaves the clauses collected.</summary>
    public void Run(long conflicts, Func<int, bool> isFrozen)
    {
        if (conflicts >= nextElimination)
        {
            eliminations++;
            nextElimination = conflicts + (5L * options.Tuning.ConflictsPerRound * eliminations * eliminations);
            Eliminate(isFrozen);
        }
        else
        {
            reductions++;
            nextReduction = conflicts + (long)(options.Tuning.ConflictsPerRound * Math.Pow(reductions, 0.4));
            Vivify();
            reducer.Reduce();
        }

        clauses.Collect();
    }

    private void Vivify()
    {
        if (options.Uses(Technique.Vivification))
        {
            long before = vivifier.LiteralsRemoved;
            vivifier.Run((effort.Steps - stepsAtVivification) * VivifyPercent / 100);
            stepsAtVivification = effort.Steps;
            options.Statistics.Add("vivified-literals", vivifier.LiteralsRemoved - before);
        }
    }

    private void Eliminate(Func<int, bool> isFrozen)
    {
        bool eliminates = options.Uses(Technique.VariableElimination);
        if (!eliminates && !options.Uses(Technique.Subsumption))
        {
            return;
        }

        clauses.Collect();
        int before = eliminated.Variables.Length;
        var eliminator = new VariableEliminator(trail, clauses, eliminated, effort, proof);
        eliminator.Run(
            eliminates ? isFrozen : _ => true,
            growth: Math.Min(4 * (eliminations - 1), 16),
            steps: 10_000_000 + ((effort.Steps - stepsAtElimination) / 4),
            options.Uses(Technique.Subsumption));
        stepsAtElimination = effort.Steps;
        options.Statistics.Add("eliminated-variables", eliminated.Variables.Length - before);
        options.Statistics.Add("subsumed-clauses", eliminator.Subsumed);
    }
}
