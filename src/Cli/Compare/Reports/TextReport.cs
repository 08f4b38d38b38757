using DlSmt.Cli.Compare.Runs;

namespace DlSmt.Cli.Compare.Reports;

/// <summary>The table that ends a comparison, followed by each error and disagreement.</summary>
internal static class TextReport
{
    public static void Write(Tournament tournament, TextWriter output)
    {
        string[][] rows = [[.. Tournament.SummaryHeadings], .. tournament.Solvers.Select((_, solver) => tournament.Summary(solver))];
        int[] widths = [.. rows[0].Select((_, column) => rows.Max(row => row[column].Length))];
        IEnumerable<string> table = rows.Select(row =>
            string.Join("  ", row.Select((cell, column) => column == 0 ? cell.PadRight(widths[0]) : cell.PadLeft(widths[column]))));
        IEnumerable<string> errors =
            from file in tournament.Files
            from run in file.Runs.Index()
            where run.Item.Error is not null
            select $"error: {file.Path}: {tournament.Solvers[run.Index]}: {run.Item.Error}";
        string[] disagreements = [.. tournament.Disagreements];
        foreach (string line in (string[])[.. table, "", .. errors, $"disagreements: {disagreements.Length}", .. disagreements.Select(text => $"  {text}")])
        {
            output.Write($"{ProgressLine.Printable(line)}\n");
        }
    }
}
