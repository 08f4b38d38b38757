using System.Globalization;
using DlSmt.Cli.Generate.Instances;

namespace DlSmt.Cli.Generate.Families;

/// <summary>One step of a job. Head and Tail are the work of the same job before and after it.</summary>
internal sealed record Operation(int Index, int Job, int Step, int Machine, long Duration, long Head, long Tail);

/// <summary>Jobs whose operations run in order, each on a machine that takes one operation at a time.</summary>
internal sealed class JobShop
{
    private readonly List<Operation> operations = [];

    private JobShop(IEnumerable<(int Machine, long Duration)[]> jobs)
    {
        foreach ((int job, (int Machine, long Duration)[] steps) in jobs.Index())
        {
            (long head, long length) = (0, steps.Sum(step => step.Duration));
            foreach ((int step, (int machine, long duration)) in steps.Index())
            {
                operations.Add(new Operation(operations.Count, job, step, machine, duration, head, length - head - duration));
                head += duration;
            }
        }

        Family.LimitSize(Machines.Sum(machine => Math.Pow(machine.Count(), 2) / 2));
    }

    /// <summary>Job by job, each in its order.</summary>
    public IReadOnlyList<Operation> Operations => operations;

    /// <summary>The pairs of operations that need the same machine.</summary>
    public IEnumerable<(Operation, Operation)> Rivals =>
        from machine in Machines from a in machine from b in machine where a.Index < b.Index select (a, b);

    /// <summary>No schedule is shorter than a job, or than a machine's work with the least wait before and after it.</summary>
    public long LowerBound => Math.Max(
        operations.Max(operation => operation.Duration + operation.Tail),
        Machines.Max(machine => machine.Min(each => each.Head) + machine.Sum(each => each.Duration) + machine.Min(each => each.Tail)));

    private IEnumerable<IGrouping<int, Operation>> Machines => operations.GroupBy(operation => operation.Machine);

    /// <summary>Each job visits every machine in a random order, for 1 to 99 units, as in Taillard's instances.</summary>
    public static JobShop Draw(int jobs, int machines, Dice dice) =>
        new(Enumerable.Range(0, jobs).Select(_ => Array.ConvertAll(dice.Distinct(machines, machines), machine => (machine, dice.Between(1, 99)))));

    /// <summary>Reads JSPLIB's format: "jobs machines", then a line of "machine duration" pairs for each job. # starts a comment.</summary>
    /// <exception cref="FormatException">The message names the line and the cause.</exception>
    public static JobShop Parse(IEnumerable<string> text)
    {
        (int Line, int[] Numbers)[] rows = [.. text.Select((line, index) => (index + 1, ReadNumbers(line, index + 1))).Where(row => row.Item2.Length > 0)];
        if (rows is not [{ Numbers: [> 0 and int jobs, > 0 and int machines] }, ..])
        {
            throw new FormatException($"line {(rows.Length == 0 ? 1 : rows[0].Line)}: expected the numbers of jobs and machines");
        }

        return rows.Length - 1 == jobs
            ? new JobShop(rows[1..].Select(row => ReadJob(row.Numbers, row.Line, machines)))
            : throw new FormatException($"line {rows[0].Line}: {jobs} jobs are announced, but {rows.Length - 1} follow");
    }

    /// <summary>The length of the schedule that takes operations in the order of their earliest starts.</summary>
    public long GreedyMakespan()
    {
        var jobFree = new Dictionary<int, long>();
        var machineFree = new Dictionary<int, long>();
        foreach (Operation operation in operations.OrderBy(operation => operation.Head))
        {
            long start = Math.Max(jobFree.GetValueOrDefault(operation.Job), machineFree.GetValueOrDefault(operation.Machine));
            jobFree[operation.Job] = machineFree[operation.Machine] = start + operation.Duration;
        }

        return jobFree.Values.Max();
    }

    private static int[] ReadNumbers(string line, int number) =>
        Array.ConvertAll(line.Split('#')[0].Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries), word =>
            int.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out int value)
                ? value
                : throw new FormatException($"line {number}: expected a whole number below 2^31, not '{word[..Math.Min(word.Length, 20)]}'"));

    private static (int, long)[] ReadJob(int[] numbers, int line, int machines) =>
        [.. numbers.Chunk(2).Select(pair => pair switch
        {
            [int machine, int duration] when machine < machines => (machine, (long)duration),
            [int machine, _] => throw new FormatException($"line {line}: there is no machine {machine}; they are numbered from 0 to {machines - 1}"),
            _ => throw new FormatException($"line {line}: the last machine has no duration"),
        })];
}
