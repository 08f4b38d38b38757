using System.Diagnostics;
using System.Numerics;
using DlSmt.Search.Edges;
using DlSmt.Search.Sat;
using DlSmt.Theory.Collections;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Numbers;

namespace DlSmt.Search.Sparse;

/// <summary>
/// Keeps a potential that satisfies every active arc. A violated arc is repaired from both ends at once, lowering what
/// follows it and raising what precedes it, so the cheaper side does most of the moving. Backtracking leaves the potential alone.
/// </summary>
internal sealed class SparsePropagator<T> : IDifferencePropagator
    where T : struct, IBinaryInteger<T>
{
    private const int StepsPerLink = 6;
    private const int LinksPerLookAround = 100;
    private const int LinksEarnedPerExplanation = 1000;

    private readonly ScaledGraph<T> graph;
    private readonly Trail trail;
    private readonly Effort effort;
    private readonly T[] potential;
    private readonly T pathBound;
    private readonly T driftLimit;
    private readonly ActiveGraph<T> active;
    private readonly OpenArcs<T> open;
    private readonly Frontier<T> forward;
    private readonly Frontier<T> backward;
    private readonly bool chainsPairs;
    private readonly bool looksAround;
    private readonly int bulkThreshold;

    // For each variable that this theory assigned, how many arcs were active then.
    private readonly int[] impliedAt;
    private BulkRepair<T>? bulkRepair;
    private int head;
    private bool hasDrifted;

    // Looking around is paid for by the implications that conflict analysis goes on to use.
    private long lookAroundCredit;

    public SparsePropagator(ScaledGraph<T> graph, T pathBound, ReadOnlySpan<Rational> hint, Trail trail, Effort effort, EngineOptions options)
    {
        (this.graph, this.pathBound, this.trail, this.effort) = (graph, pathBound, trail, effort);
        driftLimit = T.Max(pathBound + pathBound, T.CreateChecked(options.Tuning.PotentialDrift));
        potential = new T[graph.VertexCount];
        for (int vertex = 0; vertex < Math.Min(hint.Length, potential.Length); vertex++)
        {
            potential[vertex] = hint[vertex].TryGetInt64(out long value) && Math.Abs(value) < 1L << 58 ? T.CreateChecked(value) : T.Zero;
        }

        active = new ActiveGraph<T>(graph.VertexCount, graph.Arcs, options.ExplainsInFull);
        open = new OpenArcs<T>(graph, trail);
        forward = new Frontier<T>(active, potential, isForward: true);
        backward = new Frontier<T>(active, potential, isForward: false);
        impliedAt = new int[trail.VariableCount];
        chainsPairs = options.Uses(Technique.PairChains);
        looksAround = options.Uses(Technique.SparsePropagation);
        lookAroundCredit = options.Tuning.LookAroundCredit;
        bulkThreshold = options.Tuning.LeastBulk + (graph.VertexCount / 4);
        effort.Spend((20L * graph.Arcs.Length) + (30L * graph.VertexCount));
    }

    public Rational PotentialOf(int vertex) =>
        typeof(T) == typeof(long) ? long.CreateTruncating(potential[vertex]) : (Rational)BigInteger.CreateTruncating(potential[vertex]);

    public bool Constrains(int variable) => graph.Constrains(variable);

    public Literal Prefer(Literal literal) => graph.Prefer<T>(literal, potential);

    public bool IsAtEase(int variable) => graph.IsAtEase<T>(variable, potential);

    public void Backtrack(int trailLength)
    {
        head = Math.Min(head, trailLength);
        active.Backtrack(trailLength);
    }

    public bool Propagate(ref Vec<Literal> conflict)
    {
        int end = trail.Count;
        if (IsBulk(end))
        {
            return PropagateInBulk(end, ref conflict);
        }

        for (; head < end && trail.Count == end; head++)
        {
            foreach (ref readonly Arc<T> arc in graph.ArcsOf(trail[head]))
            {
                if (!Add(arc, ref conflict))
                {
                    return false;
                }
            }
        }

        return true;
    }

    public void Explain(Literal implied, int token, ref Vec<Literal> clause)
    {
        ref Arc<T> arc = ref open[token >> 1];
        bool isClosed = FindCycle(arc, impliedAt[implied.Variable], ref clause);
        Debug.Assert(isClosed);
        lookAroundCredit += (token & 1) * LinksEarnedPerExplanation;
    }

    /// <summary>Whether so many arcs are waiting at the root or on one assumption that a pass over the whole graph is cheaper.</summary>
    private bool IsBulk(int end)
    {
        int waiting = 0;
        for (int position = head; position < end && (head == 0 || position == head); position++)
        {
            waiting += graph.ArcsOf(trail[position]).Length;
        }

        return waiting > bulkThreshold;
    }

    private bool PropagateInBulk(int end, ref Vec<Literal> conflict)
    {
        int first = head;
        for (; head < end; head++)
        {
            foreach (ref readonly Arc<T> arc in graph.ArcsOf(trail[head]))
            {
                effort.Spend(30);
                active.Activate(arc, head, trail.Level == 0);
            }
        }

        if (!RepairInBulk(ref conflict))
        {
            return false;
        }

        for (int position = first; position < end; position++)
        {
            foreach (ref readonly Arc<T> arc in graph.ArcsOf(trail[position]))
            {
                effort.Spend(10);
                RefuteOpposites(arc);
            }
        }

        return true;
    }

    private bool RepairInBulk(ref Vec<Literal> conflict)
    {
        bulkRepair ??= new BulkRepair<T>(active, potential, pathBound, effort);
        if (!bulkRepair.Run(ref conflict))
        {
            return false;
        }

        foreach (T value in potential)
        {
            hasDrifted |= T.Abs(value) > driftLimit;
        }

        ResetIfDrifted(ref conflict);
        return true;
    }

    /// <summary>Each repair can widen the range of the potential, so it is recomputed from zero long before it could overflow.</summary>
    private void ResetIfDrifted(ref Vec<Literal> conflict)
    {
        if (hasDrifted)
        {
            hasDrifted = false;
            Array.Clear(potential);
            RepairInBulk(ref conflict);
        }
    }

    private bool Add(in Arc<T> arc, ref Vec<Literal> conflict)
    {
        effort.Spend(40);
        T violation = ViolationOf(arc);
        if (violation > T.Zero)
        {
            lookAroundCredit += 4;
            if (FindCycle(arc, int.MaxValue, ref conflict))
            {
                conflict.Add(!arc.Guard);
                lookAroundCredit += LinksPerLookAround;
                return false;
            }

            T lowering = forward.IsExhausted ? violation : T.Min(violation, forward.Radius);
            Shift(forward, lowering, -T.One);
            Shift(backward, violation - lowering, T.One);
        }

        active.Activate(arc, head, trail.Level == 0);
        ResetIfDrifted(ref conflict);
        RefuteOpposites(arc);
        if (looksAround && lookAroundCredit > LinksPerLookAround)
        {
            LookAround(arc);
        }

        return true;
    }

    private T ViolationOf(in Arc<T> arc) => potential.At(arc.To) - potential.At(arc.From) - arc.Weight;

    /// <summary>
    /// Looks for a path back from the arc's head to its tail that is shorter, in reduced costs, than its violation.
    /// If there is none, the two radii add up to the violation.
    /// </summary>
    private bool FindCycle(in Arc<T> arc, int ageLimit, ref Vec<Literal> clause)
    {
        T violation = ViolationOf(arc);
        forward.Start(arc.To);
        backward.Start(arc.From);
        int meeting = Frontier<T>.NoVertex;
        while (meeting < 0 && !forward.IsExhausted && !backward.IsExhausted && forward.Radius + backward.Radius < violation)
        {
            meeting = forward.NextWork <= backward.NextWork
                ? forward.Advance(violation, ageLimit, backward)
                : backward.Advance(violation, ageLimit, forward);
        }

        effort.Add(StepsPerLink * (forward.Work + backward.Work));
        if (meeting >= 0)
        {
            forward.BlamePath(meeting, ref clause);
            backward.BlamePath(meeting, ref clause);
        }

        return meeting >= 0;
    }

    private void Shift(Frontier<T> side, T amount, T direction)
    {
        foreach (int vertex in side.Settled)
        {
            T distance = side.DistanceOf(vertex);
            if (distance < amount)
            {
                hasDrifted |= T.Abs(potential.At(vertex) += direction * (amount - distance)) > driftLimit;
            }
        }
    }

    /// <summary>Falsifies the atoms on the same two variables that the arc contradicts.</summary>
    private void RefuteOpposites(in Arc<T> arc)
    {
        int end = chainsPairs ? open.StartOf(arc.To + 1) : 0;
        for (int index = open.Find(arc.To, arc.From); index < end && open[index].To == arc.From && open[index].Weight < -arc.Weight; index++)
        {
            Refute(index, isFromLookAround: false);
        }
    }

    /// <summary>Falsifies the atoms that would close a negative cycle through the arc and its near surroundings.</summary>
    private void LookAround(in Arc<T> arc)
    {
        Explore(forward, arc.To);
        Explore(backward, arc.From);
        int work = forward.Work + backward.Work;
        T slack = -ViolationOf(arc);
        foreach (int tail in forward.Settled)
        {
            int end = Math.Min(open.StartOf(tail + 1), open.StartOf(tail) + (8 * LinksPerLookAround));
            work += (end - open.StartOf(tail)) / 4;
            for (int index = open.StartOf(tail); index < end; index++)
            {
                ref Arc<T> closing = ref open[index];
                if (backward.HasReached(closing.To) && backward.DistanceOf(closing.To) + slack + forward.DistanceOf(tail) < ViolationOf(closing))
                {
                    Refute(index, isFromLookAround: true);
                }
            }
        }

        lookAroundCredit -= work + 10;
        effort.Add(StepsPerLink * work);
    }

    private void Explore(Frontier<T> side, int start)
    {
        side.Start(start);
        while (!side.IsExhausted && side.NextWork <= LinksPerLookAround)
        {
            side.Advance(driftLimit, int.MaxValue, null);
        }
    }

    private void Refute(int index, bool isFromLookAround)
    {
        Literal guard = open[index].Guard;
        if (trail.ValueOf(guard) == 0)
        {
            impliedAt.At(guard.Variable) = active.Count;
            trail.Assign(!guard, Reason.OfTheory((index << 1) | (isFromLookAround ? 1 : 0)));
        }
    }
}
