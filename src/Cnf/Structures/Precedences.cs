using DlSmt.Cnf.Differences;
using DlSmt.Cnf.Simplification;
using DlSmt.Cnf.Values;
using DlSmt.Theory.Collections;

namespace DlSmt.Cnf.Structures;

/// <summary>Finds how far one variable always lies after another, by its range or along a few unconditional steps forwards.</summary>
internal sealed class Precedences
{
    private const int MostVisits = 200;

    private readonly ValueProblem problem;
    private readonly Meter meter;
    private readonly Grouped<(int Later, long Lag, int Clause)> steps;
    private readonly Dictionary<int, (long Lag, Grounds? Grounds)> reached = [];
    private int source = -1;

    public Precedences(ValueProblem problem, Meter meter)
    {
        (this.problem, this.meter) = (problem, meter);
        var builder = new GroupBuilder<(int, long, int)>();
        for (int clause = 0; clause < problem.ClauseCount; clause++)
        {
            if (problem.Clauses[clause] is [{ IsOutside: false } link] && (link.Low >= 0 ? link : link.Reversed) is { Low: >= 0 } forward)
            {
                builder.Add(forward.Right, (forward.Left, problem.Weaken(forward.Left, forward.Low), clause));
            }
        }

        steps = builder.Build(problem.VariableCount);
    }

    /// <summary>Negative if no order is found. Questions about one earlier variable share a search when asked in a row.</summary>
    public (long Lag, Grounds? Grounds) LagBetween(int earlier, int later)
    {
        if (source != earlier)
        {
            Explore(source = earlier);
        }

        (long Lag, Grounds? Grounds) best = reached.GetValueOrDefault(later, (-1, null));
        long room = Gap.IsFinite(problem.Lowest[later]) && Gap.IsFinite(problem.Highest[earlier])
            ? problem.Weaken(later, problem.Weaken(later, problem.Lowest[later]) + problem.Weaken(later, -problem.Highest[earlier]))
            : -1;
        return room > best.Lag ? (room, Grounds.Join(problem.Ranges.GroundsOf(earlier), problem.Ranges.GroundsOf(later))) : best;
    }

    private void Explore(int start)
    {
        reached.Clear();
        reached[start] = (0, null);
        var pending = new Queue<int>([start]);
        for (int visits = 0; visits < MostVisits && pending.TryDequeue(out int variable); visits += steps[variable].Length)
        {
            meter.Spend(30L * (1 + steps[variable].Length));
            (long lag, Grounds? grounds) = reached[variable];
            foreach ((int later, long step, int clause) in steps[variable])
            {
                if (lag + step > reached.GetValueOrDefault(later, (-1, null)).Lag)
                {
                    reached[later] = (lag + step, Grounds.Join(grounds, problem.ClauseGrounds[clause]));
                    pending.Enqueue(later);
                }
            }
        }
    }
}
