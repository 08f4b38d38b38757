using System.Text;
using DlSmt.Cli.Compare.Runs;
using DlSmt.Theory.Engines;
using static System.Net.WebUtility;

namespace DlSmt.Cli.Compare.Reports;

/// <summary>One page that needs no script and no network. Every name and message passes through HtmlEncode.</summary>
internal static class HtmlReport
{
    private const int Colours = 6;

    private const string Style = """
        :root { color-scheme: light dark; font: 15px/1.45 system-ui, sans-serif }
        body { max-width: 62rem; margin: 2rem auto; padding: 0 1rem }
        table { border-collapse: collapse; font-variant-numeric: tabular-nums }
        th, td { padding: .25rem .7rem; text-align: right; border-bottom: 1px solid #8884; white-space: nowrap }
        th:first-child, td:first-child { text-align: left; padding-left: 0; white-space: normal; overflow-wrap: anywhere; min-width: 8rem }
        .scroll { overflow-x: auto } .wrong, .error { color: #d33; font-weight: bold } .timeout, .unknown { color: #888 }
        .plots { display: flex; flex-wrap: wrap; gap: 1.5rem } figure { margin: 0; width: 29rem; max-width: 100% }
        svg text { fill: currentColor; font-size: 12px } .grid { stroke: #8884 } .diagonal { color: #888; stroke-dasharray: 4 4; stroke-width: 1 }
        polyline { fill: none; stroke: currentColor; stroke-width: 2 } circle { fill: currentColor; fill-opacity: .7 }
        .c0 { color: #0072b2 } .c1 { color: #e69f00 } .c2 { color: #009e73 } .c3 { color: #cc79a7 } .c4 { color: #56b4e9 } .c5 { color: #785ef0 }
        """;

    public static void Write(Tournament tournament, Stream stream)
    {
        IEnumerable<int> solvers = Enumerable.Range(0, tournament.Solvers.Count);
        string[] disagreements = [.. tournament.Disagreements];
        var standings = new Standings(tournament);
        static string Plain(string[][] rows) => Table(rows[0], rows.Skip(1).Select(row => row.Select(cell => Cell(cell))));
        stream.Write(Encoding.UTF8.GetBytes($"""
            <!doctype html>
            <html lang="en">
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width">
            <title>dlsmt compare</title>
            <style>
            {Style}
            </style>
            <h1>{HtmlEncode(tournament.Solvers[0])} against {HtmlEncode(string.Join(", ", tournament.Solvers.Skip(1)))}</h1>
            <p>{tournament.Files.Count} files, at most {tournament.Limit} s of wall time each. PAR-2 counts twice that for a file not solved.</p>
            {Table(Tournament.SummaryHeadings, solvers.Select(solver => tournament.Summary(solver).Select(cell => Cell(cell))))}
            <h2>Ratios</h2>
            <p>Below 1 is ahead. Time is a geometric mean, with 50 ms added to each run.</p>
            {Plain(standings.RatioTable())}
            <h2>Folders</h2>
            {Plain(standings.FolderTable())}
            <h2>Disagreements: {disagreements.Length}</h2>
            <ul class="wrong">{string.Concat(disagreements.Select(text => $"<li>{HtmlEncode(text)}</li>\n"))}</ul>
            <h2>Times</h2>
            <div class="plots">
            {Cactus(tournament)}
            {string.Concat(solvers.Skip(1).Select(solver => Scatter(tournament, solver)))}
            </div>
            <h2>Files</h2>
            {Table(["file", ":status", .. tournament.Solvers], tournament.Files.Select(FileRow))}
            </html>

            """));
    }

