using DlSmt.Theory.Engines;

namespace DlSmt.Search.Sat;

/// <summary>
/// Alternates two modes, dividing the effort by the bias. Focused search restarts as soon as recent clauses are worse than usual,
/// which suits refutation. Stable search restarts rarely, on the Luby sequence, which suits finding models.
/// </summary>
internal sealed class RestartPolicy(Effort effort, bool alternates, int firstModeConflicts, Bias bias)
{
    private const int MinimumFocusedRun = 2;
    private const int LevelsPerConflict = 16;
    private const int LubyUnit = 512;
    private const double Margin = 1.1;

    private double fastGlue;
    private double slowGlue;
    private long conflicts;
    private long conflictsSinceRestart;
    private long lubyIndex = 1;
    private long lubyValue = 1;
    private long firstModeSteps;
    private long modeEnd;
    private int switches;

    public bool IsStable { get; private set; }

    private bool IsSwitchDue => alternates && (switches == 0 ? conflicts >= firstModeConflicts : effort.Steps >= modeEnd);

    /// <summary>The deeper the search, the more a restart costs, and the more conflicts it must wait for.</summary>
    public bool IsDue(int level) => IsSwitchDue || (IsStable
        ? conflictsSinceRestart >= lubyValue * LubyUnit
        : fastGlue > Margin * slowGlue && conflictsSinceRestart >= MinimumFocusedRun + (level / LevelsPerConflict));

    public void OnConflict(int glue)
    {
        conflicts++;
        conflictsSinceRestart++;
        fastGlue += (glue - fastGlue) / Math.Min(conflicts, 32);
        slowGlue += (glue - slowGlue) / Math.Min(conflicts, 8192);
    }

    public void OnRestart()
    {
        conflictsSinceRestart = 0;
        if (IsSwitchDue)
        {
            firstModeSteps = switches == 0 ? Math.Min(effort.Steps, 200_000L * firstModeConflicts) : firstModeSteps;
            long round = (++switches / 2) + 1;
            IsStable = !IsStable;
            bool isDisfavoured = bias == (IsStable ? Bias.Refutation : Bias.Model);
            modeEnd = effort.After(firstModeSteps * round * round / (isDisfavoured ? 6 : 1));
            lubyIndex = lubyValue = 1;
        }
        else if (IsStable)
        {
            (lubyIndex, lubyValue) = (lubyIndex & -lubyIndex) == lubyValue ? (lubyIndex + 1, 1) : (lubyIndex, 2 * lubyValue);
        }
    }
}
