using DlSmt.Cnf.BoundedSpan;
using DlSmt.Cnf.Differences;
using DlSmt.Cnf.DivideConquer;
using DlSmt.Cnf.OrderedPartition;
using DlSmt.Cnf.PointAlgebra;
using DlSmt.Cnf.Simplification;
using DlSmt.Cnf.Treewidth;
using DlSmt.Solver.Planning;
using DlSmt.Theory.Cd;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Models;

namespace DlSmt.Solver.Sessions;

/// <summary>An assertion stack and its checks. No Sat leaves it before the model has been evaluated against the assertions.</summary>
internal sealed class Session
{
    private readonly AssertionStack stack = new();
    private EngineOptions options;

    // Made at the first check, and dropped when a failure may have left it half updated.
    private Planner? planner;

    public Session(FormulaStore store, EngineKind engine, EngineOptions options)
    {
        (Store, Engine) = (store, engine);
        this.options = options;
    }

    public FormulaStore Store { get; }

    public EngineKind Engine { get; }

    /// <summary>Setting them discards what was learned.</summary>
    public EngineOptions Options
    {
        get => options;
        set => (options, planner) = (value, null);
    }

    public IReadOnlyList<Formula> Assertions => stack.Assertions;

    /// <summary>Whether the engine can stop at an effort and name a core.</summary>
    public bool LearnsClauses => Engine is EngineKind.Auto or EngineKind.Cdcl;

    public void Assert(Formula formula) => stack.Assert(formula);

    public void Push() => stack.Push();

    /// <summary>Afterwards the caller may roll the store back to where it stood at the matching push.</summary>
    public void Pop()
    {
        stack.Pop();
        planner?.OnPop();
    }

    /// <summary>
    /// Decides the assertions together with the assumptions. Unsat always comes with a core. An effort, in the steps of
    /// <see cref="Effort"/>, asks for a bounded slice of the work; the paper's engines ignore it.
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
            planner = null;
            throw new InternalFaultException("the model found does not satisfy the assertions");
        }
    }

    private Outcome Decide(IReadOnlyList<Formula> assumptions, Budget budget, long effort)
    {
        try
        {
            return LearnsClauses ? (planner ??= new Planner(Store, stack, OptionsForPlanner())).Check(assumptions, budget, effort) : AskPaperEngine(assumptions, budget);
        }
        catch (BudgetExhaustedException stop)
        {
            return Outcome.Stopped(stop.Reason);
        }
        catch (OutOfMemoryException)
        {
            planner = null;
            return Outcome.Stopped(StopReason.Memory);
        }
        catch (InternalFaultException)
        {
            planner = null;
            throw;
        }
    }

    // A named engine decides by itself, so cdcl plans without the paper's algorithms and without parts.
    private EngineOptions OptionsForPlanner() => Engine == EngineKind.Auto ? options
        : options with { Disabled = options.Disabled | Technique.PointAlgebra | Technique.Elimination | Technique.Fringe | Technique.Components };

    private Outcome AskPaperEngine(IReadOnlyList<Formula> assumptions, Budget budget)
    {
        IEngine engine = Engine switch
        {
            EngineKind.Cd => new CdEngine(options),
            EngineKind.PointAlgebra => new PointAlgebraEngine(options),
            EngineKind.OrderedPartition => new OrderedPartitionEngine(options),
            EngineKind.BoundedSpan => new BoundedSpanEngine(options),
            EngineKind.DivideConquer => new DivideConquerEngine(options),
            _ => new TreewidthEngine(options),
        };
        budget.ThrowIfExhausted();
        return engine.Solve(new Problem(Store, [.. Assertions, .. assumptions]).WithoutDistinct(new Meter(budget)), budget);
    }
}
