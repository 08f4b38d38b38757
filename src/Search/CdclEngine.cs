using DlSmt.Theory;

namespace DlSmt.Search;

/// <summary>Clause learning modulo difference constraints, over a stack of assertions.</summary>
internal sealed class CdclEngine(FormulaStore store, EngineOptions options)
{
    private readonly AssertionStack stack = new();
    private readonly Effort work = new();
    private ClauseSearch? search;

    public void Assert(Formula formula) => stack.Assert(formula);

    public void Push() => stack.Push();

    public void Pop()
    {
        stack.Pop();
        search?.OnPop();
    }

    /// <summary>
    /// Decides the assertions with the assumptions. After <paramref name="effort"/> steps (roughly nanoseconds) the
    /// answer is Unknown for Effort, and a later call resumes. A spent budget gives Unknown too, never an exception.
    /// </summary>
    public Outcome Check(IReadOnlyList<Formula> assumptions, Budget budget, long effort = long.MaxValue)
    {
        work.Budget = budget;
        try
        {
            budget.ThrowIfExhausted();
            ClauseSearch loading = search ?? new ClauseSearch(store, stack, options, work);
            search = null;
            loading.Load(assumptions);
            search = loading;
            return search.Run(effort) ?? Outcome.Stopped(StopReason.Effort);
        }
        catch (BudgetExhaustedException stop)
        {
            return Outcome.Stopped(stop.Reason);
        }
    }
}
