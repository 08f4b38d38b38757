using DlSmt.Cnf.Values;
using DlSmt.Theory.Formulas;

namespace DlSmt.Cnf.Structures;

/// <summary>A task of a machine in whole numbers: it runs for Duration somewhere from Release to Deadline.</summary>
internal readonly record struct Window(int Variable, long Release, long Duration, long Deadline);

/// <summary>Finds tasks of one machine that need more time than their ranges leave them, in time n log n.</summary>
internal static class Overload
{
    /// <summary>Null if the tasks that are always present would fit, were they allowed to be interrupted.</summary>
    public static List<Window>? Find(ValueProblem problem, Machine machine)
    {
        Window[] windows = [.. machine.Tasks.Where(task => task.Presence == Formula.True).Select(task => WindowOf(problem, task)).OfType<Window>().OrderBy(window => window.Release)];
        if (FirstMissedDeadline(windows) is not { } deadline)
        {
            return null;
        }

        List<Window> inside = [];
        Int128 work = 0;
        foreach (Window window in windows.Where(window => window.Deadline <= deadline).Reverse())
        {
            inside.Add(window);
            if (window.Release + (work += window.Duration) > deadline)
            {
                return inside;
            }
        }

        return null;
    }

    private static Window? WindowOf(ValueProblem problem, Operation task)
    {
        int variable = problem.Variables.NumberOf(task.Start.Variable);
        if (variable < 0 || !problem.Ranges.IsBounded(variable) || (variable == ValueProblem.Anchor && problem.Store.SortOf(task.Start.Variable) == Sort.Real))
        {
            return null;
        }

        // Rounded inwards, in case the scale has changed since the machine was found.
        (long from, long to) = (-problem.Scale(variable, -task.Start.Offset), problem.Scale(variable, task.Start.Offset + task.Duration));
        return from < to ? new Window(variable, problem.Lowest[variable] + from, to - from, problem.Highest[variable] + to) : null;
    }

    /// <summary>Runs, at each moment, the released task with the earliest deadline.</summary>
    private static long? FirstMissedDeadline(Window[] byRelease)
    {
        var ready = new PriorityQueue<long, long>();
        long time = 0;
        for (int next = 0; next < byRelease.Length || ready.Count > 0;)
        {
            time = ready.Count == 0 ? byRelease[next].Release : time;
            for (; next < byRelease.Length && byRelease[next].Release <= time; next++)
            {
                ready.Enqueue(byRelease[next].Duration, byRelease[next].Deadline);
            }

            _ = ready.TryDequeue(out long left, out long deadline);
            long run = next < byRelease.Length ? Math.Min(left, byRelease[next].Release - time) : left;
            if ((time += run) > deadline)
            {
                return deadline;
            }

            if (run < left)
            {
                ready.Enqueue(left - run, deadline);
            }
        }

        return null;
    }
}
