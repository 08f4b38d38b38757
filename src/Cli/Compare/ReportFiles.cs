using DlSmt.Cli.Common;
using DlSmt.Cli.Compare.Runs;

namespace DlSmt.Cli.Compare;

/// <summary>The reports that were asked for: opened before the runs, and written after them.</summary>
internal sealed class ReportFiles : IDisposable
{
    private readonly List<(string Path, Action<Tournament, Stream> Write, IDisposable Reservation)> reports = [];

    /// <exception cref="UsageException">The report would overwrite a script.</exception>
    public void Reserve(string path, Action<Tournament, Stream> write, string[] scripts)
    {
        if (path == "" || ScriptFinder.IsScript(path) || (File.Exists(path) && scripts.Any(script => Path.GetFullPath(script) == Path.GetFullPath(path))))
        {
            throw new UsageException($"'{path}' is no name for a report");
        }

        reports.Add((path, write, OutputFile.Reserve(path)));
    }

    public void Write(Tournament tournament)
    {
        foreach ((string path, Action<Tournament, Stream> write, _) in reports)
        {
            using Stream stream = OutputFile.Create(path);
            write(tournament, stream);
        }
    }

    public void Dispose() => reports.ForEach(report => report.Reservation.Dispose());
}
