using DlSmt.Search.Edges;
using DlSmt.Solver.Proofs.Calculus;
using DlSmt.Solver.Proofs.Encoding;
using DlSmt.Theory.Collections;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Numbers;

namespace DlSmt.Solver.Proofs.Machines;

/// <summary>
/// Tightens bounds against one origin until they cross or overload a machine, by edges and by the work that precedes a task.
/// Edge finding needs no rule of its own, since denying its conclusion overloads a window. Only the bounds that the end needs are proved.
/// </summary>
internal sealed class TimeBounds(int origin, Edge[] edges, ProofEncoder encoder, Steps steps, Effort effort)
{
    private const int MostRounds = 1000;

    // Heads are lower bounds on vertex - origin, and tails on origin - vertex.
    private readonly Dictionary<int, Bound> heads = new() { [origin] = new Bound(default, () => []) };
    private readonly Dictionary<int, Bound> tails = new() { [origin] = new Bound(default, () => []) };
    private readonly Moment zero = new(encoder.TermOf(origin));
    private Step crossing;
    private bool hasMoved;

    /// <summary>None if no contradiction is found.</summary>
    public Step Refute(Lineup[] lineups)
    {
        for (int round = 0; round < MostRounds && crossing == Step.None; round++)
        {
            effort.Spend(100L * edges.Length);
            hasMoved = false;
            foreach (Edge edge in edges)
            {
                Follow(edge, isHead: true);
                Follow(edge, isHead: false);
            }

            if (hasMoved)
            {
                continue;
            }

            if (lineups.Select(Overload).FirstOrDefault(step => step != Step.None) is var overload && overload != Step.None)
            {
                return overload;
            }

            foreach (Lineup lineup in lineups)
            {
                Push(lineup, isHead: true);
                Push(lineup, isHead: false);
            }

            round = hasMoved ? round : MostRounds;
        }

        return crossing;
    }

    private void Follow(Edge edge, bool isHead)
    {
        (Dictionary<int, Bound> side, int known, int other) = isHead ? (heads, edge.To, edge.From) : (tails, edge.From, edge.To);
        if (side.TryGetValue(known, out Bound? bound) && bound.Time + new Time(-edge.Weight, edge.IsStrict) is var time && IsBetter(side, other, time))
        {
            Set(isHead, other, Extend(bound, edge, time));
        }
    }

    private Bound Extend(Bound bound, Edge edge, Time time) => new(time, () => [.. bound.Premises, PremiseOf(edge)]);

    private Premise PremiseOf(Edge edge) => encoder.PremiseOf(edge.Guard) is var (inequality, bridge) ? new Premise(inequality, bridge) : default;

    private bool IsBetter(Dictionary<int, Bound> side, int vertex, Time time) => crossing == Step.None && (!side.TryGetValue(vertex, out Bound? old) || time.CompareTo(old.Time) > 0);

    private void Set(bool isHead, int vertex, Bound bound)
    {
        ((isHead ? heads : tails)[vertex], hasMoved) = (bound, true);
        if ((isHead ? tails : heads).TryGetValue(vertex, out Bound? opposite) && (bound.Time + opposite.Time).IsPositive)
        {
            crossing = steps.Contradict([.. bound.Premises, .. opposite.Premises]);
        }
    }

    /// <summary>The tasks that have a bound on this side, with that of their start or end, the greatest first.</summary>
    private List<Bounded> Sorted(KnownMachine machine, IEnumerable<int> tasks, bool isHead) =>
    [
        .. tasks.Select(task => (isHead ? heads : tails).TryGetValue(machine.Tasks[task].Start, out Bound? bound) ? new Bounded(task, bound.Time + OffsetOf(machine, task, isHead), bound) : null)
            .OfType<Bounded>().OrderByDescending(task => task.Time),
    ];

    private static Time OffsetOf(KnownMachine machine, int task, bool isHead) => new(isHead ? machine.Jobs[task].Stint.Start.Offset : -machine.Jobs[task].Stint.End.Offset, false);

    private WindowSide SideOf(List<Bounded> tasks, Time time, bool isHead) =>
        new(zero + (isHead ? time.Value : -time.Value), time.IsStrict, task => tasks.Find(each => each.Task == task)!.Bound.Premises);

    private Step Overload(Lineup lineup)
    {
        KnownMachine machine = lineup.Machine;
        (List<Bounded> byHead, List<Bounded> byTail) = (Sorted(machine, lineup.Tasks, isHead: true), Sorted(machine, lineup.Tasks, isHead: false));
        HashSet<int> early = [];
        foreach (Bounded last in crossing == Step.None ? byTail : [])
        {
            early.Add(last.Task);
            (Time work, List<int> inside) = (default, []);
            foreach (Bounded first in byHead.Where(task => early.Contains(task.Task)))
            {
                inside.Add(first.Task);
                work += new Time(machine.Jobs[first.Task].Stint.Duration, false);
                if ((first.Time + work + last.Time).IsPositive)
                {
                    return steps.Contradict(machine.Proofs.Value.Squeeze([.. inside.Order()], SideOf(byHead, first.Time, isHead: true), SideOf(byTail, last.Time, isHead: false)));
                }
            }
        }

        return Step.None;
    }

    private void Push(Lineup lineup, bool isHead)
    {
        KnownMachine machine = lineup.Machine;
        foreach (IGrouping<int, (int First, int Second, Edge Edge)> orders in lineup.Orders.GroupBy(order => isHead ? order.Second : order.First))
        {
            (int task, Time work) = (orders.Key, default);
            List<Bounded> others = Sorted(machine, orders.Select(order => isHead ? order.First : order.Second).Distinct(), isHead);
            foreach ((int place, Bounded farthest) in others.Index())
            {
                work += new Time(machine.Jobs[farthest.Task].Stint.Duration, false);
                Time time = farthest.Time + work + new Time(-OffsetOf(machine, task, isHead).Value, false);
                if (IsBetter(isHead ? heads : tails, machine.Tasks[task].Start, time))
                {
                    Set(isHead, machine.Tasks[task].Start, new Bound(time, () =>
                    {
                        WindowSide far = SideOf(others, farthest.Time, isHead);
                        var near = new WindowSide(isHead ? machine.Jobs[task].Stint.Start : machine.Jobs[task].Stint.End, false, other => [Order(machine, orders.First(order => order.First == other || order.Second == other))]);
                        return machine.Proofs.Value.Squeeze([.. others.Take(place + 1).Select(other => other.Task).Order()], isHead ? far : near, isHead ? near : far);
                    }));
                }
            }
        }
    }

    private Premise Order(KnownMachine machine, (int First, int Second, Edge Edge) order) =>
        machine.Proofs.Value.Order(order.First, order.Second, PremiseOf(order.Edge), isFromEnd: order.Edge.To != machine.Tasks[order.First].Start);

    /// <summary>A value, or just above it.</summary>
    private readonly record struct Time(Rational Value, bool IsStrict) : IComparable<Time>
    {
        public bool IsPositive => Value.Sign >= (IsStrict ? 0 : 1);

        public static Time operator +(Time a, Time b) => new(a.Value + b.Value, a.IsStrict || b.IsStrict);

        public int CompareTo(Time other) => (Value, IsStrict).CompareTo((other.Value, other.IsStrict));
    }

    private sealed record Bounded(int Task, Time Time, Bound Bound);

    private sealed class Bound(Time time, Func<Premise[]> prove)
    {
        public Time Time => time;

        /// <summary>They add up to the bound.</summary>
        public Premise[] Premises => field ??= DeepStack.IsFull ? DeepStack.Continue(later => later(), prove) : prove();
    }
}
