using DlSmt.Theory.Collections;
using DlSmt.Theory.Engines;

namespace DlSmt.Search.Sat;

/// <summary>Chooses the next decision, and when to restart.</summary>
internal sealed class Brancher(Trail trail, EliminatedClauses eliminated, Effort effort, EngineOptions options, Bias bias)
{
    private const double FocusedDecay = 0.93;
    private const double StableDecay = 0.95;
    private const int AllAssigned = -1;
    private const int AllAsleep = -2;

    // Laziness hides how long descents would be without it, so it ends now and then to find out.
    private const int ConflictsPerLazySpell = 500;

    private readonly RestartPolicy restarts = new(effort, options.Uses(Technique.StableMode), options.Tuning.ConflictsPerRound, bias);
    private readonly bool followsTheory = options.Uses(Technique.TheoryPhases);
    private readonly bool usesTargets = options.Uses(Technique.TargetPhases);
    private readonly int rephaseInterval = options.Tuning.ConflictsPerRound;
    private long conflictsSinceRephasing;
    private long rephasings;
    private long decisions;
    private double decisionsPerConflict;
    private int lazyConflicts;

    public DecisionOrder Order { get; } = new(options.Seed == 0 ? null : new Rng(options.Seed));

    public Phases Phases { get; } = new(new Rng(options.Seed));

    /// <summary>Activity for the reasons of a learned clause too finds models sooner, but blurs the focus that a refutation needs.</summary>
    public bool BumpsReasons => options.Uses(Technique.ReasonBumping) && restarts.IsStable;

    private Sleepers Sleepers => field ??= new Sleepers(trail, Order, effort);

    private bool IsLazy => lazyConflicts > 0;

    private bool AimsAtTargets => usesTargets && restarts.IsStable;

    public bool IsRestartDue(int assumptionCount) => restarts.IsDue(Math.Max(trail.Level - assumptionCount, 0));

    public void Resize(int variableCount)
    {
        Sleepers.Resize(variableCount);
        Order.Resize(variableCount);
        Phases.Resize(variableCount);
    }

    /// <summary>None when every variable has a value.</summary>
    public Literal Choose(ITheory theory)
    {
        decisions++;
        int variable = NextVariable();
        while (variable != AllAssigned && (variable == AllAsleep || (IsLazy && !Sleepers.AreAllAwake && !Order.IsRecent(variable) && theory.IsAtEase(variable))))
        {
            if (variable == AllAsleep)
            {
                Sleepers.Wake(theory);
            }
            else
            {
                Sleepers.Add(variable);
            }

            variable = NextVariable();
        }

        if (variable < 0)
        {
            return Literal.None;
        }

        Literal aim = Phases.Guided(variable);
        aim = aim == Literal.None && AimsAtTargets ? Phases.Target(variable) : aim;
        return aim != Literal.None ? aim : followsTheory ? theory.Prefer(Phases.Saved(variable)) : Phases.Saved(variable);
    }

    /// <summary>Call before backjumping.</summary>
    public void OnConflict(ReadOnlySpan<int> involved, int glue)
    {
        if (AimsAtTargets)
        {
            Phases.Observe(trail.Literals[..trail.EndOf(trail.Level - 1)]);
        }

        decisionsPerConflict += (decisions - decisionsPerConflict) / 8;
        (decisions, Sleepers.AreAllAwake) = (0, false);
        if (IsLazy && --lazyConflicts == 0)
        {
            decisionsPerConflict = 0;
            Sleepers.WakeAll();
        }
        else if (!IsLazy && decisionsPerConflict > options.Tuning.DecisionsForLaziness && options.Uses(Technique.LazyDecisions))
        {
            lazyConflicts = ConflictsPerLazySpell;
        }

        foreach (int variable in involved)
        {
            Order.Bump(variable);
        }

        Order.Decay(restarts.IsStable ? StableDecay : FocusedDecay);
        restarts.OnConflict(glue);
        conflictsSinceRephasing++;
    }

    public void OnUnassigned(ReadOnlySpan<Literal> literals)
    {
        foreach (Literal literal in literals)
        {
            Phases.Save(literal);
            Order.Insert(literal.Variable);
        }

        effort.Add(15L * literals.Length);
    }

    /// <summary>The level to restart from. Decisions that would only be made again are kept, as are the assumptions.</summary>
    public int RestartLevel(int assumptionCount)
    {
        bool wasStable = restarts.IsStable;
        restarts.OnRestart();
        int level = Math.Min(assumptionCount, trail.Level);
        int next = NextVariable();
        if (wasStable || restarts.IsStable || next < 0)
        {
            return level;
        }

        while (level < trail.Level && Order.ActivityOf(trail[trail.EndOf(level)].Variable) > Order.ActivityOf(next))
        {
            level++;
        }

        return level;
    }

    /// <summary>Call after restarting, since backtracking overwrites the saved phases. True if a walk is to choose them.</summary>
    public bool RephaseIfDue(bool mayWalk)
    {
        if (AimsAtTargets && conflictsSinceRephasing >= rephaseInterval * (rephasings + 1))
        {
            rephasings++;
            conflictsSinceRephasing = 0;
            return Phases.Rephase(mayWalk);
        }

        return false;
    }

    private int NextVariable()
    {
        if (trail.Count + eliminated.Variables.Length == trail.VariableCount)
        {
            return AllAssigned;
        }

        while (!Order.IsEmpty && (trail.IsAssigned(Order.Top) || eliminated.Contains(Order.Top)))
        {
            Order.Remove(Order.Top);
            effort.Add(40);
        }

        return Order.IsEmpty ? AllAsleep : Order.Top;
    }
}
