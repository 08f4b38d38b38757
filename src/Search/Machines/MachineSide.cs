using DlSmt.Search.Edges;
using DlSmt.Search.Sat;
using DlSmt.Theory.Collections;

namespace DlSmt.Search.Machines;

/// <summary>
/// A machine's windows seen in one direction of time. Forwards, a task's head is its earliest start; backwards it is minus
/// its latest end. One side's heads are the other's tails, and a set fits only if head + work + tail is at most 0.
/// </summary>
internal sealed class MachineSide(ScaledMachine machine, bool isForward)
{
    /// <summary>The head of a task that has no bound. Sums of two of these and any real lengths stay negative.</summary>
    public const long NoHead = -1L << 61;

    public ScaledMachine Machine => machine;

    public bool IsForward => isForward;

    public long[] Heads { get; } = new long[machine.Vertices.Length];

    /// <summary>The tasks by falling head.</summary>
    public int[] Order { get; } = [.. Enumerable.Range(0, machine.Vertices.Length)];

    public Literal Precedes(int first, int second) => isForward ? machine.Precedes(first, second) : machine.Precedes(second, first);

    /// <summary>The arc that says the task's head is at least this.</summary>
    public Arc<long> HeadArc(int task, long head, int origin, Literal guard) => isForward
        ? new Arc<long>(guard, machine.Vertices[task], origin, machine.Offsets[task] - head)
        : new Arc<long>(guard, origin, machine.Vertices[task], -head - machine.Offsets[task] - machine.Durations[task]);

    /// <summary>Insertion sort, since the order barely changes from one call to the next.</summary>
    public void Sort()
    {
        (int[] order, long[] heads) = (Order, Heads);
        for (int next = 1; next < order.Length; next++)
        {
            int task = order[next];
            int place = next;
            for (; place > 0 && heads.At(order.At(place - 1)) < heads.At(task); place--)
            {
                order.At(place) = order.At(place - 1);
            }

            order.At(place) = task;
        }
    }
}
