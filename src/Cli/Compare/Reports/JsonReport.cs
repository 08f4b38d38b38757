using System.Text.Json;
using System.Text.Json.Nodes;
using DlSmt.Cli.Compare.Runs;
using DlSmt.Solver.Optimisation;

namespace DlSmt.Cli.Compare.Reports;

internal static class JsonReport
{
    public static void Write(Tournament tournament, Stream stream)
    {
        using var output = new Utf8JsonWriter(stream, new JsonWriterOptions { Indented = true, NewLine = "\n" });
        var standings = new Standings(tournament);
        new JsonObject
        {
            ["timeout"] = tournament.Limit,
            ["solvers"] = List(tournament.Solvers.Index(), solver => new JsonObject
            {
                ["name"] = solver.Item,
                ["solved"] = tournament.Count(solver.Index, "solved"),
                ["wrong"] = tournament.Count(solver.Index, "wrong"),
                ["par2"] = Math.Round(tournament.Par2(solver.Index), 4),
            }),
            ["ratios"] = List(standings.Ratios, ratios => new JsonObject
            {
                ["against"] = ratios.Against,
                ["par2"] = ratios.Par2,
                ["time"] = ratios.Time,
                ["both_solve"] = ratios.BothSolve,
            }),
            ["folders"] = List(standings.Folders, folder => new JsonObject
            {
                ["folder"] = folder.Folder,
                ["files"] = folder.Files,
                ["solvers"] = List(standings.Columns.Zip(folder.Totals), pair => new JsonObject { ["name"] = pair.First, ["solved"] = pair.Second.Solved, ["par2"] = Math.Round(pair.Second.Par2, 4) }),
            }),
            ["files"] = List(tournament.Files, file => new JsonObject
            {
                ["file"] = file.Path,
                ["status"] = List(file.Status, verdict => FileResult.Word(verdict)),
                ["disagreements"] = List(file.Disagreements, text => text),
                ["runs"] = List(tournament.Solvers.Zip(file.Runs), pair => Describe(pair.First, pair.Second)),
            }),
        }.WriteTo(output);
    }

    private static JsonObject Describe(string solver, Run run) => new()
    {
        ["solver"] = solver,
        ["outcome"] = run.Outcome,
        ["seconds"] = Math.Round(run.Seconds, 4),
        ["verdicts"] = List(run.Verdicts, verdict => FileResult.Word(verdict)),
        ["optima"] = List(run.Verdicts.Index(), check => run.Optima.TryGetValue(check.Index, out List<ObjectiveValue>? optima) ? List(optima, optimum => $"{optimum}") : null),
        ["good_models"] = run.GoodModels,
        ["bad_models"] = run.Models.Count - run.GoodModels,
        ["error"] = run.Error,
    };

    private static JsonArray List<T>(IEnumerable<T> items, Func<T, JsonNode?> convert) => new([.. items.Select(convert)]);
}
