using System.CommandLine;
using DlSmt.Cli.Common;
using DlSmt.Cli.Generate.Instances;
using DlSmt.Cli.Generate.Proofs;
using DlSmt.Frontend.Syntax;
using static DlSmt.Cli.Generate.Instances.BenchmarkWriter;

namespace DlSmt.Cli.Generate.Families;

/// <summary>Asks for a schedule that meets a deadline, for the shortest schedule, or for the shortest that meets a deadline.</summary>
internal sealed class JobShopBenchmark(JobShop shop, long? deadline, bool minimize) : IInstance
{
    public static Command Command()
    {
        var family = new Family("jobshop", "Job-shop scheduling, from a JSPLIB file or at random");
        var file = new Argument<string?>("file") { Description = "An instance in JSPLIB's format; without it one is drawn", Arity = ArgumentArity.ZeroOrOne };
        Option<long?> deadline = family.Add(new Option<long?>("--deadline") { Description = "Every job must end by this time" });
        Option<bool> minimize = family.Add(new Option<bool>("--minimize", "--minimise") { Description = "Ask for the least makespan" });
        Option<int> jobs = family.Number("--jobs", 6, 1, 5000, "Jobs of a random instance");
        Option<int> machines = family.Number("--machines", 6, 1, 1000, "Machines of a random instance");
        Command command = family.Build((parsed, dice) =>
        {
            if (parsed.GetValue(deadline) is null ? !parsed.GetValue(minimize) : parsed.GetValue(deadline) < 0)
            {
                throw new UsageException("jobshop needs --deadline TIME (0 or more) or --minimize");
            }

            JobShop shop = parsed.GetValue(file) is { } path ? Read(path) : JobShop.Draw(parsed.GetValue(jobs), parsed.GetValue(machines), dice);
            return new JobShopBenchmark(shop, parsed.GetValue(deadline), parsed.GetValue(minimize));
        });
        command.Arguments.Add(file);
        return command;
    }

    public bool? Decide() =>
        deadline is not { } limit || shop.GreedyMakespan() <= limit ? true
        : shop.LowerBound > limit ? false
        : TemporalBacktracking.Search(shop.Operations.Count + 1, Choices(limit));

    public void Write(BenchmarkWriter writer)
    {
        string[] starts = [.. shop.Operations.Select(operation => writer.Declare($"job{operation.Job}_{operation.Step}"))];
        string makespan = writer.Declare("makespan");
        foreach (Operation operation in shop.Operations)
        {
            if (operation.Step == 0)
            {
                writer.Clause($"(>= {starts[operation.Index]} 0)");
            }

            writer.Clause(EndsBy(operation, Successor(operation) is { } next ? starts[next.Index] : makespan));
        }

        foreach ((Operation a, Operation b) in shop.Rivals)
        {
            writer.Clause(EndsBy(a, starts[b.Index]), EndsBy(b, starts[a.Index]));
        }

        if (deadline is not null)
        {
            writer.Clause($"(<= {makespan} {deadline})");
        }

        if (minimize)
        {
            writer.Minimize(makespan);
        }

        string EndsBy(Operation operation, string time) => Difference(time, starts[operation.Index], ">=", operation.Duration);
    }

    private static List<string> ReadLines(Stream input)
    {
        using var reader = new StreamReader(input);
        var lines = new List<string>();
        while (reader.ReadLine() is { } line)
        {
            lines.Add(line);
        }

        return lines;
    }

    private static JobShop Read(string path)
    {
        try
        {
            return JobShop.Parse(path == "" ? throw new UsageException("the file needs a name") : InputFile.Read(path, ReadLines));
        }
        catch (FormatException error)
        {
            throw new UnreadableInputException($"{path}: {error.Message}");
        }
    }

    private Operation? Successor(Operation operation) =>
        shop.Operations.ElementAtOrDefault(operation.Index + 1) is { Step: > 0 } next ? next : null;

    private IEnumerable<Gap[][]> Choices(long limit)
    {
        int origin = shop.Operations.Count;
        foreach (Operation operation in shop.Operations)
        {
            if (operation.Step == 0)
            {
                yield return [[new Gap(origin, operation.Index, 0)]];
            }

            yield return [Successor(operation) is { } next ? Before(operation, next) : [new Gap(operation.Index, origin, limit - operation.Duration)]];
        }

        foreach ((Operation a, Operation b) in shop.Rivals)
        {
            yield return [Before(a, b), Before(b, a)];
        }

        static Gap[] Before(Operation first, Operation second) => [new Gap(first.Index, second.Index, -first.Duration)];
    }
}
