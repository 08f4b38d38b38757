using DlSmt.Search.Strategies;
using DlSmt.Theory.Engines;

namespace DlSmt.Solver.Planning;

/// <summary>Interleaves strategies on one thread, giving each effort in proportion to its share and to its promise.</summary>
internal sealed class Portfolio
{
    // What the leading strategy gets before any other starts.
    private const long Lead = 20_000_000;

    private readonly Worker worker;
    private readonly List<Member> members;

    public Portfolio(IEnumerable<Offer> offers, Worker worker)
    {
        this.worker = worker;
        members = [.. offers.Where(offer => worker.Index == 0 || !offer.RunsOnce).Select(offer => new Member(offer, offer.Share * (offer.SeeksModels ? worker.ModelWeight : 1)))];
        foreach (Member member in members)
        {
            bool leads = member.Offer.Kind == worker.Options.Lead && member.Offer.Kind != StrategyKind.Incremental;
            member.Clock = (leads ? -Lead : member.Offer.Debt) / member.Share;
        }
    }

    public Effort Effort => worker.Effort;

    /// <summary>The strategy that gave the verdict, if there was one.</summary>
    public StrategyKind? Winner { get; private set; }

    public Outcome? Run(long steps)
    {
        long limit = Effort.After(steps);
        Outcome? outcome;
        do
        {
            Member next = members.MinBy(member => member.Clock)!;
            long start = Effort.Steps;
            long slice = members.Count == 1 ? long.MaxValue : worker.Options.Tuning.ShortestSlice + (next.Steps / 4);
            outcome = (next.Strategy ??= next.Offer.Create(worker)).Run(Math.Min(slice, limit - start));
            next.Steps += Effort.Steps - start + 1;
            worker.Options.Statistics.Add(next.StepCounter, Effort.Steps - start);
            Winner = outcome is null ? null : next.Offer.Kind;
            if (next.Strategy.Promise > 0)
            {
                next.Clock += (Effort.Steps - start + 1) / (next.Share * next.Strategy.Promise);
            }
            else
            {
                members.Remove(next);
            }
        }
        while (outcome is null && Effort.Steps < limit);

        if (Winner is { } winner)
        {
            worker.Options.Statistics.Add($"won-by-{winner.Name().Replace(' ', '-')}");
        }

        return outcome;
    }

    private sealed class Member(Offer offer, double share)
    {
        public Offer Offer => offer;

        public double Share => share;

        public string StepCounter { get; } = $"steps-of-{offer.Kind.Name().Replace(' ', '-')}";

        public IStrategy? Strategy { get; set; }

        public long Steps { get; set; }

        /// <summary>Effort spent over share. The member that is furthest behind runs next.</summary>
        public double Clock { get; set; }
    }
}
