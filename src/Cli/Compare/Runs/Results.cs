using DlSmt.Solver.Optimisation;
using DlSmt.Theory.Engines;

namespace DlSmt.Cli.Compare.Runs;

/// <summary>What one solver did on one file.</summary>
/// <param name="Verdicts">One for each check of the file; Unknown where the solver gave none.</param>
/// <param name="Seconds">Wall time.</param>
internal sealed record Run(IReadOnlyList<Verdict> Verdicts, double Seconds)
{
    public bool TimedOut { get; init; }

    /// <summary>The solver's first error. Verdicts after it are not used, since they may be about fewer assertions.</summary>
    public string? Error { get; init; }

    /// <summary>For each check whose model was evaluated, whether it satisfies the assertions.</summary>
    public IReadOnlyDictionary<int, bool> Models { get; init; } = new Dictionary<int, bool>();

    /// <summary>For each satisfiable check with objectives, their optima as far as the solver gave them.</summary>
    public IReadOnlyDictionary<int, List<ObjectiveValue>> Optima { get; init; } = new Dictionary<int, List<ObjectiveValue>>();

    /// <summary>A verdict contradicts the file's status or a checked model, or a model is false.</summary>
    public bool IsWrong { get; init; }

    public int GoodModels => Models.Count(model => model.Value);

    public int UncheckedModels => Verdicts.Count(verdict => verdict == Verdict.Sat) - Models.Count;

    public bool IsSolved => !TimedOut && Error is null && !IsWrong && !Verdicts.Contains(Verdict.Unknown);

    public string Outcome => IsWrong ? "wrong" : Error is not null ? "error" : TimedOut ? "timeout" : IsSolved ? "solved" : "unknown";
}

/// <summary>The runs of all solvers on one file, in the order of the solvers.</summary>
internal sealed record FileResult(string Path, IReadOnlyList<Verdict> Status, IReadOnlyList<Run> Runs, IReadOnlyList<string> Disagreements)
{
    /// <summary>The checks for which two or more solvers gave optima.</summary>
    public int ComparedOptima => Runs.SelectMany(run => run.Optima.Keys).CountBy(check => check).Count(check => check.Value > 1);

    public static string Word(Verdict verdict) => verdict switch { Verdict.Sat => "sat", Verdict.Unsat => "unsat", _ => "unknown" };

    public static string Words(IEnumerable<Verdict> verdicts) => string.Join(' ', verdicts.Select(Word));

    /// <summary>Sets the runs against each other and against the status, check by check.</summary>
    public static FileResult Judge(string path, IReadOnlyList<Verdict> status, IReadOnlyList<string> solvers, Run[] runs)
    {
        var disagreements = new List<string>();
        bool[] wrong = new bool[runs.Length];
        for (int check = 0; check < status.Count; check++)
        {
            // A model that was seen to hold is a proof, and outranks the status.
            Verdict truth = runs.Any(run => run.Models.GetValueOrDefault(check)) ? Verdict.Sat : status[check];
            Verdict[] said = [status[check], .. runs.Select(run => run.Verdicts[check])];
            if (said.Contains(Verdict.Sat) && said.Contains(Verdict.Unsat))
            {
                IEnumerable<string> claims = solvers.Prepend(":status").Zip(said, (name, verdict) => $"{name} says {Word(verdict)}");
                disagreements.Add($"check {check + 1}: {string.Join(", ", claims.Where((_, index) => said[index] != Verdict.Unknown))}");
            }

            disagreements.AddRange(DisputedOptima(check, solvers, runs));
            foreach ((int solver, Run run) in runs.Index())
            {
                wrong[solver] |= truth != Verdict.Unknown && run.Verdicts[check] != Verdict.Unknown && run.Verdicts[check] != truth;
                if (!run.Models.GetValueOrDefault(check, true))
                {
                    wrong[solver] = true;
                    disagreements.Add($"check {check + 1}: the model of {solvers[solver]} does not satisfy the assertions");
                }
            }
        }

        return new FileResult(path, status, [.. runs.Select((run, solver) => run with { IsWrong = wrong[solver] })], disagreements);
    }

    // Objectives after the first in dispute may differ just because it does.
    private static IEnumerable<string> DisputedOptima(int check, IReadOnlyList<string> solvers, Run[] runs) =>
        solvers.Zip(runs)
            .SelectMany(entry => entry.Second.Optima.GetValueOrDefault(check, []).Select((value, objective) => (Solver: entry.First, Objective: objective, Value: value)))
            .GroupBy(claim => claim.Objective)
            .Where(claims => claims.DistinctBy(claim => claim.Value).Count() > 1)
            .Take(1)
            .Select(claims => $"check {check + 1}: the optimum of objective {claims.Key + 1} is {string.Join(", ", claims.Select(claim => $"{claim.Value} for {claim.Solver}"))}");
}

/// <summary>A whole comparison. The first solver is ours.</summary>
internal sealed record Tournament(IReadOnlyList<string> Solvers, double Limit, IReadOnlyList<FileResult> Files)
{
    public static IReadOnlyList<string> SummaryHeadings { get; } =
        ["solver", "solved", "PAR-2 (s)", "timeout", "unknown", "error", "wrong", "models checked", "unchecked"];

    public IEnumerable<string> Disagreements => Files.SelectMany(file => file.Disagreements, (file, text) => $"{file.Path}: {text}");

    public int ComparedOptima => Files.Sum(file => file.ComparedOptima);

    public IEnumerable<Run> RunsOf(int solver) => Files.Select(file => file.Runs[solver]);

    public int Count(int solver, string outcome) => RunsOf(solver).Count(run => run.Outcome == outcome);

    /// <summary>The total time, with twice the limit for each file that is not solved.</summary>
    public double Par2(int solver) => RunsOf(solver).Sum(run => run.IsSolved ? run.Seconds : 2 * Limit);

    /// <summary>The cells under <see cref="SummaryHeadings"/>.</summary>
    public string[] Summary(int solver) =>
    [
        Solvers[solver], $"{Count(solver, "solved")}/{Files.Count}", $"{Par2(solver):F2}",
        $"{Count(solver, "timeout")}", $"{Count(solver, "unknown")}", $"{Count(solver, "error")}", $"{Count(solver, "wrong")}",
        $"{RunsOf(solver).Sum(run => run.Models.Count)}", $"{RunsOf(solver).Sum(run => run.UncheckedModels)}",
    ];
}
