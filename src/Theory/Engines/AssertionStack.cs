using DlSmt.Theory.Formulas;

namespace DlSmt.Theory.Engines;

/// <summary>The assertions in force, by scope. Scope 0 is the base, which is never popped.</summary>
internal sealed class AssertionStack
{
    private readonly List<Formula> assertions = [];
    private readonly List<int> scopeStarts = [];

    public IReadOnlyList<Formula> Assertions => assertions;

    public int Depth => scopeStarts.Count;

    /// <summary>Changes with every operation.</summary>
    public long Version { get; private set; }

    public int EndOf(int scope) => scope < Depth ? scopeStarts[scope] : assertions.Count;

    public List<Formula> Range(int start, int end) => assertions[start..end];

    public void Assert(Formula formula)
    {
        assertions.Add(formula);
        Version++;
    }

    public void Push()
    {
        scopeStarts.Add(assertions.Count);
        Version++;
    }

    public void Pop()
    {
        assertions.RemoveRange(scopeStarts[^1], assertions.Count - scopeStarts[^1]);
        scopeStarts.RemoveAt(Depth - 1);
        Version++;
    }
}
