using DlSmt.Search;
using DlSmt.Theory;

namespace DlSmt.Solving;

/// <summary>An assertion stack and its checks. No Sat leaves it before the model has been evaluated against the assertions.</summary>
internal sealed class Session
{
    private readonly List<Formula> assertions = [];
    private readonly List<int> scopeStarts = [];
    private readonly EngineDispatcher dispatcher;
    private readonly bool learnsClauses;
    private EngineOptions options;

    // Made at the first check, and dropped when a failure may have left it half updated.
    private CdclEngine? cdcl;

    public Session(FormulaStore store, EngineKind engine, EngineOptions options)
    {
        (Store, Engine) = (store, engine);
        dispatcher = new EngineDispatcher(engine);
        learnsClauses = engine is EngineKind.Auto or EngineKind.Cdcl;
        this.options = options;
    }

    public FormulaStore Store { get; }

    public EngineKind Engine { get; }

    /// <summary>Setting them discards what was learned.</summary>
    public EngineOptions Options
    {
        get => options;
        set => (options, cdcl) = (value, null);
    }

    public IReadOnlyList<Formula> Assertions => assertions;

    public int ScopeCount => scopeStarts.Count;

    public void Assert(Formula formula)
    {
        assertions.Add(formula);
        cdcl?.Assert(formula);
    }

    public void Push()
    {
        scopeStarts.Add(assertions.Count);
        cdcl?.Push();
    }

    /// <summary>Afterwards the caller may roll the store back to where it stood at the matching push.</summary>
    public void Pop()
    {
        assertions.RemoveRange(scopeStarts[^1], assertions.Count - scopeStarts[^1]);
        scopeStarts.RemoveAt(scopeStarts.Count - 1);
        cdcl?.Pop();
    }

    /// <summary>
    /// Decides the assertions together with the assumptions. Unsat always comes with a core. An effort, in the steps of
    /// <see cref="CdclEngine"/>, asks for a bounded slice of clause learning; the paper's engines ignore it.
    /// </summary>
    /// <exception cref="OutsideClassException">A named engine cannot take the problem.</exception>
    /// <exception cref="InternalFaultException">The model failed its check.</exception>
    public Outcome Check(IReadOnlyList<Formula> assumptions, Budget budget, long effort = long.MaxValue)
    {
        Outcome outcome = Decide(assumptions, budget, effort);
        if (outcome.Verdict == Verdict.Sat)
        {
            Verify(outcome.Model!, assumptions);
        }

        return outcome is { Verdict: Verdict.Unsat, Core: null } ? outcome with { Core = [.. assumptions] } : outcome;
    }

    /// <exception cref="InternalFaultException">The model does not satisfy the assertions and the assumptions.</exception>
    public void Verify(Model model, IReadOnlyList<Formula> assumptions)
    {
        var evaluator = new Evaluator(Store, model);
        if (!evaluator.IsWellSorted() || !evaluator.HoldsAll(assertions) || !evaluator.HoldsAll(assumptions))
        {
            cdcl = null;
            throw new InternalFaultException("the model found does not satisfy the assertions");
        }
    }

    private Outcome Decide(IReadOnlyList<Formula> assumptions, Budget budget, long effort)
    {
        try
        {
            cdcl ??= LoadCdcl();
            return effort < long.MaxValue && learnsClauses
                ? cdcl.Check(assumptions, budget, effort)
                : dispatcher.Check(new Problem(Store, assertions), assumptions, cdcl, options, budget);
        }
        catch (BudgetExhaustedException stop)
        {
            return Outcome.Stopped(stop.Reason);
        }
        catch (OutOfMemoryException)
        {
            cdcl = null;
            return Outcome.Stopped(StopReason.Memory);
        }
        catch (InternalFaultException)
        {
            cdcl = null;
            throw;
        }
    }

    private CdclEngine LoadCdcl()
    {
        var engine = new CdclEngine(Store, options);
        int next = 0;
        for (int scope = 0; scope <= scopeStarts.Count; scope++)
        {
            if (scope > 0)
            {
                engine.Push();
            }

            for (int end = scope < scopeStarts.Count ? scopeStarts[scope] : assertions.Count; next < end; next++)
            {
                engine.Assert(assertions[next]);
            }
        }

        return engine;
    }
}
