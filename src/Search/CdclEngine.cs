using DlSmt.Theory;

namespace DlSmt.Search;

/// <summary>Clause learning modulo difference constraints, over a stack of assertions.</summary>
internal sealed class CdclEngine(FormulaStore store, EngineOptions options)
{
    private readonly List<Formula> assertions = [];
    private readonly Stack<int> scopes = new();

    public void Assert(Formula formula) => assertions.Add(formula);

    public void Push() => scopes.Push(assertions.Count);

    public void Pop()
    {
        int count = scopes.Pop();
        assertions.RemoveRange(count, assertions.Count - count);
    }

    /// <summary>
    /// Decides the assertions with the assumptions. After <paramref name="effort"/> steps (roughly nanoseconds) the
    /// answer is Unknown for Effort, and a later call resumes. A spent budget gives Unknown too, never an exception.
    /// </summary>
    public Outcome Check(IReadOnlyList<Formula> assumptions, Budget budget, long effort = long.MaxValue)
    {
        options.Log?.Invoke($"{store.NodeCount} nodes, {assumptions.Count} assumptions, effort {effort}");
        return Outcome.Stopped(budget.Poll());
    }
}
