using System.CommandLine;
using DlSmt.Cli.Common;
using DlSmt.Cnf.Differences;
using DlSmt.Cnf.Simplification;
using DlSmt.Frontend;
using DlSmt.Frontend.Files;
using DlSmt.Search.Lookahead;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;

namespace DlSmt.Cli.Split;

internal static class SplitCommand
{
    private const int MostParts = 100_000;

    public static Command Create()
    {
        var file = new Argument<string>("file") { Description = "The problem at its first check is split" };
        var parts = new Option<int>("--parts") { Description = "How many parts to make", HelpName = "n", Required = true };
        var folder = new Option<string>("--out") { Description = "The folder for the parts; it must hold no others", HelpName = "folder", Required = true };
        var command = new Command("split", "Cut a problem by look-ahead into SMT-LIB files that together cover it") { file, parts, folder };
        command.SetAction(parsed => CommandErrors.Report(parsed, () =>
        {
            int written = Run(parsed.GetValue(file)!, parsed.GetValue(parts), parsed.GetValue(folder)!);
            string shortfall = written < parsed.GetValue(parts) ? "; the problem has too few choices for more" : "";
            parsed.InvocationConfiguration.Output.Write($"wrote {written} {(written == 1 ? "part" : "parts")} to {parsed.GetValue(folder)}{shortfall}\n");
            return ExitCode.Success;
        }));
        return command;
    }

    private static int Run(string file, int parts, string folder)
    {
        CheckArguments(file, parts, folder);
        LoadedScript script = InputFile.Read(file, ScriptLoader.Load);
        if (script.HasObjectives)
        {
            throw new UsageException("the first satisfiable part need not hold the optimum, so a problem with objectives is not split; assert a bound instead");
        }

        Problem problem = new Problem(script.Store, script.Assertions).WithoutDistinct(new Meter(new Budget()));
        script = script with { Store = problem.Store, Assertions = problem.Assertions };
        OutputFile.CreateFolder(folder);
        var writer = new PartWriter(script);
        List<Formula[]> cubes = new CubeSplitter(problem, new EngineOptions()).Split(parts);
        Write(writer, cubes, folder);
        return cubes.Count;
    }

    private static void Write(PartWriter writer, List<Formula[]> cubes, string folder)
    {
        string heading = writer.Heading(cubes);
        var made = new List<string>();
        try
        {
            foreach ((int index, Formula[] cube) in cubes.Index())
            {
                string path = Path.Combine(folder, PartWriter.FileName(index + 1, cubes.Count));
                using StreamWriter output = OutputFile.CreateText(path);
                made.Add(path);
                output.Write(heading);
                writer.Write(output, index + 1, cubes.Count, cube);
            }
        }
        catch (UnwritableOutputException)
        {
            // Half a split is of no use, and would make the next attempt refuse the folder.
            made.ForEach(File.Delete);
            throw;
        }
    }

    private static void CheckArguments(string file, int parts, string folder)
    {
        string? fault = parts is < 1 or > MostParts ? $"--parts must be from 1 to {MostParts}"
            : file == "" || folder == "" ? "the file and the folder need names"
            : Directory.Exists(folder) && InputFile.Files(folder).Any(path => Path.GetFileName(path).StartsWith("part-", StringComparison.Ordinal))
                ? $"'{folder}' already holds parts; remove them or choose another folder"
            : null;
        if (fault is not null)
        {
            throw new UsageException(fault);
        }
    }
}
