using DlSmt.Cli.Compare.Runs;

namespace DlSmt.Cli.Compare.Reports;

/// <summary>The tables that end a comparison, followed by each error and disagreement.</summary>
internal static class TextReport
{
    public static void Write(Tournament tournament, TextWriter output)
    {
        string[][] rows = [[.. Tournament.SummaryHeadings], .. tournament.Solvers.Select((_, solver) => tournament.Summary(solver))];
        var standings = new Standings(tournament);
        string[] table = [.. Align(rows), "", .. standings.Folders.Count > 1 ? Align(standings.FolderTable()).Append("") : [], .. Align(standings.RatioTable())];
        IEnumerable<string> errors =
            from file in tournament.Files
            from run in file.Runs.Index()
            where run.Item.Error is not null
            select $"error: {file.Path}: {tournament.Solvers[run.Index]}: {run.Item.Error}";
        string[] disagreements = [.. tournament.Disagreements];
        string[] optima = tournament.ComparedOptima > 0 ? [$"checks with optima compared: {tournament.ComparedOptima}"] : [];
        foreach (string line in (string[])[.. table, "", .. errors, .. optima, $"disagreements: {disagreements.Length}", .. disagreements.Select(text => $"  {text}")])
        {
            output.Write($"{ProgressLine.Printable(line)}\n");
        }
    }

    private static IEnumerable<string> Align(string[][] rows)
    {
        int[] widths = [.. rows[0].Select((_, column) => rows.Max(row => row[column].Length))];
        return rows.Select(row => string.Join("  ", row.Select((cell, column) => column == 0 ? cell.PadRight(widths[0]) : cell.PadLeft(widths[column]))));
    }
}
