using DlSmt.Theory.Collections;
using DlSmt.Theory.Engines;

namespace DlSmt.Search.Sat;

/// <summary>
/// Conflict-driven clause learning under assumptions, modulo one theory. The trail is left in place when a search
/// stops, so that the theory's solution can be read and the search can go on.
/// </summary>
internal sealed class SatSolver
{
    private readonly EngineOptions options;
    private readonly Effort effort;
    private readonly IProofObserver? proof;
    private readonly ClauseStore clauses;
    private readonly Reasons reasons;
    private readonly Propagator propagator;
    private readonly ConflictAnalyser analyser;
    private readonly EliminatedClauses eliminated = new();
    private readonly Inprocessor inprocessor;
    private readonly HashSet<int> frozen = [];
    private Vec<Literal> assumptions = new();
    private Vec<Literal> core = new();
    private Vec<Literal> incoming = new();
    private Vec<bool> model = new();
    private long nextImport;
    private long stepsAtWalk;

    public SatSolver(EngineOptions options, Effort effort, IProofObserver? proof, Bias bias = Bias.Neither)
    {
        (this.options, this.effort, this.proof) = (options, effort, proof);
        clauses = new ClauseStore(Trail, effort, proof);
        reasons = new Reasons(Trail, clauses.Arena, proof);
        propagator = new Propagator(Trail, clauses, reasons, effort, proof);
        analyser = new ConflictAnalyser(Trail, clauses.Arena, reasons, effort, options.Uses(Technique.Minimisation));
        Brancher = new Brancher(Trail, eliminated, effort, options, bias);
        var vivifier = new Vivifier(Trail, clauses, propagator, analyser, effort, proof);
        inprocessor = new Inprocessor(Trail, clauses, vivifier, eliminated, effort, options, proof);
        NewVariable();
        ResizeTables();
        proof?.Assume([Literal.True]);
        clauses.AddUnwatched([Literal.True]);
    }

    public Trail Trail { get; } = new();

    public Brancher Brancher { get; }

    /// <summary>Replace it at the root only. A new theory reads the trail from its start.</summary>
    public ITheory Theory
    {
        get => reasons.Theory;
        set => reasons.Theory = value;
    }

    /// <summary>Where short learned clauses are exchanged with other threads.</summary>
    public ClauseRing.Port? Port { get; set; }

    public int VariableCount { get; private set; }

    public long Conflicts { get; private set; }

    public long Decisions { get; private set; }

    public long Restarts { get; private set; }

    public long Propagations => propagator.Propagations;

    public long TheoryConflicts => propagator.TheoryConflicts;

    public long Explanations => reasons.Explanations;

    /// <summary>After Unsat, assumptions that suffice for it.</summary>
    public ReadOnlySpan<Literal> Core => core.Span;

    /// <summary>After Sat, the literal's value.</summary>
    public bool Holds(Literal literal) => model[literal.Variable] != literal.IsNegative;

    public Literal NewVariable() => Literal.Of(VariableCount++);

    /// <summary>Call before adding variables or clauses to a solver that has searched: they may mention eliminated variables.</summary>
    public void Reopen()
    {
        BacktrackTo(0);
        for (int clause = 0; clause < eliminated.ClauseCount; clause++)
        {
            clauses.AddUnwatched(eliminated[clause]);
        }

        foreach (int variable in eliminated.Variables)
        {
            Brancher.Order.Insert(variable);
        }

        eliminated.Clear();
    }

    public void AddClause(ReadOnlySpan<Literal> clause)
    {
        proof?.Assume(clause);
        incoming.Clear();
        incoming.AddRange(clause);
        incoming.Span.Sort();
        int size = 0;
        Literal previous = Literal.False;
        foreach (Literal literal in incoming)
        {
            if (literal == !previous)
            {
                return;
            }

            if (literal != previous)
            {
                incoming[size++] = previous = literal;
            }
        }

        if (size == 1)
        {
            ResizeTables();
        }

        clauses.AddUnwatched(incoming.Span[..size]);
    }

