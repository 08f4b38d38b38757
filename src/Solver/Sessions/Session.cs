using DlSmt.Cnf.BoundedSpan;
using DlSmt.Cnf.Differences;
using DlSmt.Cnf.DivideConquer;
using DlSmt.Cnf.OrderedPartition;
using DlSmt.Cnf.PointAlgebra;
using DlSmt.Cnf.Simplification;
using DlSmt.Cnf.Treewidth;
using DlSmt.Solver.Cases;
using DlSmt.Solver.Planning;
using DlSmt.Solver.Terms;
using DlSmt.Theory.Cd;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Models;

namespace DlSmt.Solver.Sessions;

/// <summary>An assertion stack and its checks. No Sat leaves it before the model has been evaluated against the assertions.</summary>
internal sealed class Session
{
    private readonly AssertionStack stack = new();
    private readonly CaseSplitter cases;
    private EngineOptions options;

    // Made at the first check, and dropped when a failure may have left it half updated.
    private Planner? planner;

    public Session(FormulaStore store, EngineKind engine, EngineOptions options)
        : this(new TermBuilder(store), engine, options)
    {
    }

    public Session(TermBuilder terms, EngineKind engine, EngineOptions options)
    {
        (Terms, Engine, cases) = (terms, engine, new CaseSplitter(terms, stack));
        this.options = options;
        terms.Comparisons.BuildsCounts = LearnsClauses && options.Uses(Technique.CountConstraints);
    }

    public TermBuilder Terms { get; }

    public FormulaStore Store => Terms.Store;

    /// <summary>After a check that stopped for <see cref="StopReason.Outside"/>, the deferred variable that it could not settle.</summary>
    public Variable Undecided => cases.Undecided;

    public EngineKind Engine { get; }

    /// <summary>Setting them discards what was learned.</summary>
    public EngineOptions Options
    {
        get => options;
        set => (options, planner) = (value, null);
    }

    /// <summary>With the definitions and lemmas that checks have added.</summary>
    public IReadOnlyList<Formula> Assertions => stack.Assertions;

    public AssertionStack Stack => stack;

    /// <summary>What the planner has spent, in the steps of <see cref="Effort"/>.</summary>
    public long Steps => planner?.Steps ?? 0;

    /// <summary>Without them.</summary>
    public IEnumerable<Formula> Asked => cases.Asked;

    /// <summary>Whether the engine can stop at an effort and name a core.</summary>
    public bool LearnsClauses => Engine is EngineKind.Auto or EngineKind.Cdcl;

    private Planner Planner => planner ??= new Planner(Store, stack, OptionsForPlanner()) { Wanted = cases.Wanted };

    public void Assert(Formula formula) => stack.Assert(formula);

    /// <summary>Until the scope is popped, a model counts only if it settles the values of the variables, asserted of or not.</summary>
    public void Want(IEnumerable<Variable> variables) => cases.Wanted.AddRange(variables);

    /// <summary>Gives the next check a model of the assertions to start from.</summary>
    public void Suggest(Model model) => planner?.Hint = model;

    /// <summary>Says that the next checks are worth a study, however little effort each is given.</summary>
    public void SkipHeadStart(bool onlyIf) => Planner.SkipsHeadStart |= onlyIf;

    public void Push()
    {
        cases.Push();
        stack.Push();
    }

    /// <summary>Afterwards the caller may roll the terms back to where it stood at the matching push.</summary>
    public void Pop()
    {
        stack.Pop();
        cases.Pop();
        planner?.OnPop();
    }

    /// <summary>
    /// Decides the assertions together with the assumptions. Unsat always comes with a core. An effort, in the steps of
    /// <see cref="Effort"/>, asks for a bounded slice of the work; the paper's engines ignore it.
    /// </summary>
    /// <param name="search">Takes the place of the engine.</param>
    /// <exception cref="OutsideClassException">A named engine cannot take the problem.</exception>
    /// <exception cref="InternalFaultException">The model failed its check.</exception>
    public Outcome Check(IReadOnlyList<Formula> assumptions, Budget budget, long effort = long.MaxValue, Func<IReadOnlyList<Formula>, long, Outcome>? search = null)
    {
        Outcome outcome = Decide(assumptions, budget, effort, search ?? ((assumed, steps) => Search(assumed, budget, steps)));
        if (outcome.Model is { } model)
        {
            Verify(model, outcome.Verdict == Verdict.Sat ? assumptions : []);
        }

        return outcome is { Verdict: Verdict.Unsat, Core: null } ? outcome with { Core = [.. assumptions] } : outcome;
    }

    /// <summary>Asserts all that is known before a search. Gives a deferred variable that this leaves without its full meaning.</summary>
    /// <exception cref="BudgetExhaustedException">The budget ran out.</exception>
    public Variable? Expand(IReadOnlyList<Formula> assumptions, Budget budget)
    {
        cases.AssertDefinitions();
        return Terms.Fresh.HasDeferred ? cases.Prepare(assumptions, options.Uses(Technique.ValueExpansion), budget) : null;
    }

    /// <summary>Bounds that a model of the assertions satisfies. Values that keep them make a model too, once <see cref="Complete"/> has them.</summary>
    public List<ChosenBound> BoundsAround(Model model, Budget budget)
    {
        if (Terms.Fresh.HasDeferred)
        {
            return cases.BoundsAround(model, budget);
        }

        var implicant = new Implicant(Store, model, budget);
        implicant.Add(Assertions);
        return implicant.Bounds;
    }

    /// <summary>Gives the fresh variables the values of what they stand for, in place.</summary>
    public Model Complete(Model model) => Terms.Fresh.HasDeferred ? TermEvaluator.Complete(Terms, model) : model;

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

    private Outcome Decide(IReadOnlyList<Formula> assumptions, Budget budget, long effort, Func<IReadOnlyList<Formula>, long, Outcome> search)
    {
        try
        {
            _ = Expand(assumptions, budget);
            return Terms.Fresh.HasDeferred ? new CaseSearch(Terms, cases, search, options.Statistics).Run(assumptions, budget, effort) : search(assumptions, effort);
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

    private Outcome Search(IReadOnlyList<Formula> assumptions, Budget budget, long effort) =>
        LearnsClauses ? Planner.Check(assumptions, budget, effort) : AskPaperEngine(assumptions, budget);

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
