using System.Runtime.InteropServices;
using DlSmt.Cnf.Clauses;
using DlSmt.Cnf.Differences;
using DlSmt.Cnf.Simplification;
using DlSmt.Cnf.Values;

namespace DlSmt.Cnf.Structures;

/// <summary>
/// The tasks that separations speak of, and the lags between them. A task is a start variable with the conditions under
/// which it is present, so an operation that may run on several machines is several tasks.
/// </summary>
internal sealed class TaskGraph
{
    private readonly ValueProblem problem;
    private readonly Dictionary<(int Start, Gap First, Gap Second), int> optional = [];
    private readonly int[] mandatory;

    // By the key of (greater task, lesser task).
    private readonly Dictionary<long, Lags> pairs;

    public TaskGraph(ValueProblem problem, List<Separation> separations, Meter meter)
    {
        (this.problem, mandatory, pairs) = (problem, new int[problem.VariableCount], new(separations.Count));

        // A condition of one separation makes a task with one neighbour, which is on no machine.
        int[] uses = new int[problem.VariableCount];
        separations.ForEach(separation => Array.ForEach(separation.Escapes, escape => uses[escape.Left]++));
        separations.RemoveAll(separation => separation.Escapes.Length > 0 && Array.Exists(separation.Escapes, escape => uses[escape.Left] < 2));
        var counts = new Dictionary<(Gap, int), int>();
        foreach (Separation separation in separations)
        {
            foreach (Gap escape in separation.Escapes)
            {
                meter.Spend(100);
                CollectionsMarshal.GetValueRefOrAddDefault(counts, (Normal(escape), separation.First), out _)++;
                CollectionsMarshal.GetValueRefOrAddDefault(counts, (Normal(escape), separation.Second), out _)++;
            }
        }

        foreach (Separation separation in separations)
        {
            meter.Spend(80 + (200L * separation.Escapes.Length));
            int first = TaskOf(separation.First, separation.FirstEnd, separation.Second, separation.Escapes, counts);
            int second = TaskOf(separation.Second, separation.SecondEnd, separation.First, separation.Escapes, counts);
            if (first >= 0 && second >= 0)
            {
                Separate(first, second, separation.FirstLag, separation.SecondLag, separation.Grounds);
            }
        }
    }

    /// <summary>A task is absent if one of its escapes holds.</summary>
    public List<(int Start, int End, Gap[] Escapes)> Tasks { get; } = [];

    /// <summary>The pairs that are kept apart, in order of first mention.</summary>
    public List<(int First, int Second)> Pairs { get; } = [];

    /// <summary>How long after the first task the second starts, if it comes later; unbounded if it cannot. Null if they may overlap.</summary>
    public (long Lag, Grounds? Grounds)? LagOf(int first, int second) =>
        pairs.TryGetValue(PairLiteral.KeyOf(Math.Max(first, second), Math.Min(first, second)), out Lags lags) ? (first > second ? lags.GreaterFirst : lags.LesserFirst, lags.Grounds) : null;

    /// <summary>Of two gaps for one pair that do not touch, the one nearer to "at the same time" is kept.</summary>
    public void Separate(int first, int second, long firstLag, long secondLag, Grounds? grounds)
    {
        Lags lags = first > second ? new Lags(firstLag, secondLag, grounds) : new Lags(secondLag, firstLag, grounds);
        ref Lags known = ref CollectionsMarshal.GetValueRefOrAddDefault(pairs, PairLiteral.KeyOf(Math.Max(first, second), Math.Min(first, second)), out bool exists);
        if (!exists)
        {
            known = lags;
            Pairs.Add((first, second));
        }
        else if (Math.Min(known.GreaterFirst, lags.GreaterFirst) + Math.Min(known.LesserFirst, lags.LesserFirst) > 0)
        {
            known = new Lags(Math.Max(known.GreaterFirst, lags.GreaterFirst), Math.Max(known.LesserFirst, lags.LesserFirst), Grounds.Join(known.Grounds, grounds));
        }
        else if (Math.Min(lags.GreaterFirst, lags.LesserFirst) > Math.Min(known.GreaterFirst, known.LesserFirst))
        {
            known = lags;
        }
    }

    /// <summary>One spelling for "not this value", as that is what a presence is usually written with.</summary>
    private Gap Normal(Gap escape)
    {
        (long lowest, long highest) = (problem.Lowest[escape.Left], problem.Highest[escape.Left]);
        return escape.IsOutside || problem.IsFlag(escape.Left) ? escape
            : escape.Low == lowest + 1 && escape.High >= highest ? new Gap(escape.Left, escape.Right, lowest, lowest, IsOutside: true)
            : escape.High == highest - 1 && escape.Low <= lowest ? new Gap(escape.Left, escape.Right, highest, highest, IsOutside: true)
            : escape;
    }

    /// <summary>An escape belongs to the task that it accompanies more often, and to both if neither stands out. -1 for too many escapes.</summary>
    private int TaskOf(int start, int end, int other, Gap[] escapes, Dictionary<(Gap, int), int> counts)
    {
        Gap[] own = escapes.Length == 0 ? [] : Own(start, other, escapes, counts);
        if (own.Length > 2)
        {
            return -1;
        }

        ref int number = ref own.Length == 0 ? ref mandatory[start] : ref CollectionsMarshal.GetValueRefOrAddDefault(optional, (start, own[0], own[^1]), out _);
        if (number == 0)
        {
            Tasks.Add((start, end, own));
            number = Tasks.Count;
        }
        else if (Tasks[number - 1].End == start && end != start)
        {
            Tasks[number - 1] = (start, end, own);
        }

        return number - 1;
    }

    private Gap[] Own(int start, int other, Gap[] escapes, Dictionary<(Gap, int), int> counts) =>
        [.. escapes.Select(Normal).Where(escape => 2 * counts[(escape, start)] > counts[(escape, other)]).Distinct().OrderBy(escape => (escape.Left, escape.Low))];

    private readonly record struct Lags(long GreaterFirst, long LesserFirst, Grounds? Grounds);
}
