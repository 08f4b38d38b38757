using System.Numerics;
using System.Runtime.CompilerServices;
using DlSmt.Search.Edges;
using DlSmt.Search.Sat;
using DlSmt.Theory.Collections;
using DlSmt.Theory.Engines;

namespace DlSmt.Search.Dense;

/// <summary>The active arcs with all their shortest distances. Adding an arc falsifies every guard that it refutes.</summary>
internal sealed class DistanceGraph<T>
    where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
{
    private readonly Trail trail;
    private readonly Effort effort;
    private readonly DistanceMatrix<T> matrix;
    private readonly ActiveGraph<long> active;
    private readonly CellWatches<T> watches;
    private readonly PathFinder<T> paths;

    // For each variable that a distance assigned, how many arcs were active then.
    private readonly int[] impliedAt;
    private Vec<(int TrailPosition, MatrixMark Matrix, int WatchLog)> checkpoints = new();
    private Vec<Alarm> alarmed = new();

    public DistanceGraph(ScaledGraph<long> graph, long pathBound, Trail trail, Effort effort, bool blamesRoot)
    {
        (this.trail, this.effort) = (trail, effort);
        VertexCount = graph.VertexCount;
        MaxDeducedWeight = (DistanceMatrix<T>.MaxLength - pathBound) / 2;
        matrix = new DistanceMatrix<T>(VertexCount);
        active = new ActiveGraph<long>(VertexCount, graph.Arcs, blamesRoot);
        watches = new CellWatches<T>(matrix, graph, trail);
        paths = new PathFinder<T>(matrix, active, VertexCount, effort);
        impliedAt = new int[trail.VariableCount];
        effort.Add((60L * graph.Arcs.Length) + (2L * VertexCount * VertexCount));
    }

    public static long NoPath => long.CreateTruncating(DistanceMatrix<T>.Infinity);

    public int VertexCount { get; }

    /// <summary>Deduced arcs all meet at one vertex, so a simple path has at most two. Up to this weight they cannot overflow it.</summary>
    public long MaxDeducedWeight { get; }

    /// <summary>The age of the next arc.</summary>
    public int Age => active.Count;

    public ReadOnlySpan<T> Potential => matrix.Potential;

    /// <summary>Odd tokens name deductions about sets of tasks, and even ones the watches of this graph.</summary>
    public static Reason ReasonOfDeduction(int deduction) => Reason.OfTheory((deduction << 1) | 1);

    public long Distance(int from, int to) => matrix[from, to];

    /// <summary>Adds the arc until the trail is cut back to the position, or returns false with the cycle that it closes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryAdd(in Arc<long> arc, int trailPosition, ref Vec<Literal> conflict)
    {
        if (matrix[arc.From, arc.To] <= arc.Weight)
        {
            return true;
        }

        if (matrix[arc.To, arc.From] < -arc.Weight)
        {
            conflict.Add(!arc.Guard);
            Blame(arc.To, arc.From, -arc.Weight - 1, Age, ref conflict);
            return false;
        }

        Add(arc, trailPosition);
        return true;
    }

    public void Blame(int from, int to, long bound, int ageLimit, ref Vec<Literal> clause) => paths.Blame(from, to, bound, ageLimit, ref clause);

    public void Explain(Literal implied, int watch, ref Vec<Literal> clause)
    {
        (int from, int to) = Math.DivRem(watches[watch].Cell, matrix.Stride);
        Blame(from, to, long.CreateTruncating(watches[watch].RefutedBelow) - 1, impliedAt[implied.Variable], ref clause);
    }

    public void Backtrack(int trailLength)
    {
        active.Backtrack(trailLength);
        int kept = checkpoints.Count;
        while (kept > 0 && checkpoints[kept - 1].TrailPosition >= trailLength)
        {
            kept--;
        }

        if (kept < checkpoints.Count)
        {
            matrix.Undo(checkpoints[kept].Matrix);
            watches.Undo(checkpoints[kept].WatchLog);
            checkpoints.SetCount(kept);
        }
    }

    private void Add(in Arc<long> arc, int trailPosition)
    {
        bool isRoot = trail.Level == 0;
        if (!isRoot)
        {
            checkpoints.Add((trailPosition, matrix.Mark, watches.LogLength));
        }

        int steps = matrix.Add(arc.From, arc.To, arc.Weight, ref alarmed);
        active.Activate(arc, trailPosition, isRoot);
        if (isRoot)
        {
            matrix.ClearLog();
        }

        int width = Unsafe.SizeOf<T>();
        uint firstBytes = uint.MaxValue / ((1u << width) - 1);
        foreach (Alarm alarm in alarmed)
        {
            for (uint lanes = alarm.Bytes & firstBytes; lanes != 0; lanes &= lanes - 1)
            {
                Refute(alarm.FirstCell + (BitOperations.TrailingZeroCount(lanes) / width));
                steps += 15;
            }
        }

        effort.Spend(steps);
    }

    private void Refute(int cell)
    {
        (int start, int end) = watches.Advance(cell);
        for (int index = start; index < end; index++)
        {
            // A guard that is true already has not been taken in yet, and will conflict when it is.
            Literal guard = watches[index].Guard;
            if (trail.ValueOf(guard) == 0)
            {
                impliedAt.At(guard.Variable) = active.Count;
                trail.Assign(!guard, Reason.OfTheory(index << 1));
            }
        }
    }
}
