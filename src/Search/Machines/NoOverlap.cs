using System.Numerics;
using DlSmt.Search.Dense;
using DlSmt.Search.Edges;
using DlSmt.Search.Sat;
using DlSmt.Theory.Collections;
using DlSmt.Theory.Engines;

namespace DlSmt.Search.Machines;

/// <summary>
/// Reasons about the tasks of a machine as sets, which paths cannot: overload checking, edge finding, and the work that must
/// precede a task. Windows are read from the distance matrix, relative to one origin. Each rule is quadratic in a machine's tasks.
/// Only tasks that are known to be present count as work; one that may yet be absent is ruled out if it would not fit.
/// </summary>
internal sealed class NoOverlap<T>
    where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
{
    // With maximum lags, pushed heads can chase each other round a cycle for ever. What is cut short waits for the next call.
    private const int VisitsPerMachine = 12;

    private readonly DistanceGraph<T> graph;
    private readonly Trail trail;
    private readonly Effort effort;
    private readonly EngineOptions options;
    private readonly (MachineSide Forward, MachineSide Backward)[] machines;
    private readonly MachineCredits credits;
    private readonly long[] workFrom;
    private int nextMachine;

    public NoOverlap(List<ScaledMachine> found, DistanceGraph<T> graph, Trail trail, Effort effort, EngineOptions options)
    {
        (this.graph, this.trail, this.effort, this.options) = (graph, trail, effort, options);
        machines = [.. found.Select(machine => (new MachineSide(machine, isForward: true), new MachineSide(machine, isForward: false)))];
        workFrom = new long[found.Max(machine => machine.Vertices.Length)];
        Origin = TightestOrigin([.. found.SelectMany(machine => machine.Vertices).Distinct()]);
        credits = new MachineCredits(found, effort);
        Deductions = new SetDeductions<T>(graph, trail, Origin, credits);
    }

    public int Origin { get; }

    public SetDeductions<T> Deductions { get; }

    /// <summary>Visits the machines whose windows have changed, until none has, a literal is implied, or there is a conflict.</summary>
    public bool Propagate(ref Vec<Literal> conflict)
    {
        int trailLength = trail.Count;
        int visitsLeft = VisitsPerMachine * machines.Length;
        for (int unchanged = 0; unchanged < machines.Length && trail.Count == trailLength && visitsLeft > 0; unchanged++)
        {
            nextMachine = nextMachine + 1 == machines.Length ? 0 : nextMachine + 1;
            (MachineSide forward, MachineSide backward) = machines[nextMachine];
            if (!credits.CanVisit(nextMachine) || !ReadWindows(forward, backward))
            {
                continue;
            }

            int age = graph.Age;
            visitsLeft--;
            effort.Spend(credits.Visit(nextMachine));
            if (!ScanWindows(forward, backward, ref conflict) || !ScanWindows(backward, forward, ref conflict)
                || !PushHeads(forward, ref conflict) || !PushHeads(backward, ref conflict))
            {
                return false;
            }

            unchanged = graph.Age == age ? unchanged : -1;
        }

        return true;
    }

    /// <summary>The vertex relative to which the tasks' windows are narrowest, or failing that bounded on most sides.</summary>
    private int TightestOrigin(int[] tasks) => Enumerable.Range(0, graph.VertexCount).MinBy(origin =>
    {
        Int128 width = 0;
        foreach (int task in tasks)
        {
            width += (Int128)graph.Distance(task, origin) + graph.Distance(origin, task);
        }

        effort.Spend(5 * tasks.Length);
        return width;
    });

    private bool ReadWindows(MachineSide forward, MachineSide backward)
    {
        ScaledMachine machine = forward.Machine;
        (int[] vertices, long[] durations, long[] offsets, long[] loads) = (machine.Vertices, machine.Durations, machine.Offsets, machine.Loads);
        long changes = 0;
        for (int task = 0; task < vertices.Length; task++)
        {
            (long toOrigin, long fromOrigin) = (graph.Distance(vertices[task], Origin), graph.Distance(Origin, vertices[task]));
            long head = toOrigin == DistanceGraph<T>.NoPath ? MachineSide.NoHead : offsets.At(task) - toOrigin;
            long tail = fromOrigin == DistanceGraph<T>.NoPath ? MachineSide.NoHead : -fromOrigin - offsets.At(task) - durations.At(task);
            sbyte presence = trail.ValueOf(machine.Presence.At(task));
            (head, tail) = presence < 0 ? (MachineSide.NoHead, MachineSide.NoHead) : (head, tail);
            long load = presence > 0 ? durations.At(task) : 0;
            changes |= (head ^ forward.Heads.At(task)) | (tail ^ backward.Heads.At(task)) | (load ^ loads.At(task));
            (forward.Heads.At(task), backward.Heads.At(task), loads.At(task)) = (head, tail, load);
        }

        effort.Add(5 * vertices.Length);
        if (changes != 0)
        {
            forward.Sort();
            backward.Sort();
        }

        return changes != 0;
    }

    /// <summary>For each tail, takes the tasks with at least that tail, and looks at each suffix of them by head.</summary>
    private bool ScanWindows(MachineSide side, MachineSide other, ref Vec<Literal> conflict)
    {
        bool findsEdges = options.Uses(Technique.EdgeFinding);
        (int[] order, long[] heads, long[] tails, long[] loads) = (side.Order, side.Heads, other.Heads, side.Machine.Loads);
        for (int rank = 1; rank < order.Length && (side.IsForward || findsEdges); rank++)
        {
            long tail = tails[other.Order[rank]];
            if (tail == MachineSide.NoHead)
            {
                break;
            }

            long work = 0;
            for (int place = 0; place < order.Length; place++)
            {
                int task = order[place];
                workFrom.At(place) = work += loads.At(task) & ((tail - tails.At(task) - 1) >> 63);
                if (heads.At(task) + work + tail > 0 && tails.At(task) >= tail && loads.At(task) > 0)
                {
                    conflict.Add(SetDeductions<T>.PlaceholderOf(DeduceOverload(side, other, place, tail, extra: -1)));
                    options.Statistics.Add("overloads");
                    return false;
                }
            }

            if (findsEdges)
            {
                FindEdges(side, other, tail);
            }
        }

        return true;
    }

    /// <summary>A task with a shorter tail that would overload one of these windows must come after everything in it.</summary>
    private void FindEdges(MachineSide side, MachineSide other, long tail)
    {
        (int[] order, long[] heads, long[] tails, long[] durations) = (side.Order, side.Heads, other.Heads, side.Machine.Durations);
        (long latestEnd, int widest) = (MachineSide.NoHead, 0);
        for (int place = order.Length - 1; place >= 0; place--)
        {
            int task = order[place];
            long end = workFrom.At(place) > 0 ? heads.At(task) + workFrom.At(place) : MachineSide.NoHead;
            bool isPresent = side.Machine.Loads.At(task) > 0;
            if (tails.At(task) >= tail && isPresent)
            {
                (latestEnd, widest) = end >= latestEnd ? (end, place) : (latestEnd, widest);
            }
            else if (Math.Max(latestEnd, end) + durations.At(task) + tail > 0 && (isPresent || tails.At(task) >= tail))
            {
                int lastPlace = latestEnd + durations[task] + tail > 0 ? widest : place;
                if (isPresent)
                {
                    PutLast(side, other, lastPlace, tail, task);
                }
                else
                {
                    LeaveOut(side, other, lastPlace, tail, task);
                }
            }
        }
    }

    private void PutLast(MachineSide side, MachineSide other, int lastPlace, long tail, int task)
    {
        int deduction = -1;
        for (int place = 0; place <= lastPlace; place++)
        {
            Literal precedes = !side.Precedes(task, side.Order[place]);
            if (other.Heads[side.Order[place]] >= tail && trail.ValueOf(precedes) == 0 && side.Machine.Loads[side.Order[place]] > 0)
            {
                deduction = deduction < 0 ? DeduceOverload(side, other, lastPlace, tail, task) : deduction;
                trail.Assign(precedes, DistanceGraph<T>.ReasonOfDeduction(deduction));
            }
        }

        options.Statistics.Add("edges-found", deduction < 0 ? 0 : 1);
    }

    private void LeaveOut(MachineSide side, MachineSide other, int lastPlace, long tail, int task)
    {
        if (trail.ValueOf(side.Machine.Presence[task]) == 0)
        {
            trail.Assign(!side.Machine.Presence[task], DistanceGraph<T>.ReasonOfDeduction(DeduceOverload(side, other, lastPlace, tail, task)));
            options.Statistics.Add("tasks-left-out");
        }
    }

    /// <summary>Records the window's tasks as premises, with bounds loosened by as much as the window is overfull.</summary>
    private int DeduceOverload(MachineSide side, MachineSide other, int lastPlace, long tail, int extra)
    {
        long head = side.Heads[side.Order[lastPlace]];
        long spare = head + workFrom[lastPlace] + (extra < 0 ? 0 : side.Machine.Durations[extra]) + tail - 1;
        int deduction = Deductions.Begin(nextMachine);
        foreach (int task in side.Order.AsSpan(0, lastPlace + 1))
        {
            bool isPresent = side.Machine.Loads[task] > 0;
            if ((other.Heads[task] >= tail && isPresent) || task == extra)
            {
                Deductions.NeedLiteral(isPresent ? side.Machine.Presence[task] : Literal.True);
                Deductions.NeedHead(side, task, head - spare + (spare / 2));
                if (other.Heads[task] >= tail)
                {
                    Deductions.NeedHead(other, task, tail - (spare / 2));
                }
            }
        }

        return deduction;
    }

    /// <summary>A task cannot start before the tasks that precede it can all have ended.</summary>
    private bool PushHeads(MachineSide side, ref Vec<Literal> conflict)
    {
        (int[] order, long[] heads, long[] loads) = (side.Order, side.Heads, side.Machine.Loads);
        for (int task = 0; task < order.Length && options.Uses(Technique.DetectablePrecedences); task++)
        {
            (long work, long latestEnd, int widest) = (0, heads[task], -1);
            for (int place = loads[task] > 0 ? 0 : order.Length; place < order.Length; place++)
            {
                int before = order[place];
                long mask = -trail.ValueOf(side.Precedes(before, task)) >> 7;
                long load = loads.At(before) & mask;
                work += load;
                if (((latestEnd - heads.At(before) - work) & -load) < 0 && heads.At(before) != MachineSide.NoHead)
                {
                    (latestEnd, widest) = (heads[before] + work, place);
                }
            }

            if (widest >= 0 && !Push(side, task, latestEnd, widest, ref conflict))
            {
                return false;
            }
        }

        return true;
    }

    private bool Push(MachineSide side, int task, long head, int lastPlace, ref Vec<Literal> conflict)
    {
        Arc<long> arc = side.HeadArc(task, head, Origin, Literal.True);
        if (arc.From == arc.To || Math.Abs(arc.Weight) > graph.MaxDeducedWeight || graph.Distance(arc.From, arc.To) <= arc.Weight)
        {
            return true;
        }

        int deduction = Deductions.Begin(nextMachine);
        Deductions.NeedLiteral(side.Machine.Presence[task]);
        foreach (int before in side.Order.AsSpan(0, lastPlace + 1))
        {
            if (trail.IsTrue(side.Precedes(before, task)) && side.Machine.Loads[before] > 0)
            {
                Deductions.NeedLiteral(side.Machine.Presence[before]);
                Deductions.NeedLiteral(side.Precedes(before, task));
                Deductions.NeedHead(side, before, side.Heads[side.Order[lastPlace]]);
            }
        }

        return graph.TryAdd(arc with { Guard = SetDeductions<T>.PlaceholderOf(deduction) }, trail.Count - 1, ref conflict);
    }
}
