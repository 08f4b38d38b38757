using System.Text;
using DlSmt.Cli.Compare.Runs;

namespace DlSmt.Cli.Compare.Reports;

/// <summary>A row for each file and solver, as RFC 4180 describes.</summary>
internal static class CsvReport
{
    public static void Write(Tournament tournament, Stream stream)
    {
        using var output = new StreamWriter(stream, new UTF8Encoding(false), leaveOpen: true);
        output.Write("file,solver,outcome,seconds,verdicts,status,good_models,bad_models,error\r\n");
        foreach (FileResult file in tournament.Files)
        {
            foreach ((string solver, Run run) in tournament.Solvers.Zip(file.Runs))
            {
                string[] cells =
                [
                    Text(file.Path, shield: "./"), Text(solver), run.Outcome, $"{run.Seconds:F4}", FileResult.Words(run.Verdicts),
                    FileResult.Words(file.Status), $"{run.GoodModels}", $"{run.Models.Count - run.GoodModels}", Text(run.Error ?? ""),
                ];
                output.Write($"{string.Join(',', cells)}\r\n");
            }
        }
    }

    /// <summary>Spreadsheets run a cell that starts like a formula, even in quotes, so such text gets a harmless prefix.</summary>
    private static string Text(string text, string shield = "'") =>
        $"\"{(text.TrimStart() is ['=' or '+' or '-' or '@', ..] ? shield : "")}{text.Replace("\"", "\"\"")}\"";
}
