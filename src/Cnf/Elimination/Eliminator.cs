using DlSmt.Cnf.Clauses;
using DlSmt.Cnf.Differences;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Models;

namespace DlSmt.Cnf.Elimination;

/// <summary>
/// Carries out an <see cref="EliminationPlan"/>: the paper's dynamic programme with sets of differences in place of
/// single points. A table holds every solution of the problem and nothing that the conjuncts under it forbid, so an
/// empty one refutes the problem, and any solution of what remains extends to the eliminated variables.
/// </summary>
internal sealed class Eliminator
{
    private readonly EliminationPlan plan;
    private readonly Meter meter;
    private readonly Dictionary<Factor, Table> tables = [];
    private readonly Dictionary<(int, int), PairLiteral> implied = [];
    private int next;

    public Eliminator(EliminationPlan plan, Meter meter) => (this.plan, this.meter) = (plan, meter);

    public bool IsRefuted { get; private set; }

    /// <summary>Whether some table grew too large, so that its step and those above it were left undone.</summary>
    public bool HasGaps { get; private set; }

    /// <summary>The tables so far that are on two variables, in the order of their making, with the variables that went since the last such. Each follows from the problem.</summary>
    public IEnumerable<(PairLiteral Relation, int[] Eliminated)> Relations =>
        plan.Steps.Where(step => tables.GetValueOrDefault(step)?.Pair is not null).Select(step => (tables[step].Pair!.Value, EliminatedFor(step)));

    /// <summary>Works until the plan is done (true) or the meter's allowance is used up (false). A later call resumes.</summary>
    public bool Run(Statistics statistics)
    {
        int first = tables.Count;
        try
        {
            for (; next < plan.Steps.Count && !IsRefuted; next++)
            {
                Attempt(plan.Steps[next]);
            }

            return true;
        }
        catch (BudgetExhaustedException stop) when (stop.Reason == StopReason.Effort)
        {
            return false;
        }
        finally
        {
            statistics.Add("elimination-steps", tables.Count - first);
        }
    }

    /// <summary>What is left to decide, with no summary of more than <paramref name="mostIntervals"/> intervals.</summary>
    public Remainder Remainder(int mostIntervals)
    {
        meter.Allow(long.MaxValue);
        List<Factor> frontier = plan.Frontier(step => tables.GetValueOrDefault(step) is { Zones: null } table && (table.Pair?.Set.Count ?? 0) <= mostIntervals);
        List<Factor> summaries = frontier.FindAll(factor => factor.IsStep);
        return new Remainder(
            [.. plan.Opaque, .. frontier.Where(factor => !factor.IsStep).Select(factor => plan.View.FormulaOf(factor.Block))],
            Sharpen(summaries.Select(step => tables[step].Pair).OfType<PairLiteral>().Where(literal => !literal.Set.IsAll), frontier),
            EliminationPlan.Under(summaries, plan.Steps));
    }

    /// <summary>Extends a model of the remainder to the eliminated variables, from the top of the decomposition down.</summary>
    public Model Extend(Remainder remainder, Model model)
    {
        meter.Allow(long.MaxValue);
        foreach (Factor step in Enumerable.Reverse(remainder.Steps))
        {
            meter.Spend(1000);
            if (tables[step].Joined is { } joined)
            {
                joined.Complete(model, step.Eliminated);
            }
            else
            {
                model[new Variable(step.Eliminated[0])] = step.Scope
                    .Select(other => Between(step, other).Plus(Interval.Point(model[new Variable(other)])))
                    .Aggregate(DifferenceSet.All, (a, b) => a.Intersect(b)).Intervals[0].Pick();
            }
        }

        foreach (Variable variable in remainder.Steps.SelectMany(step => step.Eliminated).Select(index => new Variable(index)))
        {
            if (plan.Store.SortOf(variable) == Sort.Bool)
            {
                model.SetTruth(variable, model[variable].Sign > 0);
            }
        }

        return model;
    }

    /// <summary>One summary for each pair, cut down by the conjuncts on that pair, which may leave few of its intervals.</summary>
    private List<PairLiteral> Sharpen(IEnumerable<PairLiteral> summaries, List<Factor> frontier)
    {
        ILookup<(int, int), Factor> parallel = frontier.Where(factor => !factor.IsStep && factor.Scope.Length == 2)
            .ToLookup(factor => (factor.Scope.Max(), factor.Scope.Min()));
        return new BinaryInstance(plan.Store.VariableCount, summaries).Constraints.ConvertAll(summary => summary with
        {
            Set = parallel[summary.Pair].Aggregate(summary.Set, (set, factor) => set.Intersect(PairOf(factor).Set)),
        });
    }

