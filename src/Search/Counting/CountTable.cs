using DlSmt.Search.Sat;

namespace DlSmt.Search.Counting;

/// <summary>The weights of the literals that hold reach the threshold. The heaviest comes first.</summary>
internal sealed record EncodedCount((Literal Literal, long Weight)[] Summands, long Threshold);

/// <summary>The counts of an encoding, scope by scope.</summary>
internal sealed class CountTable
{
    private readonly Stack<int> scopes = new();

    public List<EncodedCount> Counts { get; } = [];

    public void Push() => scopes.Push(Counts.Count);

    public void Pop()
    {
        int count = scopes.Pop();
        Counts.RemoveRange(count, Counts.Count - count);
    }

    /// <summary>The count holds if the guard does, which is to say that the guard's negation alone would meet it.</summary>
    public void Add(Literal guard, IEnumerable<(Literal, long)> summands, long threshold) =>
        Counts.Add(new EncodedCount(guard == Literal.True ? [.. summands] : [(!guard, threshold), .. summands.Select(summand => (summand.Item1, Math.Min(summand.Item2, threshold)))], threshold));
}
