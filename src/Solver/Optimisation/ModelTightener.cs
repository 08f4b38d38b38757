using DlSmt.Solver.Cases;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Models;
using DlSmt.Theory.Numbers;
using Rise = (DlSmt.Theory.Numbers.Rational Value, long Epsilons);

namespace DlSmt.Solver.Optimisation;

/// <summary>
/// Finds the least value of a difference among the models that keep one model's implicant. With the left variable held
/// still, each other one can rise by its shortest distance from it, measured in the slack that the model leaves.
/// </summary>
internal sealed class ModelTightener(FormulaStore store, List<ChosenBound> bounds, Model model, Budget budget)
{
    /// <summary>The infimum of left - right, and a model that attains it if any does.</summary>
    public (Model Model, ObjectiveValue Infimum) Minimise(Variable left, Variable right)
    {
        Dictionary<Variable, Rise> rises = RisesUpTo(left, right);
        if (!rises.TryGetValue(right, out Rise most))
        {
            return (model, ObjectiveValue.MinusInfinity);
        }

        Rational epsilon = Rational.One;
        foreach (ChosenBound bound in bounds)
        {
            (Rise above, Rise below) = (rises.GetValueOrDefault(bound.Atom.Left, most), rises.GetValueOrDefault(bound.Atom.Right, most));
            Rational room = SlackOf(bound) - above.Value + below.Value;
            if (room.Sign > 0 && above.Epsilons > below.Epsilons)
            {
                epsilon = Rational.Min(epsilon, room / (above.Epsilons - below.Epsilons + 1));
            }
        }

        var tightened = new Model(store.VariableCount);
        for (int index = 0; index < store.VariableCount; index++)
        {
            var variable = new Variable(index);
            Rise rise = store.SortOf(variable) == store.SortOf(left) ? rises.GetValueOrDefault(variable, most) : default;
            tightened[variable] = model[variable] + rise.Value + (epsilon * rise.Epsilons);
        }

        tightened.ShiftToZero(store);
        return (tightened, new ObjectiveValue(0, model[left] - model[right] - most.Value, most.Epsilons < 0 ? 1 : 0));
    }

    private Rational SlackOf(ChosenBound bound) => bound.Atom.Constant - model[bound.Atom.Left] + model[bound.Atom.Right];

    /// <summary>Dijkstra's search, stopped at the target. What it has not settled by then rises as far as the target does.</summary>
    private Dictionary<Variable, Rise> RisesUpTo(Variable source, Variable target)
    {
        ILookup<Variable, ChosenBound> outgoing = bounds.ToLookup(bound => bound.Atom.Right);
        var settled = new Dictionary<Variable, Rise>();
        var queue = new PriorityQueue<Variable, Rise>([(source, default)]);
        while (!settled.ContainsKey(target) && queue.TryDequeue(out Variable variable, out Rise rise))
        {
            if (settled.TryAdd(variable, rise))
            {
                foreach (ChosenBound bound in outgoing[variable])
                {
                    budget.Spend();
                    queue.Enqueue(bound.Atom.Left, (rise.Value + SlackOf(bound), rise.Epsilons - (bound.IsStrict ? 1 : 0)));
                }
            }
        }

        return settled;
    }
}
