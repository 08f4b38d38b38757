using DlSmt.Solver.Cases;
using DlSmt.Theory.Collections;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Models;
using DlSmt.Theory.Numbers;

namespace DlSmt.Solver.Optimisation;

/// <summary>
/// Minimises sums, each in turn among the optima of those before, over the values that keep some bounds of a model.
/// That is the dual of a minimum-cost flow, in which each variable supplies its coefficient and each bound is an arc.
/// The values are its potentials, so each path is found by Dijkstra's search on the slack that they leave.
/// </summary>
internal sealed class ModelTightener
{
    private readonly FormulaStore store;
    private readonly List<ChosenBound> bounds;
    private readonly Budget budget;
    private readonly Amount[] values;
    private readonly Rational[] flows;

    // A bound that carries the flow of an earlier sum must stay tight, and so is an arc both ways.
    private readonly bool[] isHeld;

    // By variable: the bounds that it is the right side of, and the complements of those that it is the left side of.
    private readonly Grouped<int> arcs;

    public ModelTightener(FormulaStore store, List<ChosenBound> bounds, Model model, Budget budget)
    {
        (this.store, this.bounds, this.budget, flows, isHeld) = (store, bounds, budget, new Rational[bounds.Count], new bool[bounds.Count]);
        values = [.. Enumerable.Range(0, store.VariableCount).Select(index => new Amount(model[new Variable(index)], 0))];
        var builder = new GroupBuilder<int>((2 * bounds.Count) + 1);
        foreach ((int index, ChosenBound bound) in bounds.Index())
        {
            builder.Add(bound.Atom.Right.Index, index);
            builder.Add(bound.Atom.Left.Index, ~index);
        }

        arcs = builder.Build(values.Length);
    }

    /// <summary>The bounds that have carried flow. Under them alone, the sums have the same infima.</summary>
    public IEnumerable<ChosenBound> Carriers => bounds.Where((_, index) => isHeld[index]);

    public ObjectiveValue Minimise(Cost cost)
    {
        Array.Clear(flows);
        Dictionary<int, Rational> supplies = cost.Summands.ToDictionary(summand => summand.Variable.Index, summand => summand.Coefficient);
        foreach ((Variable source, _) in cost.Summands)
        {
            while (supplies[source.Index].Sign > 0)
            {
                if (!TrySend(source.Index, supplies))
                {
                    return ObjectiveValue.MinusInfinity;
                }
            }
        }

        bool isApproached = false;
        for (int index = 0; index < flows.Length; index++)
        {
            isHeld[index] |= !flows[index].IsZero;
            isApproached |= !flows[index].IsZero && bounds[index].IsStrict;
        }

        return new ObjectiveValue(0, cost.Summands.Aggregate(Rational.Zero, (sum, summand) => sum + (summand.Coefficient * values[summand.Variable.Index].Value)), isApproached ? 1 : 0);
    }

    /// <summary>The present values, with a small enough number for the infinitesimal.</summary>
    public Model ToModel()
    {
        Rational epsilon = Rational.One;
        for (int index = 0; index < bounds.Count; index++)
        {
            if (SlackOf(index) is { Value.Sign: > 0, Epsilons: < 0 } slack)
            {
                epsilon = Rational.Min(epsilon, slack.Value / -slack.Epsilons);
            }
        }

        var model = new Model(values.Length);
        foreach ((int index, Amount value) in values.Index())
        {
            model[new Variable(index)] = value.Value + (epsilon * value.Epsilons);
        }

        model.ShiftToZero(store);
        return model;
    }

    private Amount SlackOf(int index) =>
        bounds[index] is var ((left, right, constant), isStrict) ? new Amount(constant, isStrict ? -1 : 0) + values[right.Index] - values[left.Index] : default;

    /// <summary>Sends flow to the nearest variable that asks for some. False if there is none, so that the sum is unbounded.</summary>
    private bool TrySend(int source, Dictionary<int, Rational> supplies)
    {
        var settled = new Dictionary<int, (Amount Distance, int Arc)>();
        var queue = new PriorityQueue<(int Variable, int Arc), Amount>([((source, 0), default)]);
        while (queue.TryDequeue(out (int Variable, int Arc) next, out Amount distance))
        {
            if (!settled.TryAdd(next.Variable, (distance, next.Arc)))
            {
                continue;
            }

            if (supplies.GetValueOrDefault(next.Variable).Sign < 0)
            {
                Send(source, next.Variable, settled, supplies);
                return true;
            }

            budget.Spend(arcs[next.Variable].Length);
            foreach (int arc in arcs[next.Variable])
            {
                if ((arc >= 0 || isHeld[~arc] || flows[~arc].Sign > 0) && !settled.ContainsKey(HeadOf(arc)))
                {
                    queue.Enqueue((HeadOf(arc), arc), arc >= 0 ? distance + SlackOf(arc) : distance);
                }
            }
        }

        return false;
    }

    private void Send(int source, int sink, Dictionary<int, (Amount Distance, int Arc)> settled, Dictionary<int, Rational> supplies)
    {
        foreach ((int variable, (Amount distance, _)) in settled)
        {
            values[variable] += distance - settled[sink].Distance;
        }

        var path = new List<int>();
        for (int variable = sink; variable != source; variable = HeadOf(~path[^1]))
        {
            path.Add(settled[variable].Arc);
        }

        Rational amount = path.Where(arc => arc < 0 && !isHeld[~arc]).Select(arc => flows[~arc]).Append(supplies[source]).Append(-supplies[sink]).Min();
        path.ForEach(arc => flows[arc < 0 ? ~arc : arc] += arc < 0 ? -amount : amount);
        (supplies[source], supplies[sink]) = (supplies[source] - amount, supplies[sink] + amount);
    }

    private int HeadOf(int arc) => arc >= 0 ? bounds[arc].Atom.Left.Index : bounds[~arc].Atom.Right.Index;

    /// <summary>A number plus a multiple of an infinitesimal.</summary>
    private readonly record struct Amount(Rational Value, long Epsilons) : IComparable<Amount>
    {
        public static Amount operator +(Amount a, Amount b) => new(a.Value + b.Value, a.Epsilons + b.Epsilons);

        public static Amount operator -(Amount a, Amount b) => new(a.Value - b.Value, a.Epsilons - b.Epsilons);

        public int CompareTo(Amount other) => Value.CompareTo(other.Value) is var order and not 0 ? order : Epsilons.CompareTo(other.Epsilons);
    }
}
