using DlSmt.ProofCheck.Terms;

namespace DlSmt.ProofCheck.Scripts;

/// <summary>The levels of push and pop, with the assertions and names that each takes along.</summary>
internal sealed class AssertionStack(Signature signature)
{
    private readonly HashSet<int> inForce = [];
    private readonly Stack<int> trail = [];

    // However many levels one command pushes, they take one entry, since all but the last stay empty.
    private readonly Stack<(long DepthBelow, int Assertions, int Functions, int Sorts)> levels = [];

    public long Depth { get; private set; }

    public bool IsEmpty => Depth == 0 && trail.Count == 0;

    public bool KeepsDeclarations { get; set; }

    public bool Contains(int formula) => inForce.Contains(formula);

    public void Assert(int formula)
    {
        if (inForce.Add(formula))
        {
            trail.Push(formula);
        }
    }

    public void Push(long count)
    {
        if (count > 0)
        {
            levels.Push((Depth, trail.Count, signature.Functions.Mark, signature.Sorts.Mark));
            Depth += count;
        }
    }

    public void Pop(long count)
    {
        long target = Depth - count;
        while (Depth > target)
        {
            (Depth, int assertions, int functions, int sorts) = levels.Pop();
            Retract(assertions);
            if (!KeepsDeclarations)
            {
                signature.Functions.Rollback(functions);
                signature.Sorts.Rollback(sorts);
            }
        }

        Push(target - Depth);
    }

    public void ResetAssertions()
    {
        levels.Clear();
        Depth = 0;
        Retract(0);
        signature.Era += KeepsDeclarations ? 0 : 1;
    }

    public void Reset()
    {
        ResetAssertions();
        signature.Functions.Rollback(0);
        signature.Sorts.Rollback(0);
        KeepsDeclarations = false;
    }

    private void Retract(int kept)
    {
        while (trail.Count > kept)
        {
            inForce.Remove(trail.Pop());
        }
    }
}
