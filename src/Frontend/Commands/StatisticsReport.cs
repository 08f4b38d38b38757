using System.Diagnostics;
using System.Globalization;
using DlSmt.Theory.Engines;

namespace DlSmt.Frontend.Commands;

/// <summary>The counters, with the memory in megabytes and the time in seconds of the process, in Z3's layout.</summary>
internal static class StatisticsReport
{
    public static string Format(Statistics statistics)
    {
        using var process = Process.GetCurrentProcess();
        List<(string Name, string Value)> rows =
        [
            .. statistics.Snapshot().Select(counter => (counter.Key, counter.Value.ToString(CultureInfo.InvariantCulture))),
            ("max-memory", TwoPlaces(process.PeakWorkingSet64 / 1048576.0)),
            ("memory", TwoPlaces(process.WorkingSet64 / 1048576.0)),
            ("total-time", TwoPlaces(process.TotalProcessorTime.TotalSeconds)),
        ];
        int width = rows.Max(row => row.Name.Length);
        return $"({string.Join("\n ", rows.OrderBy(row => row.Name, StringComparer.Ordinal).Select(row => $":{row.Name.PadRight(width)} {row.Value}"))})";
    }

    private static string TwoPlaces(double value) => value.ToString("F2", CultureInfo.InvariantCulture);
}
