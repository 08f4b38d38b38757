using DlSmt.Cnf.Values;
using DlSmt.Theory.Collections;

namespace DlSmt.Search.Tabu;

/// <summary>
/// A job shop, seen in one direction of time. Looking backwards, successors are the predecessors and an operation's
/// start is the time that must follow its end, so every piece of the tabu search is written once for both.
/// </summary>
internal sealed class ShopSide(Grouped<(int Operation, long Lag)> fixedBefore, long[] releases, long[] durations)
{
    public const int None = -1;

    public Grouped<(int Operation, long Lag)> FixedBefore => fixedBefore;

    public long[] Releases => releases;

    public int[] MachineBefore { get; } = new int[releases.Length];

    public long[] Starts { get; } = new long[releases.Length];

    /// <summary>The start that each operation would have if its machine were free.</summary>
    public long[] FreeStarts { get; } = new long[releases.Length];

    public long EndOf(int operation) => operation == None ? -Gap.Unbounded : Starts.At(operation) + durations.At(operation);

    /// <summary>Recomputes the starts from a place in a topological order to its end, in the given direction.</summary>
    public void Update(int[] order, int from, int direction)
    {
        for (int place = from; (uint)place < (uint)order.Length; place += direction)
        {
            int operation = order[place];
            long start = releases.At(operation);
            foreach ((int before, long lag) in fixedBefore[operation])
            {
                start = Math.Max(start, Starts.At(before) + lag);
            }

            FreeStarts.At(operation) = start;
            Starts.At(operation) = Math.Max(start, EndOf(MachineBefore.At(operation)));
        }
    }
}