    /// <summary>A conjunct on two variables as one literal, with the later variable on the left.</summary>
    private PairLiteral PairOf(Factor conjunct)
    {
        (int first, int end) = plan.View.ClausesOf(conjunct.Block);
        if (end - first == 1 && plan.View[first] is [{ IsName: false } only])
        {
            return only;
        }

        (int left, int right) = (conjunct.Scope.Max(), conjunct.Scope.Min());
        bool integral = plan.Store.SortOf(new Variable(left)) != Sort.Real;
        return new PairLiteral(left, right, ZoneTable.Everything(conjunct.Scope, meter).Where(plan.View, conjunct.Block).Project(left, right, integral));
    }

    private static int[] EliminatedFor(Factor summary)
    {
        List<Factor> under = [summary];
        for (int index = 0; index < under.Count; index++)
        {
            under.AddRange(under[index].Inputs.Where(input => input.IsStep && input.Scope.Length > 2));
        }

        return [.. under.SelectMany(step => step.Eliminated)];
    }

    private void Attempt(Factor step)
    {
        try
        {
            if (Array.TrueForAll(step.Inputs, input => !input.IsStep || tables.ContainsKey(input)))
            {
                meter.Spend(500);
                Table table = step.IsSeries ? Compose(step) : Join(step);
                tables[step] = table;
                IsRefuted |= table is { Pair.Set.IsEmpty: true } or { Joined.IsEmpty: true };
            }
        }
        catch (BudgetExhaustedException stop) when (stop.Reason == StopReason.Memory)
        {
            HasGaps = true;
        }
    }

    private Table Compose(Factor step)
    {
        DifferenceSet[] sides = Array.ConvertAll(step.Scope, other => Between(step, other));
        IsRefuted |= Array.Exists(sides, side => side.IsEmpty);
        if (step.Scope is not [int left, int right])
        {
            return new Table(null, null, null);
        }

        // When a cycle closes, one way round says which sums of the other are worth keeping.
        (int, int) pair = (Math.Max(left, right), Math.Min(left, right));
        DifferenceSet wanted = implied.TryGetValue(pair, out PairLiteral earlier) ? earlier.SeenFrom(left) : DifferenceSet.All;
        return new Table(implied[pair] = new PairLiteral(left, right, SetSum.Of(sides[0].Negate(), sides[1], wanted, meter)), null, null);
    }

    /// <summary>The constraint on the eliminated variable of a series step minus one of its neighbours.</summary>
    private DifferenceSet Between(Factor step, int other)
    {
        DifferenceSet allowed = DifferenceSet.All;
        foreach (Factor input in step.Inputs)
        {
            if (input.Scope.Contains(other) && (input.IsStep ? tables[input].Pair : PairOf(input)) is { } literal)
            {
                meter.Spend(50L * (literal.Set.Count + allowed.Count));
                allowed = allowed.Intersect(literal.SeenFrom(step.Eliminated[0]));
            }
        }

        return allowed;
    }

    private Table Join(Factor step)
    {
        var joined = ZoneTable.Everything([.. step.Scope, .. step.Eliminated], meter);
        foreach (Factor input in step.Inputs.OrderBy(input => input.Size))
        {
            joined = tables.GetValueOrDefault(input) switch
            {
                null => joined.Where(plan.View, input.Block),
                { Pair: { } literal } => joined.Where(literal),
                { Zones: { } zones } => joined.Where(zones),
                _ => joined,
            };
        }

        if (step.Scope is [int left, int right])
        {
            bool integral = Array.TrueForAll(step.Scope, index => plan.Store.SortOf(new Variable(index)) != Sort.Real);
            return new Table(new PairLiteral(left, right, joined.Project(left, right, integral)), null, joined);
        }

        return new Table(null, step.Scope.Length > 2 ? joined.Project(step.Scope) : null, joined);
    }

    /// <summary>A step's relation, as a pair or as zones; with neither it constrains nothing. Joined is the table before projection.</summary>
    private sealed record Table(PairLiteral? Pair, ZoneTable? Zones, ZoneTable? Joined);
}

/// <summary>Untouched conjuncts, and the constraints on pairs that replace the conjuncts under Steps.</summary>
internal sealed record Remainder(List<Formula> Conjuncts, List<PairLiteral> Summaries, List<Factor> Steps)
{
    public bool IsEmpty => Conjuncts.Count == 0 && Summaries.Count == 0;
}