    private static string Cactus(Tournament tournament)
    {
        var plot = new SvgPlot(Axis.Count("files solved", Math.Max(1, tournament.Files.Count)), Axis.Time("seconds", tournament.Limit, withUnsolved: false));
        for (int solver = 0; solver < tournament.Solvers.Count; solver++)
        {
            (string Path, double Seconds)[] solved =
                [.. from file in tournament.Files let run = file.Runs[solver] where run.IsSolved orderby run.Seconds select (file.Path, run.Seconds)];
            plot.Line(solved.Select((run, rank) => (rank + 1.0, run.Seconds)), Colour(solver));
            foreach ((int rank, (string path, double seconds)) in solved.Index())
            {
                plot.Dot(rank + 1, seconds, Colour(solver), $"{path}: {seconds:F3} s");
            }
        }

        IEnumerable<string> legend = tournament.Solvers.Select((name, solver) => $"""<span class="{Colour(solver)}">&#9679;</span>&nbsp;{HtmlEncode(name)}""");
        return $"<figure>{plot}<figcaption>Each solver's times in rising order; lower and longer is better.<br>{string.Join(" &ensp;", legend)}</figcaption></figure>";
    }

    private static string Scatter(Tournament tournament, int other)
    {
        (string ours, string theirs, double limit) = (tournament.Solvers[0], tournament.Solvers[other], tournament.Limit);
        var plot = new SvgPlot(Axis.Time($"{theirs}, seconds", limit, withUnsolved: true), Axis.Time($"{ours}, seconds", limit, withUnsolved: true));
        plot.Line([(0, 0), (2 * limit, 2 * limit)], "diagonal");
        foreach (FileResult file in tournament.Files.OrderBy(file => file.Disagreements.Count))
        {
            string tip = $"{file.Path}: {ours} {Describe(file.Runs[0])}, {theirs} {Describe(file.Runs[other])}{string.Concat(file.Disagreements.Select(text => $"\n{text}"))}";
            plot.Dot(Score(file.Runs[other]), Score(file.Runs[0]), file.Disagreements.Count > 0 ? "wrong" : Colour(other), tip);
        }

        string key = tournament.Disagreements.Any() ? """<br><span class="wrong">&#9679;</span>&nbsp;Red: a file with a disagreement, as listed above.""" : "";
        return $"<figure>{plot}<figcaption>A dot for each file; below the diagonal, {HtmlEncode(ours)} is faster. n/s: not solved.{key}</figcaption></figure>\n";

        double Score(Run run) => run.IsSolved ? run.Seconds : 2 * limit;
    }

    private static IEnumerable<string> FileRow(FileResult file) =>
    [
        Cell(file.Path, file.Disagreements.Count > 0 ? "wrong" : ""),
        Cell(Brief(file.Status)),
        .. file.Runs.Select(run => Cell(Describe(run), run.Outcome, run.Error)),
    ];

    private static string Describe(Run run) => run.IsSolved ? $"{Brief(run.Verdicts)}{Optima(run)} {run.Seconds:F3} s" : run.Outcome;

    private static string Optima(Run run) => run.Verdicts.Count == 1 && run.Optima.Count == 1 ? $" ({string.Join(", ", run.Optima[0])})" : "";

    private static string Brief(IReadOnlyList<Verdict> verdicts) => verdicts is [Verdict only] ? FileResult.Word(only) : $"{verdicts.Count} checks";

    private static string Colour(int solver) => $"c{solver % Colours}";

    private static string Cell(string text, string style = "", string? tip = null) =>
        $"<td{(style == "" ? "" : $" class=\"{style}\"")}{(tip is null ? "" : $" title=\"{HtmlEncode(tip)}\"")}>{HtmlEncode(text)}</td>";

    private static string Table(IEnumerable<string> headings, IEnumerable<IEnumerable<string>> rows) =>
        $"<div class=\"scroll\"><table>\n<tr>{string.Concat(headings.Select(heading => $"<th>{HtmlEncode(heading)}</th>"))}</tr>\n"
        + $"{string.Concat(rows.Select(row => $"<tr>{string.Concat(row)}</tr>\n"))}</table></div>";
}
