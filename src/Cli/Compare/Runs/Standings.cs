namespace DlSmt.Cli.Compare.Runs;

/// <summary>Our solver over another: below 1 is ahead.</summary>
/// <param name="Par2">Null if the other's total is 0.</param>
/// <param name="Time">The geometric mean over the files that both solve; null if there is none.</param>
internal sealed record Ratios(string Against, double? Par2, double? Time, int BothSolve);

/// <summary>The totals of some files, for each column of the standings.</summary>
internal sealed record FolderTotals(string Folder, int Files, (int Solved, double Par2)[] Totals);

/// <summary>Totals by folder, and ratios. With two or more other solvers, a last column takes the fastest of them on each file.</summary>
internal sealed class Standings
{
    // Added to each time in the geometric mean, so that the noise of starting a process cannot decide it.
    private const double Shift = 0.05;

    private readonly double penalty;

    public Standings(Tournament tournament)
    {
        penalty = 2 * tournament.Limit;
        bool hasBest = tournament.Solvers.Count > 2;
        Columns = hasBest ? [.. tournament.Solvers, "best-other"] : tournament.Solvers;
        double?[] TimesOf(FileResult file)
        {
            double?[] times = [.. file.Runs.Select(run => run.IsSolved ? run.Seconds : (double?)null)];
            return hasBest ? [.. times, times.Skip(1).Min()] : times;
        }

        Folders = [.. tournament.Files.GroupBy(file => Path.GetDirectoryName(file.Path) is { Length: > 0 } folder ? folder : ".", TimesOf).Select(files => Total(files.Key, [.. files]))];
        double?[][] all = [.. tournament.Files.Select(TimesOf)];
        All = Total("all", all);
        Ratios = [.. Columns.Index().Skip(1).Select(column => Compare(column.Item, column.Index, all))];
    }

    public IReadOnlyList<string> Columns { get; }

    public List<FolderTotals> Folders { get; }

    public FolderTotals All { get; }

    public List<Ratios> Ratios { get; }

    /// <summary>With its headings first. Folders lose the part of their paths that all share.</summary>
    public string[][] FolderTable()
    {
        string first = Folders.Count == 0 ? "" : Folders[0].Folder;
        int common = Folders.Select(folder => first.AsSpan().CommonPrefixLength(folder.Folder)).DefaultIfEmpty().Min();
        int cut = first[..common].LastIndexOf(Path.DirectorySeparatorChar) + 1;
        static string[] Row(string name, FolderTotals folder) => [name, $"{folder.Files}", .. folder.Totals.Select(total => $"{total.Solved} / {total.Par2:F1}")];
        return [["solved / PAR-2 (s)", "files", .. Columns], .. Folders.Select(folder => Row(folder.Folder[cut..], folder)), Row("all", All)];
    }

    /// <summary>With its headings first.</summary>
    public string[][] RatioTable() =>
    [
        [$"{Columns[0]} over", "PAR-2", "time", "files both solve"],
        .. Ratios.Select(ratios => (string[])[ratios.Against, ratios.Par2 is { } par2 ? $"{par2:F2}" : "-", ratios.Time is { } time ? $"{time:F2}" : "-", $"{ratios.BothSolve}"]),
    ];

    private FolderTotals Total(string folder, double?[][] files) =>
        new(folder, files.Length, [.. Columns.Select((_, column) => (files.Count(times => times[column] is not null), files.Sum(times => times[column] ?? penalty)))]);

    private Ratios Compare(string name, int column, double?[][] files)
    {
        double[] logs = [.. files.Select(times => (times[0] + Shift) / (times[column] + Shift)).OfType<double>().Select(ratio => Math.Log(ratio))];
        return new Ratios(name, All.Totals[column].Par2 > 0 ? All.Totals[0].Par2 / All.Totals[column].Par2 : null, logs.Length > 0 ? Math.Exp(logs.Average()) : null, logs.Length);
    }
}
