using DlSmt.Theory;

namespace DlSmt.Search;

/// <summary>Interleaves strategies on one thread, giving each effort in proportion to its share.</summary>
internal sealed class Portfolio(Effort effort, long shortestSlice)
{
    private readonly List<Member> members = [];

    /// <param name="create">Called on the strategy's first turn.</param>
    /// <param name="share">Its weight against the others.</param>
    /// <param name="debt">Effort that it counts as having had already, which delays a strategy that is costly to create; negative for a head start.</param>
    public void Add(Func<IStrategy> create, double share, long debt = 0) => members.Add(new Member(create, share) { Clock = debt / share });

    public Outcome? Run(long steps)
    {
        long limit = effort.After(steps);
        Outcome? outcome;
        do
        {
            Member next = members.MinBy(member => member.Clock)!;
            long start = effort.Steps;
            long slice = members.Count == 1 ? long.MaxValue : shortestSlice + (long)(Math.Max(next.Clock, 0) * next.Share / 4);
            outcome = (next.Strategy ??= next.Create()).Run(Math.Min(slice, limit - start));
            next.Clock += (effort.Steps - start + 1) / next.Share;
        }
        while (outcome is null && effort.Steps < limit);

        return outcome;
    }

    private sealed record Member(Func<IStrategy> Create, double Share)
    {
        public IStrategy? Strategy { get; set; }

        /// <summary>Effort spent over share. The member that is furthest behind runs next.</summary>
        public double Clock { get; set; }
    }
}
