using DlSmt.Solving;
using DlSmt.Theory;

namespace DlSmt;

/// <summary>Objectives in the order they were stated. Soft formulas of one group make one objective, in the place of the first.</summary>
internal sealed class ObjectiveList
{
    // The key is a group's name, or else an object that equals no other.
    private readonly List<(object Key, Objective Objective)> entries = [];

    public int Count => entries.Count;

    public void Add(DifferenceObjective objective) => entries.Add((new object(), objective));

    public void AddSoft(string group, Formula formula, Rational weight) => entries.Add((group, new SoftObjective([(formula, weight)])));

    public void Truncate(int count) => entries.RemoveRange(count, entries.Count - count);

    public Objective[] Build() => [.. entries
        .GroupBy(entry => entry.Key, entry => entry.Objective)
        .Select(group => group.Key is string ? new SoftObjective([.. group.Cast<SoftObjective>().SelectMany(soft => soft.Constraints)]) : group.Single())];
}
