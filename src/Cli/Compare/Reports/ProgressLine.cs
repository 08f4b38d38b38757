using DlSmt.Cli.Compare.Runs;

namespace DlSmt.Cli.Compare.Reports;

/// <summary>Shows which run is under way: on a terminal in one line that is rewritten, elsewhere in a line for each file.</summary>
internal sealed class ProgressLine(TextWriter output, bool isTerminal, int files)
{
    private const int BarWidth = 20;
    private const string EraseLine = "\r\e[K";

    private readonly Lock writing = new();
    private int done;

    /// <summary>File names and solvers' messages must not steer the terminal.</summary>
    public static string Printable(string text) => string.Concat(text.Select(letter => char.IsControl(letter) ? '?' : letter));

    public void Running(string path, string solver)
    {
        using Lock.Scope held = writing.EnterScope();
        if (isTerminal)
        {
            string bar = new string('#', done * BarWidth / files).PadRight(BarWidth, '-');
            string line = Printable($"[{bar}] {done}/{files} {solver} on {Path.GetFileName(path)}");
            output.Write(EraseLine + line[..Math.Min(line.Length, Math.Max(Console.WindowWidth - 1, 40))]);
            output.Flush();
        }
    }

    public void Interrupted() => output.Write($"{(isTerminal ? EraseLine : "")}interrupted after {done} of {files} files\n");

    public void Finished(FileResult file)
    {
        using Lock.Scope held = writing.EnterScope();
        done++;
        string runs = string.Join(", ", file.Runs.Select(run => $"{run.Outcome} {run.Seconds:F2} s"));
        output.Write(isTerminal ? EraseLine : $"[{done}/{files}] {Printable(file.Path)}: {runs}\n");
        output.Flush();
    }
}
