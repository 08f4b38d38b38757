using DlSmt.Theory;

namespace DlSmt.Search;

/// <summary>Clause learning modulo difference constraints, over a stack of assertions.</summary>
internal sealed class CdclEngine
{
    private readonly AssertionStack stack = new();
    private readonly Worker worker;

    public CdclEngine(FormulaStore store, EngineOptions options) => worker = new Worker(store, stack, options);

    public void Assert(Formula formula) => stack.Assert(formula);

    public void Push() => stack.Push();

    public void Pop()
    {
        stack.Pop();
        worker.OnPop();
    }

    /// <summary>
    /// Decides the assertions with the assumptions. After <paramref name="effort"/> steps (roughly nanoseconds) the
    /// answer is Unknown for Effort, and a later call resumes. A spent budget gives Unknown too, never an exception.
    /// </summary>
    public Outcome Check(IReadOnlyList<Formula> assumptions, Budget budget, long effort = long.MaxValue) => worker.Check(assumptions, budget, effort);
}
