using System.CommandLine;
using DlSmt.Cli.Common;
using DlSmt.Cli.Compare.Reports;
using DlSmt.Cli.Compare.Runs;

namespace DlSmt.Cli.Compare;

internal static class CompareCommand
{
    private const int Interrupted = 130;
    private const int MostJobs = 1024;
    private const double LongestLimit = 1_000_000;

    private static readonly Argument<string[]> Inputs = new("files-or-folders")
    {
        Description = "Folders are searched for .smt2 and .smt2.gz files",
        Arity = ArgumentArity.OneOrMore,
    };

    private static readonly Option<string[]> Against = new("--against")
    {
        Description = "A solver's command, to which the file is appended; may be repeated",
        HelpName = "command",
        Required = true,
    };

    private static readonly Option<string> With = new("--with") { Description = "Options for dlsmt's own runs, such as '--engine cd'", HelpName = "options" };
    private static readonly Option<double> Timeout = new("--timeout") { Description = "Limit for each run", HelpName = "seconds", DefaultValueFactory = _ => 10 };
    private static readonly Option<int> Jobs = new("--jobs") { Description = "Files to work on at once; keep 1 for a solver with threads", HelpName = "n", DefaultValueFactory = _ => 1 };
    private static readonly Option<bool> NoModels = new("--no-models") { Description = "Do not run satisfiable files again to check their models" };

    private static readonly (Option<string> Option, Action<Tournament, Stream> Write)[] Reports =
    [
        (new("--csv") { Description = "Write a row for each file and solver", HelpName = "file" }, CsvReport.Write),
        (new("--json") { Description = "Write all results", HelpName = "file" }, JsonReport.Write),
        (new("--html") { Description = "Write a page with cactus and scatter plots", HelpName = "file" }, HtmlReport.Write),
    ];

    public static Command Create()
    {
        var command = new Command("compare", "Run dlsmt and other solvers on the same files, and compare verdicts, models, optima and times")
        {
            Inputs, Against, With, Timeout, Jobs, NoModels, Reports[0].Option, Reports[1].Option, Reports[2].Option,
        };

        // An asynchronous action is given a token that Ctrl-C and SIGTERM cancel, so that no child outlives us.
        command.SetAction((parsed, cancellation) => Task.Run(() => CommandErrors.Report(parsed, () => Run(parsed, cancellation)), CancellationToken.None));
        return command;
    }

    private static int Run(ParseResult parsed, CancellationToken cancellation)
    {
        double limit = parsed.GetValue(Timeout) is > 0 and <= LongestLimit and double seconds
            ? seconds
            : throw new UsageException($"--timeout must be above 0 and at most {LongestLimit} seconds");
        int jobs = parsed.GetValue(Jobs) is >= 1 and <= MostJobs and int count ? count : throw new UsageException($"--jobs must be from 1 to {MostJobs}");
        SolverProgram[] solvers = [SolverProgram.Own(parsed.GetValue(With) ?? ""), .. parsed.GetValue(Against)!.Select(SolverProgram.Find)];
        string[] files = ScriptFinder.Find(parsed.GetValue(Inputs)!);
        using var reports = new ReportFiles();

        // What cannot be written is better found before the runs than after them.
        OutputFile.CreateTemporaryFolder(Referee.FolderPrefix).Delete();
        foreach ((Option<string> option, Action<Tournament, Stream> write) in Reports)
        {
            if (parsed.GetValue(option) is { } path)
            {
                reports.Reserve(path, write, files);
            }
        }

        bool isTerminal = !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";
        var progress = new ProgressLine(parsed.InvocationConfiguration.Error, isTerminal, files.Length);
        Referee Hire() => new(solvers, TimeSpan.FromSeconds(limit), !parsed.GetValue(NoModels), progress, cancellation);
        var tournament = new Tournament([.. solvers.Select(solver => solver.Name)], limit, CompareAll(Hire, files, jobs, progress));

        TextReport.Write(tournament, parsed.InvocationConfiguration.Output);
        parsed.InvocationConfiguration.Output.Flush();
        reports.Write(tournament);
        return tournament.Disagreements.Any() ? ExitCode.Error : tournament.Files.Count < files.Length ? Interrupted : ExitCode.Success;
    }

    /// <summary>After an interruption, the files that were finished.</summary>
    private static List<FileResult> CompareAll(Func<Referee> hire, string[] files, int jobs, ProgressLine progress)
    {
        var results = new FileResult?[files.Length];
        int taken = -1;
        void Work()
        {
            using Referee referee = hire();
            while (Interlocked.Increment(ref taken) is var next && next < files.Length)
            {
                progress.Finished(results[next] = referee.Compare(files[next]));
            }
        }

        try
        {
            Task.WhenAll(Enumerable.Range(0, Math.Min(jobs, files.Length)).Select(_ => Task.Factory.StartNew(Work, TaskCreationOptions.LongRunning))).GetAwaiter().GetResult();
        }
        catch (OperationCanceledException)
        {
            progress.Interrupted();
        }

        return [.. results.OfType<FileResult>()];
    }
}
