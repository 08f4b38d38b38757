namespace DlSmt.Theory.Engines;

/// <summary>Named counters, safe across threads. Engines count privately and add their totals when a check ends.</summary>
internal sealed class Statistics
{
    private readonly Dictionary<string, long> counters = [];

    public long this[string name]
    {
        get
        {
            lock (counters)
            {
                return counters.GetValueOrDefault(name);
            }
        }
    }

    /// <summary>Names are lower case with hyphens. A counter that never moves is not listed.</summary>
    public void Add(string name, long amount = 1)
    {
        if (amount != 0)
        {
            lock (counters)
            {
                counters[name] = counters.GetValueOrDefault(name) + amount;
            }
        }
    }

    public List<KeyValuePair<string, long>> Snapshot()
    {
        lock (counters)
        {
            return [.. counters.OrderBy(counter => counter.Key, StringComparer.Ordinal)];
        }
    }
}
