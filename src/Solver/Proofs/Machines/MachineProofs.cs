using DlSmt.Cnf.Structures;
using DlSmt.Solver.Proofs.Calculus;
using DlSmt.Theory.Engines;

namespace DlSmt.Solver.Proofs.Machines;

/// <summary>An <see cref="Operation"/> in the terms of a proof.</summary>
internal sealed record Job(Stint Stint, ProofTerm Presence, ProofTerm End, Operation Exact);

/// <summary>One side of a window: a limit, and for each task the premises that keep it within that.</summary>
internal readonly record struct WindowSide(Moment Limit, bool IsStrict, Func<int, Premise[]> PremisesFor);

/// <summary>
/// Proves what holds of one machine's tasks. That a set spans its total duration is proved once, between its earliest start and
/// its latest end, so that each window it is found in costs only a step for each task.
/// </summary>
/// <param name="given">Proves each of <see cref="ClausesOf"/>, by its position.</param>
internal sealed class MachineProofs(Steps steps, Job[] jobs, Func<int, Step> given, Effort effort)
{
    private readonly Dictionary<int, Step> proved = [];
    private readonly Dictionary<string, (Extreme First, Extreme Last, Premise Span)> sets = [];

    /// <summary>What makes the jobs a machine. For each in turn, while it is present: that it is apart from each earlier one, and that it takes until its end.</summary>
    public static List<Claim[]> ClausesOf(Steps steps, Job[] jobs) =>
    [
        .. jobs.SelectMany((job, index) => jobs.Take(index)
            .Select(other => (Claim[])[+steps.Before(other.Stint, job.Stint), +steps.Before(job.Stint, other.Stint), .. Absence(job).Union(Absence(other))])
            .Append([+Lasts(steps, job), .. Absence(job)])),
    ];

    /// <summary>Premises that add up to "the tasks' durations fit between the two limits". The tasks are in ascending order.</summary>
    public Premise[] Squeeze(int[] tasks, WindowSide release, WindowSide deadline)
    {
        if (tasks is [var only])
        {
            return [.. release.PremisesFor(only), .. deadline.PremisesFor(only)];
        }

        (Extreme first, Extreme last, Premise span) = SpanOf(tasks);
        return [first.Limit(release.Limit, release.IsStrict, index => release.PremisesFor(tasks[index])), span, last.Limit(deadline.Limit, deadline.IsStrict, index => deadline.PremisesFor(tasks[index]))];
    }

    /// <summary>That the first task ends before the second starts, from an edge that leaves no room for the other order.</summary>
    /// <param name="isFromEnd">Whether the edge bounds the first task's end, and not its start.</param>
    public Premise Order(int first, int second, Premise edge, bool isFromEnd)
    {
        var reverse = new Premise(steps.Before(jobs[second].Stint, jobs[first].Stint), Given(first, second));
        ProofTerm goal = steps.Before(jobs[first].Stint, jobs[second].Stint);
        return new Premise(goal, isFromEnd ? steps.Contradict(edge, new(Lasts(steps, jobs[first]), Given(first, first)), reverse) : steps.Contradict(edge, reverse));
    }

    private static Claim[] Absence(Job job) => job.Presence == ProofTerm.True ? [] : [-job.Presence];

    private static ProofTerm Lasts(Steps steps, Job job) => steps.NotAfter(new Moment(job.Stint.Start.Term, job.Exact.EndLag), new Moment(job.End));

    private Step Given(int one, int other)
    {
        int position = (Math.Max(one, other) * (Math.Max(one, other) + 1) / 2) + Math.Min(one, other);
        return proved.TryGetValue(position, out Step step) ? step : proved[position] = given(position);
    }

    private (Extreme First, Extreme Last, Premise Span) SpanOf(int[] tasks)
    {
        string key = string.Join(' ', tasks);
        if (!sets.TryGetValue(key, out (Extreme First, Extreme Last, Premise Span) set))
        {
            set.First = new Extreme(steps, Array.ConvertAll(tasks, task => jobs[task].Stint.Start), isEarliest: true);
            set.Last = new Extreme(steps, Array.ConvertAll(tasks, task => jobs[task].Stint.End), isEarliest: false);
            Placed[] placed = [.. tasks.Select((task, index) => new Placed(jobs[task].Stint, set.First.Bounds[index], set.Last.Bounds[index], [.. tasks.Take(index).Select(other => Given(other, task))]))];
            set.Span = new Compaction(steps, set.First.Moment, effort).Prove(placed, set.Last.Moment);
            sets[key] = set;
        }

        return set;
    }
}
