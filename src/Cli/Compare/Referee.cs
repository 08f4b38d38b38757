using DlSmt.Cli.Common;
using DlSmt.Cli.Compare.Reports;
using DlSmt.Cli.Compare.Runs;
using DlSmt.Frontend;
using DlSmt.Frontend.Files;
using DlSmt.Frontend.Syntax;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Numbers;

namespace DlSmt.Cli.Compare;

/// <summary>Runs the solvers on a file, one at a time. Models come from a second run, so that printing them is never timed.</summary>
internal sealed class Referee(IReadOnlyList<SolverProgram> solvers, TimeSpan limit, bool checksModels, ProgressLine progress, CancellationToken cancellation)
    : IDisposable
{
    public const string FolderPrefix = "dlsmt-compare";

    private readonly DirectoryInfo folder = OutputFile.CreateTemporaryFolder(FolderPrefix);

    private string Plain => Path.Combine(folder.FullName, "problem.smt2");

    private string Questioning => Path.Combine(folder.FullName, "models.smt2");

    public FileResult Compare(string path)
    {
        BareScript script;
        try
        {
            script = InputFile.Read(path, input => new BareScript(input));
        }
        catch (Exception fault) when (fault is ScriptException or UnreadableInputException)
        {
            return new FileResult(path, [], [.. solvers.Select(_ => new Run([], 0) { Error = $"not run: {fault.Message}" })], []);
        }

        script.Write(Plain, producesModels: false, check => script.AsksOptima(check) ? "(get-objectives)" : null);
        Run[] runs = [.. solvers.Select(solver => Time(solver, path, script))];
        if (checksModels && runs.Any(run => run.Verdicts.Contains(Verdict.Sat)))
        {
            runs = WithModels(script, path, runs);
        }

        return FileResult.Judge(path, script.Status, [.. solvers.Select(solver => solver.Name)], runs);
    }

    public void Dispose()
    {
        try
        {
            folder.Delete(recursive: true);
        }
        catch (Exception fault) when (FileFault.Is(fault))
        {
            // A folder that is gone, or stays behind, must not cost the results.
        }
    }

    private Run Time(SolverProgram solver, string path, BareScript script)
    {
        int checks = script.Status.Count;
        progress.Running(path, solver.Name);
        Transcript transcript = solver.Run(Plain, limit, cancellation);
        var replies = new SolverReplies(transcript.Output, script.AsksOptima);
        string? error = replies.Error ?? (transcript.ExitCode is { } code && replies.Verdicts.Count != checks
            ? $"{replies.Verdicts.Count} verdicts for {checks} checks, exit status {code} {transcript.Diagnostics.Trim().Split('\n')[0]}".TrimEnd()
            : null);
        return new Run([.. Enumerable.Range(0, checks).Select(replies.Verdicts.ElementAtOrDefault)], transcript.Seconds)
        {
            TimedOut = transcript.ExitCode is null,
            Error = error,
            Optima = replies.Optima.ToDictionary(check => check.Key, check => script.Decided(check.Key, check.Value)),
        };
    }

    private Run[] WithModels(BareScript script, string path, Run[] runs)
    {
        var questions = new List<string?>();
        ForEachCheck((_, check) => questions.Add(
            check.Constants.Count == 0 ? null : $"(get-value ({string.Join(' ', check.Constants.Select(constant => constant.Spelling))}))"));
        Dictionary<int, List<Rational>>[] values = [.. solvers.Zip(runs, (solver, run) => AskForValues(solver, run, script, path, questions))];
        Dictionary<int, bool>[] models = [.. runs.Select(_ => new Dictionary<int, bool>())];
        ForEachCheck((index, check) =>
        {
            foreach (int solver in Enumerable.Range(0, runs.Length).Where(solver => runs[solver].Verdicts[index] == Verdict.Sat))
            {
                if (ModelJudge.Holds(check, values[solver].GetValueOrDefault(index, []), new Budget(limit, null, cancellation)) is { } holds)
                {
                    models[solver][index] = holds;
                }
            }
        });
        return [.. runs.Zip(models, (run, judged) => run with { Models = judged })];
    }

    private Dictionary<int, List<Rational>> AskForValues(SolverProgram solver, Run run, BareScript script, string path, List<string?> questions)
    {
        if (!run.Verdicts.Take(questions.Count).Contains(Verdict.Sat))
        {
            return [];
        }

        progress.Running(path, $"{solver.Name} (model)");
        script.Write(Questioning, producesModels: true, check => run.Verdicts[check] == Verdict.Sat ? questions.ElementAtOrDefault(check) : null);
        return new SolverReplies(solver.Run(Questioning, 2 * limit, cancellation).Output).Values;
    }

    private void ForEachCheck(Action<int, LoadedScript> visit)
    {
        try
        {
            InputFile.Read(Plain, input =>
            {
                foreach ((int index, LoadedScript check) in ScriptLoader.LoadChecks(input).Index())
                {
                    visit(index, check);
                }
            });
        }
        catch (ScriptException)
        {
            // From here on the script is beyond our evaluator, and its models are counted as unchecked.
        }
    }
}
