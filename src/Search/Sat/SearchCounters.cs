using DlSmt.Theory.Engines;

namespace DlSmt.Search.Sat;

/// <summary>Passes a SAT solver's running totals on to the statistics, each time adding only what is new.</summary>
internal sealed class SearchCounters
{
    private static readonly string[] Names = ["conflicts", "decisions", "propagations", "restarts", "theory-conflicts", "theory-explanations"];

    private readonly long[] reported = new long[Names.Length];

    public void Report(SatSolver sat, Statistics statistics)
    {
        ReadOnlySpan<long> totals = [sat.Conflicts, sat.Decisions, sat.Propagations, sat.Restarts, sat.TheoryConflicts, sat.Explanations];
        for (int i = 0; i < Names.Length; i++)
        {
            statistics.Add(Names[i], totals[i] - reported[i]);
            reported[i] = totals[i];
        }
    }
}
