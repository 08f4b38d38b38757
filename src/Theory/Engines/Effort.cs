namespace DlSmt.Theory.Engines;

/// <summary>
/// Work done by one thread, in steps of very roughly a nanosecond. Every schedule in the search reads this
/// and never the clock, so a run repeats exactly.
/// </summary>
internal sealed class Effort
{
    private const long StepsBetweenPolls = 100_000;

    private long nextPoll;

    public long Steps { get; private set; }

    public Budget Budget { get; set; } = new();

    public void Add(long steps) => Steps += steps;

    /// <summary>Call only where the search can be left safely.</summary>
    /// <exception cref="BudgetExhaustedException">The budget is used up.</exception>
    public void Poll()
    {
        if (Steps >= nextPoll)
        {
            nextPoll = Steps + StepsBetweenPolls;
            Budget.ThrowIfExhausted();
        }
    }

    /// <summary>Adds the steps, then polls.</summary>
    public void Spend(long steps)
    {
        Steps += steps;
        Poll();
    }

    /// <summary>The value of <see cref="Steps"/> once this many more are done.</summary>
    public long After(long steps) => steps > long.MaxValue - Steps ? long.MaxValue : Steps + steps;
}
