using System.Numerics;
using System.Runtime.CompilerServices;
using DlSmt.Theory;

namespace DlSmt.Search;

/// <summary>Keeps all shortest distances, and so finds every guard that the active arcs refute as soon as they do.</summary>
internal sealed class DensePropagator<T> : IDifferencePropagator
    where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
{
    private static readonly int KeepRedundant = Tune.Get("REDUNDANT", 0);

    private readonly ScaledGraph<long> graph;
    private readonly Trail trail;
    private readonly Effort effort;
    private readonly DistanceMatrix<T> matrix;
    private readonly ActiveGraph<long> active;
    private readonly CellWatches<T> watches;
    private readonly PathFinder<T> paths;

    // For each variable that this theory assigned, how many arcs were active then.
    private readonly int[] impliedAt;
    private Vec<(int TrailPosition, int MatrixLog, int WatchLog)> checkpoints = new();
    private Vec<Alarm> alarmed = new();
    private int head;

    public DensePropagator(ScaledGraph<long> graph, long pathBound, Trail trail, Effort effort)
    {
        (this.graph, this.trail, this.effort) = (graph, trail, effort);
        matrix = new DistanceMatrix<T>(graph.VertexCount, pathBound);
        active = new ActiveGraph<long>(graph.VertexCount, graph.Arcs);
        watches = new CellWatches<T>(matrix, graph, trail);
        paths = new PathFinder<T>(matrix, active, graph.VertexCount, effort);
        impliedAt = new int[trail.VariableCount];
        effort.Add((60L * graph.Arcs.Length) + (2L * graph.VertexCount * graph.VertexCount));
    }

    public Rational PotentialOf(int vertex) => long.CreateTruncating(matrix.Potential[vertex]);

    public bool Constrains(int variable) => graph.Constrains(variable);

    public Literal Prefer(Literal literal) => graph.Prefer(literal, matrix.Potential);

    public void Backtrack(int trailLength)
    {
        head = Math.Min(head, trailLength);
        active.Backtrack(trailLength);
        int kept = checkpoints.Count;
        while (kept > 0 && checkpoints[kept - 1].TrailPosition >= trailLength)
        {
            kept--;
        }

        if (kept < checkpoints.Count)
        {
            matrix.Undo(checkpoints[kept].MatrixLog);
            watches.Undo(checkpoints[kept].WatchLog);
            checkpoints.SetCount(kept);
        }
    }

    public bool Propagate(ref Vec<Literal> conflict)
    {
        // Unit propagation is cheaper than a matrix update, so it gets each implied literal first.
        for (int end = trail.Count; head < end && trail.Count == end; head++)
        {
            foreach (ref readonly Arc<long> arc in graph.ArcsOf(trail[head]))
            {
                if (matrix[arc.From, arc.To] <= arc.Weight)
                {
                    if (KeepRedundant != 0 && trail.Level > 0)
                    {
                        active.Activate(arc, head, false);
                    }

                    continue;
                }

                if (matrix[arc.To, arc.From] < -arc.Weight)
                {
                    conflict.Add(!arc.Guard);
                    paths.Blame(arc.To, arc.From, -arc.Weight - 1, int.MaxValue, ref conflict);
                    return false;
                }

                Add(arc);
            }
        }

        return true;
    }

    public void Explain(Literal implied, int token, ref Vec<Literal> clause)
    {
        (int from, int to) = Math.DivRem(watches[token].Cell, matrix.Stride);
        paths.Blame(from, to, long.CreateTruncating(watches[token].RefutedBelow) - 1, impliedAt[implied.Variable], ref clause);
    }

    private void Add(in Arc<long> arc)
    {
        bool isRoot = trail.Level == 0;
        if (!isRoot)
        {
            checkpoints.Add((head, matrix.LogLength, watches.LogLength));
        }

        int steps = matrix.Add(arc.From, arc.To, arc.Weight, active.Incoming, ref alarmed);
        active.Activate(arc, head, isRoot);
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
                trail.Assign(!guard, Reason.OfTheory(index));
            }
        }
    }
}