    /// <summary>At the root, adds a clause that holds in the theory.</summary>
    public void AddLemma(ReadOnlySpan<Literal> clause)
    {
        proof?.Lemma(clause);
        clauses.AddUnwatched(clause);
    }

    /// <summary>Call after <see cref="Prepare"/>. False if the clauses are refuted.</summary>
    public bool PropagateRoot()
    {
        if (clauses.IsStale)
        {
            clauses.Collect();
        }

        if (!clauses.IsRefuted && !propagator.Propagate())
        {
            clauses.Refute(propagator.Conflict);
        }

        return !clauses.IsRefuted;
    }

    /// <summary>Forgets the newest variables with every clause that mentions them, and the theory.</summary>
    public void DropVariablesFrom(int variableCount)
    {
        Reopen();
        for (int position = 0; proof is not null && position < Trail.Count; position++)
        {
            proof.Derive([Trail[position]]);
        }

        proof?.DropVariablesFrom(variableCount);
        clauses.DropVariablesFrom(variableCount);
        VariableCount = variableCount;
        ResizeTables();
        propagator.Rewind();
        Theory = EmptyTheory.Instance;
    }

    /// <summary>Returns to the root and makes room for new variables. A theory is built after this.</summary>
    public void Prepare()
    {
        BacktrackTo(0);
        ResizeTables();
    }

    /// <summary>Keeps the variable from being eliminated, for a theory that is yet to come.</summary>
    public void Freeze(Literal literal) => frozen.Add(literal.Variable);

    /// <summary>Makes the literal the first choice for its variable.</summary>
    public void Guide(Literal literal)
    {
        ResizeTables();
        Brancher.Phases.Guide(literal);
    }

    /// <summary>
    /// Searches until a verdict, or until the effort counter reaches the limit. With the same assumptions it goes on from
    /// where it stopped, or a descent longer than one slice would never end.
    /// </summary>
    /// <exception cref="BudgetExhaustedException">The budget ran out. The theory must be replaced before the next call.</exception>
    public Verdict Solve(ReadOnlySpan<Literal> assumed, long stepLimit)
    {
        if (clauses.IsStale || Trail.VariableCount != VariableCount || !assumed.SequenceEqual(assumptions.Span))
        {
            Prepare();
        }

        if (eliminated.Touches(assumed))
        {
            Reopen();
        }

        assumptions.Clear();
        assumptions.AddRange(assumed);
        analyser.AssumptionLevels = assumed.Length;
        core.Clear();
        if (clauses.IsStale)
        {
            clauses.Collect();
        }

        return Search(stepLimit);
    }

    /// <summary>For look-ahead: assumes the literal on a new level and propagates, learning nothing. After false, backtrack.</summary>
    public bool Probe(Literal literal)
    {
        Trail.OpenLevel();
        if (!Trail.IsAssigned(literal.Variable))
        {
            Trail.Assign(literal, Reason.Decision);
        }

        return Trail.IsTrue(literal) && propagator.Propagate();
    }

    public void BacktrackTo(int level)
    {
        if (level < Trail.Level)
        {
            Brancher.OnUnassigned(propagator.Backtrack(level));
        }
    }

    private Verdict Search(long stepLimit)
    {
        while (!clauses.IsRefuted)
        {
            if (!propagator.Propagate())
            {
                LearnFromConflict();
                continue;
            }

            effort.Spend(10);
            if (effort.Steps >= stepLimit)
            {
                return Verdict.Unknown;
            }

            if (inprocessor.IsDue(Conflicts))
            {
                Inprocess();
            }
            else if (Port is not null && Conflicts >= nextImport)
            {
                Import(Port);
            }
            else if (Brancher.IsRestartDue(assumptions.Count))
            {
                Restarts++;
                BacktrackTo(Brancher.RestartLevel(assumptions.Count));
                if (Brancher.RephaseIfDue(mayWalk: options.Uses(Technique.RandomWalk) && 2 * TheoryConflicts < Conflicts))
                {
                    Walk();
                }
            }
            else if (Decide() is var verdict and not Verdict.Unknown)
            {
                return verdict;
            }
        }

        return Verdict.Unsat;
    }

