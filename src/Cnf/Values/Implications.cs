using DlSmt.Cnf.Clauses;
using DlSmt.Cnf.Differences;
using DlSmt.Cnf.Simplification;
using DlSmt.Theory.Collections;

namespace DlSmt.Cnf.Values;

/// <summary>A gap that holds under some condition, with the grounds of the clauses that say so.</summary>
internal readonly record struct Consequence(Gap Gap, Grounds? Grounds);

/// <summary>What holds between two variables: always, or by short clauses once one variable is confined.</summary>
internal sealed class Implications
{
    // A variable that implies more than this is a guard, and no choice.
    private const int MostConsequences = 200;

    private readonly ValueProblem problem;
    private readonly Meter meter;

    // For each variable, the clauses of two gaps in which it has a unary one, and that gap's place.
    private readonly Grouped<(int Clause, int Place)> byTrigger;
    private Dictionary<long, Consequence>? links;

    public Implications(ValueProblem problem, Meter meter)
    {
        (this.problem, this.meter) = (problem, meter);
        var builder = new GroupBuilder<(int, int)>();
        for (int clause = 0; clause < problem.ClauseCount; clause++)
        {
            ReadOnlySpan<Gap> gaps = problem.Clauses[clause];
            for (int place = 0; gaps.Length == 2 && place < 2; place++)
            {
                Gap then = gaps[1 - place];
                if (gaps[place].IsUnary && !then.IsOutside && (!then.IsUnary || (problem.Variables.IsName(then.Left) && then.Low == 1)))
                {
                    builder.Add(gaps[place].Left, (clause, place));
                }
            }
        }

        byTrigger = builder.Build(problem.VariableCount);
    }

    public bool IsTrigger(int variable) => byTrigger[variable].Length is > 0 and <= MostConsequences;

    /// <summary>Appends the intervals between two variables that follow from a unary gap.</summary>
    public void Follow(Gap given, List<Consequence> found) => Follow(given, found, null, depth: 0);

    /// <summary>The same for the negation of a unary gap, where that is one interval of its variable's range.</summary>
    public void FollowNegation(Gap denied, List<Consequence> found)
    {
        (long lowest, long highest) = (problem.Lowest[denied.Left], problem.Highest[denied.Left]);
        Follow(
            denied.IsOutside || (denied.Low > lowest && denied.High < highest) ? denied with { IsOutside = !denied.IsOutside }
            : denied.Low > lowest ? denied with { Low = lowest, High = denied.Low - 1 }
            : denied with { Low = denied.High + 1, High = highest },
            found);
    }

    /// <summary>The least that later - earlier always is; minus unbounded if no clause of one interval says.</summary>
    public (long Lag, Grounds? Grounds) LagBetween(int earlier, int later) =>
        (links ??= FindLinks()).TryGetValue(PairLiteral.KeyOf(Math.Max(earlier, later), Math.Min(earlier, later)), out Consequence link)
            ? (link.Gap.From(later).Low, link.Grounds)
            : (-Gap.Unbounded, null);

    private void Follow(Gap given, List<Consequence> found, Grounds? grounds, int depth)
    {
        if (!IsTrigger(given.Left))
        {
            return;
        }

        (long low, long high) = (problem.Lowest[given.Left], problem.Highest[given.Left]);
        (low, high) = !given.IsOutside ? (Math.Max(low, given.Low), Math.Min(high, given.High))
            : given.Low <= low ? (given.High + 1, high)
            : given.High >= high ? (low, given.Low - 1)
            : (low, high);
        grounds = Grounds.Join(grounds, problem.Ranges.GroundsOf(given.Left));
        meter.Spend(10L * byTrigger[given.Left].Length);
        foreach ((int clause, int place) in byTrigger[given.Left])
        {
            if (!problem.Clauses[clause][place].Excludes(low, high))
            {
                continue;
            }

            Gap then = problem.Clauses[clause][1 - place];
            if (!then.IsUnary)
            {
                found.Add(new Consequence(then, Grounds.Join(grounds, problem.ClauseGrounds[clause])));
            }
            else if (depth == 0)
            {
                Follow(then, found, Grounds.Join(grounds, problem.ClauseGrounds[clause]), depth + 1);
            }
        }
    }

    private Dictionary<long, Consequence> FindLinks()
    {
        var found = new Dictionary<long, Consequence>();
        for (int clause = 0; clause < problem.ClauseCount; clause++)
        {
            if (problem.Clauses[clause] is [{ IsOutside: false } gap])
            {
                meter.Spend(40);
                long key = PairLiteral.KeyOf(gap.Left, gap.Right);
                Consequence known = found.GetValueOrDefault(key, new Consequence(gap, null));
                found[key] = new Consequence(
                    gap with { Low = Math.Max(gap.Low, known.Gap.Low), High = Math.Min(gap.High, known.Gap.High) },
                    Grounds.Join(known.Grounds, problem.ClauseGrounds[clause]));
            }
        }

        return found;
    }
}
