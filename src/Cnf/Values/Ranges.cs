using DlSmt.Cnf.Differences;
using DlSmt.Cnf.Simplification;
using DlSmt.Theory.Collections;

namespace DlSmt.Cnf.Values;

/// <summary>Bounds on each variable that every solution obeys, from the clauses of one interval. Not finite where none is known.</summary>
internal sealed class Ranges
{
    private const int VisitsPerLink = 30;
    private const int MaxRevisits = 500_000;
    private const long MaxMagnitude = 1L << 57;

    private readonly Grounds?[] grounds;

    public Ranges(ValueVariables variables, List<(Gap Gap, Grounds? Grounds)> bounds, Grouped<Gap> clauses, Grounds?[] clauseGrounds, Meter meter)
    {
        Lowest = [.. Enumerable.Range(0, variables.Count).Select(number => number > 0 && number < variables.NumericCount ? -Gap.Unbounded : 0)];
        Highest = [.. Lowest.Select((low, number) => number < variables.NumericCount ? -low : 1)];
        grounds = new Grounds?[variables.Count];
        bounds.ForEach(bound => Narrow(bound.Gap, bound.Grounds));
        var links = new GroupBuilder<(int Clause, bool IsReversed)>();
        for (int clause = 0; clause < clauseGrounds.Length; clause++)
        {
            if (clauses[clause] is [{ IsOutside: false } link])
            {
                links.Add(link.Right, (clause, false));
                links.Add(link.Left, (clause, true));
            }
        }

        Spread(links.Build(variables.Count), clauses, clauseGrounds, meter);
    }

    public long[] Lowest { get; }

    public long[] Highest { get; }

    /// <summary>Whether some range came out empty, or kept shrinking beyond all reason. Clause learning refutes these at once.</summary>
    public bool IsEmpty { get; private set; }

    public Grounds? GroundsOf(int variable) => grounds[variable];

    public bool IsBounded(int variable) => Gap.IsFinite(Lowest[variable]) && Gap.IsFinite(Highest[variable]);

    /// <summary>Stopping early only leaves ranges wider.</summary>
    private void Spread(Grouped<(int Clause, bool IsReversed)> links, Grouped<Gap> clauses, Grounds?[] clauseGrounds, Meter meter)
    {
        bool[] isPending = [.. Lowest.Select((low, variable) => Gap.IsFinite(low) || Gap.IsFinite(Highest[variable]))];
        var pending = new Queue<int>(Enumerable.Range(0, Lowest.Length).Where(variable => isPending[variable]));
        long visitsLeft = links.Items.Length + Math.Min(1 + ((long)VisitsPerLink * links.Items.Length), MaxRevisits);
        while (visitsLeft > 0 && !IsEmpty && pending.TryDequeue(out int known))
        {
            isPending[known] = false;
            visitsLeft -= links[known].Length;
            meter.Spend(10 * links[known].Length);
            foreach ((int clause, bool isReversed) in links[known])
            {
                Gap gap = isReversed ? clauses[clause][0].Reversed : clauses[clause][0];
                if (Narrow(gap, clauseGrounds[clause]) && !isPending[gap.Left])
                {
                    isPending[gap.Left] = true;
                    pending.Enqueue(gap.Left);
                }
            }
        }
    }

    private bool Narrow(Gap gap, Grounds? why)
    {
        long lowest = Gap.IsFinite(gap.Low) && Gap.IsFinite(Lowest[gap.Right]) ? Lowest[gap.Right] + gap.Low : -Gap.Unbounded;
        long highest = Gap.IsFinite(gap.High) && Gap.IsFinite(Highest[gap.Right]) ? Highest[gap.Right] + gap.High : Gap.Unbounded;
        if (lowest <= Lowest[gap.Left] && highest >= Highest[gap.Left])
        {
            return false;
        }

        Lowest[gap.Left] = Math.Max(Lowest[gap.Left], lowest);
        Highest[gap.Left] = Math.Min(Highest[gap.Left], highest);
        grounds[gap.Left] = Grounds.Join(grounds[gap.Left], Grounds.Join(why, grounds[gap.Right]));
        IsEmpty |= Lowest[gap.Left] > Highest[gap.Left] || Lowest[gap.Left] > MaxMagnitude || Highest[gap.Left] < -MaxMagnitude;
        return true;
    }
}
