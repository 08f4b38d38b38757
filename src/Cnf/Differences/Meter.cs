using DlSmt.Theory.Engines;

namespace DlSmt.Cnf.Differences;

/// <summary>Charges work to a thread's effort, with an allowance of steps and a ceiling on the size of any one table.</summary>
internal sealed class Meter(Effort effort, long tableBytes = Meter.LargestTable)
{
    /// <summary>Stops a hopeless table before it takes the machine's memory, when the user has set no limit.</summary>
    public const long LargestTable = 1L << 30;

    private const long SmallTable = 1 << 16;

    private long allowance = long.MaxValue;
    private long lastAsked;

    public Meter(Budget budget)
        : this(new Effort { Budget = budget })
    {
    }

    /// <summary>Sets how many more steps may be spent. At first there is no limit.</summary>
    public void Allow(long steps) => allowance = steps;

    /// <exception cref="BudgetExhaustedException">The allowance (reason Effort) or the budget is used up.</exception>
    public void Spend(long steps)
    {
        if ((allowance -= steps) < 0)
        {
            throw new BudgetExhaustedException(StopReason.Effort);
        }

        effort.Spend(steps + 1);
    }

    /// <summary>Announces a table of this size, beside tables that were announced earlier and are still held.</summary>
    /// <exception cref="BudgetExhaustedException">It is too large (reason Memory).</exception>
    public void Hold(long bytes, long earlier = 0)
    {
        // A growing table is mostly allocated already, so the budget is asked again only when it has grown by half.
        bool grown = bytes > SmallTable && (bytes > lastAsked + (lastAsked / 2) || bytes < lastAsked / 2);
        lastAsked = grown ? bytes : lastAsked;
        if (bytes > tableBytes - earlier || (grown && !effort.Budget.Fits(bytes)))
        {
            lastAsked = 0;
            throw new BudgetExhaustedException(StopReason.Memory);
        }
    }
}
