using System.CommandLine;
using DlSmt.Cli.Common;

namespace DlSmt.Cli.Analyze;

internal static class AnalyzeCommand
{
    public static Command Create()
    {
        Argument<string> file = ProblemFile.Argument();
        var json = new Option<bool>("--json") { Description = "Write the report as JSON" };
        var dot = new Option<bool>("--dot") { Description = "Write the tree decomposition of the incidence graph, for Graphviz" };
        var command = new Command("analyze", "Measure a problem: its class, its width, the paper's bounds, the structures found and the plan of auto") { file, json, dot };
        command.SetAction(parsed => CommandErrors.Report(parsed, () =>
        {
            if (parsed.GetValue(json) && parsed.GetValue(dot))
            {
                throw new UsageException("give either --json or --dot, not both");
            }

            var input = new ProblemFile(parsed.GetValue(file)!);
            Action<Analysis, TextWriter> write = parsed.GetValue(dot) ? (analysis, output) => AnalysisWriter.WriteDot(analysis, input.NameOf, output)
                : parsed.GetValue(json) ? AnalysisWriter.WriteJson
                : AnalysisWriter.WriteText;
            write(new Analysis(input.Problem), parsed.InvocationConfiguration.Output);
            return ExitCode.Success;
        }));
        return command;
    }
}
