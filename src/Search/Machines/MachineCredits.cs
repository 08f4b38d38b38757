using DlSmt.Theory.Engines;

namespace DlSmt.Search.Machines;

/// <summary>
/// Makes reasoning on sets pay its way. Each machine gets a small share of the search's steps in any case, and more for
/// every deduction of its own that a conflict goes on to use.
/// </summary>
internal sealed class MachineCredits
{
    private const int StepsPerPair = 12;
    private const int FreeVisits = 50;
    private const int VisitsPerReward = 30;
    private const int MostVisitsSaved = 3000;

    // All machines together get one step in this many without earning it.
    private const int StepsPerFreeStep = 16;

    private readonly Effort effort;
    private readonly long[] costs;

    // A machine may be visited once the effort has reached this.
    private readonly long[] dueAt;

    public MachineCredits(List<ScaledMachine> machines, Effort effort)
    {
        this.effort = effort;
        costs = [.. machines.Select(machine => 100 + ((long)StepsPerPair * machine.Vertices.Length * machine.Vertices.Length))];
        Round = StepsPerFreeStep * costs.Sum();
        dueAt = [.. costs.Select(_ => effort.Steps - (FreeVisits * Round / Math.Max(1, Round >> 20)))];
    }

    /// <summary>The steps of search that pay for one visit to every machine.</summary>
    private long Round { get; }

    public bool CanVisit(int machine) => dueAt[machine] <= effort.Steps;

    /// <summary>Returns the steps that the visit takes.</summary>
    public long Visit(int machine)
    {
        dueAt[machine] = Math.Max(dueAt[machine], effort.Steps - (MostVisitsSaved * Round)) + Round;
        return costs[machine];
    }

    public void Reward(int machine) => dueAt[machine] -= VisitsPerReward * Round;
}
