using DlSmt.Search;
using DlSmt.Theory;

namespace DlSmt.Solving;

/// <summary>An assertion stack and its checks. No Sat leaves it before the model has been evaluated against the assertions.</summary>
internal sealed class Session
{
    private readonly AssertionStack stack = new();
    private readonly EngineDispatcher dispatcher;
    private EngineOptions options;

    // Made at the first check, and dropped when a failure may have left it half updated.
    private CdclEngine? cdcl;

    public Session(FormulaStore store, EngineKind engine, EngineOptions options)
    {
        (Store, Engine) = (store, engine);
        dispatcher = new EngineDispatcher(engine);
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

    public IReadOnlyList<Formula> Assertions => stack.Assertions;

    /// <summary>Whether the engine can stop at an effort and name a core.</summary>
    public bool LearnsClauses => Engine is EngineKind.Auto or EngineKind.Cdcl;

    public void Assert(Formula formula)
    {
        stack.Assert(formula);
        cdcl?.Assert(formula);
    }

    public void Push()
    {
        stack.Push();
        cdcl?.Push();
    }

    /// <summary>Afterwards the caller may roll the store back to where it stood at the matching push.</summary>
    public void Pop()
    {
        stack.Pop();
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
        if (!evaluator.IsWellSorted() || !evaluator.HoldsAll(Assertions) || !evaluator.HoldsAll(assumptions))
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
            return effort < long.MaxValue && LearnsClauses
                ? cdcl.Check(assumptions, budget, effort)
                : dispatcher.Check(new Problem(Store, Assertions), assumptions, cdcl, options, budget);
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
        for (int scope = 0; scope <= stack.Depth; scope++)
        {
            if (scope > 0)
            {
                engine.Push();
            }

            for (; next < stack.EndOf(scope); next++)
            {
                engine.Assert(Assertions[next]);
            }
        }

        return engine;
    }
}