    private Verdict Decide()
    {
        Literal decision = Trail.Level < assumptions.Count ? assumptions[Trail.Level] : Brancher.Choose(Theory);
        if (decision == Literal.None)
        {
            RecordModel();
            return Verdict.Sat;
        }

        if (Trail.IsFalse(decision))
        {
            RecordCore(decision);
            return Verdict.Unsat;
        }

        // An assumption that already holds still gets its level, so that levels and assumptions stay aligned.
        Trail.OpenLevel();
        if (!Trail.IsTrue(decision))
        {
            Decisions++;
            Trail.Assign(decision, Reason.Decision);
        }

        return Verdict.Unknown;
    }

    private void LearnFromConflict()
    {
        Conflicts++;
        int level = 0;
        foreach (Literal literal in propagator.Conflict)
        {
            level = Math.Max(level, Trail.LevelOf(literal));
        }

        BacktrackTo(level);
        if (level == 0)
        {
            clauses.Refute(propagator.Conflict);
            return;
        }

        analyser.Analyse(propagator.Conflict, propagator.ConflictSource);
        propagator.Antecedents?.Cite(propagator.Conflict, analyser.Learned);
        proof?.Derive(analyser.Learned);
        Port?.Export(analyser.Learned, analyser.Glue);
        Brancher.OnConflict(Brancher.BumpsReasons ? analyser.Nearby : analyser.Involved, analyser.Glue);
        BacktrackTo(analyser.BackjumpLevel);
        Trail.Assign(analyser.Learned[0], clauses.Learn(analyser.Learned, analyser.Glue));
        reasons.Trim();
    }

    private void Inprocess()
    {
        BacktrackTo(0);
        HashSet<int> assumed = [.. assumptions.Span.ToArray().Select(literal => literal.Variable)];
        inprocessor.Run(Conflicts, variable => Theory.Constrains(variable) || assumed.Contains(variable) || frozen.Contains(variable));
        options.Log?.Invoke($"cdcl: {Conflicts} conflicts, {VariableCount - Trail.Count - eliminated.Variables.Length} variables left");
    }

    private void Walk()
    {
        BacktrackTo(0);
        new Walker(Trail, clauses, Brancher.Phases, effort, new Rng(options.Seed + (int)Conflicts)).Run(Brancher.Phases, (effort.Steps - stepsAtWalk) / 10);
        stepsAtWalk = effort.Steps;
        options.Statistics.Add("walks");
    }

    private void Import(ClauseRing.Port port)
    {
        nextImport = Conflicts + 1 + (options.Tuning.ConflictsPerRound / 5);
        BacktrackTo(0);
        int count = 0;
        while (port.TryImport(ref incoming, out int glue))
        {
            if (!eliminated.Touches(incoming.Span))
            {
                // The thread that learned it has checked it.
                proof?.Assume(incoming.Span);
                clauses.Import(incoming.Span, glue);
                count++;
            }
        }

        options.Statistics.Add("shared-clauses", count);
    }

    private void RecordModel()
    {
        model.Clear();
        model.Resize(VariableCount);
        foreach (Literal literal in Trail.Literals)
        {
            model[literal.Variable] = !literal.IsNegative;
        }

        eliminated.Extend(model.Span);
    }

    private void RecordCore(Literal failed)
    {
        analyser.TraceToDecisions([failed]);
        propagator.Antecedents?.Cite(!failed, [!failed, .. analyser.Learned]);
        proof?.Derive([!failed, .. analyser.Learned]);
        core.Add(failed);
        foreach (Literal literal in analyser.Learned)
        {
            core.Add(!literal);
        }
    }

    private void ResizeTables()
    {
        if (Trail.VariableCount != VariableCount)
        {
            Trail.Resize(VariableCount);
            analyser.Resize(VariableCount);
            eliminated.Resize(VariableCount);
            Brancher.Resize(VariableCount);
            clauses.IsStale = true;
        }
    }
}
