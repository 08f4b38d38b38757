using DlSmt.Theory;

namespace DlSmt.Search;

/// <summary>Interleaves strategies on one thread, giving each effort in proportion to its share.</summary>
internal sealed class Portfolio(Effort effort, long shortestSlice) : IStrategy
{
    private readonly List<Member> members = [];

    /// <param name="create">Called on the strategy's first turn.</param>
    /// <param name="share">Asked before each turn, so a share may follow the strategy's fortunes.</param>
    /// <param name="debt">Effort that it counts as having had already, which delays a strategy that is costly to create.</param>
    public void Add(Func<IStrategy> create, Func<double> share, long debt = 0) => members.Add(new Member(new Lazy<IStrategy>(create, LazyThreadSafetyMode.PublicationOnly), share) { Clock = debt / share() });

    public Outcome? Run(long steps)
    {
        long limit = effort.After(steps);
        Outcome? outcome;
        do
        {
            Member next = members.MinBy(member => member.Clock)!;
            double share = next.Share();
            long start = effort.Steps;
            long slice = members.Count == 1 ? long.MaxValue : shortestSlice + (long)(next.Clock * share / 4);
            outcome = next.Strategy.Value.Run(Math.Min(slice, limit - start));
            next.Clock += (effort.Steps - start + 1) / share;
        }
        while (outcome is null && effort.Steps < limit);

        return outcome;
    }

    private sealed record Member(Lazy<IStrategy> Strategy, Func<double> Share)
    {
        /// <summary>Effort spent over share. The member that is furthest behind runs next.</summary>
        public double Clock { get; set; }
    }
}
