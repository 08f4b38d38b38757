using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Models;

namespace DlSmt.Solver.Cases;

/// <summary>Left - Right is at most the constant, or below it.</summary>
internal readonly record struct ChosenBound(Atom Atom, bool IsStrict)
{
    public Formula ToFormula(FormulaStore store) => IsStrict ? store.LessThan(Atom.Left, Atom.Right, Atom.Constant) : store.AtMost(Atom.Left, Atom.Right, Atom.Constant);
}

/// <summary>Bounds that a model satisfies and that, with its Boolean values, are enough to make the assertions true.</summary>
internal sealed class Implicant(FormulaStore store, Model model, Budget budget)
{
    private readonly Evaluator evaluator = new(store, model);
    private readonly Stack<Formula> pending = new();
    private bool[] isJustified = [];
    private bool[] isMentioned = [];

    public List<ChosenBound> Bounds { get; } = [];

    /// <summary>The signed atoms that the bounds come from.</summary>
    public List<Formula> Atoms { get; } = [];

    /// <summary>Each variable of its literals, with the first literal that has it, or the cause given for that.</summary>
    public List<(Variable Variable, Formula Cause)> Mentions { get; } = [];

    /// <summary>The bounds that the assertions state outright, and that a model of them therefore satisfies.</summary>
    public static List<ChosenBound> OfUnits(FormulaStore store, IReadOnlyList<Formula> assertions, Model model, Budget budget)
    {
        var implicant = new Implicant(store, model, budget);
        implicant.Add(store.Conjuncts(assertions).Where(fact => store.KindOf(fact) == FormulaKind.AtMost || (store.KindOf(fact) == FormulaKind.Equal && !fact.IsNegated)));
        return implicant.Bounds;
    }

    /// <summary>The formulas must hold in the model.</summary>
    public void Add(IEnumerable<Formula> formulas, Formula? cause = null)
    {
        Array.Resize(ref isJustified, store.NodeCount);
        foreach (Formula root in formulas)
        {
            for (pending.Push(root); pending.TryPop(out Formula formula); budget.Spend())
            {
                if (!isJustified[formula.Node])
                {
                    isJustified[formula.Node] = true;
                    Justify(formula);
                    foreach (Variable variable in store.VariablesOf(formula))
                    {
                        Mention(variable, cause ?? formula);
                    }
                }
            }
        }
    }

    public void Mention(Variable variable, Formula cause)
    {
        Array.Resize(ref isMentioned, store.VariableCount);
        if (!isMentioned[variable.Index])
        {
            isMentioned[variable.Index] = true;
            Mentions.Add((variable, cause));
        }
    }

    private Formula AsItHolds(Formula formula) => formula.NegatedIf(!evaluator.Holds(formula));

    private void Justify(Formula formula)
    {
        ReadOnlySpan<Formula> operands = store.OperandsOf(formula);
        switch (store.KindOf(formula))
        {
            case FormulaKind.AtMost or FormulaKind.Equal:
                Atoms.Add(formula);
                JustifyAtom(store.AtomOf(formula), store.KindOf(formula) == FormulaKind.Equal, !formula.IsNegated);
                break;
            case FormulaKind.Distinct:
                JustifyDistinct(formula);
                break;
            case FormulaKind.Count:
                (List<(Formula Formula, long Weight)> summands, long missing) = store.CountOf(formula);
                foreach ((Formula summand, long weight) in summands.Where(summand => evaluator.Holds(summand.Formula)).TakeWhile(_ => missing > 0))
                {
                    pending.Push(summand);
                    missing -= weight;
                }

                break;
            case FormulaKind.Ite:
                pending.Push(AsItHolds(operands[0]));
                pending.Push(AsItHolds(operands[evaluator.Holds(operands[0]) ? 1 : 2]));
                break;
            case FormulaKind.And when formula.IsNegated:
                pending.Push(!operands.ToArray().First(operand => !evaluator.Holds(operand)));
                break;
            default:
                foreach (Formula operand in operands)
                {
                    pending.Push(AsItHolds(operand));
                }

                break;
        }
    }

    /// <summary>Points that differ keep their order; otherwise one pair stays equal.</summary>
    private void JustifyDistinct(Formula formula)
    {
        Point[] points = [.. store.PointsOf(formula).ToArray().OrderBy(point => model[point])];
        IEnumerable<(Point Low, Point High)> neighbours = points.Zip(points.Skip(1));
        foreach ((Point low, Point high) in formula.IsNegated ? neighbours.Where(pair => model[pair.Low] == model[pair.High]).Take(1) : neighbours)
        {
            JustifyAtom(new Atom(low.Variable, high.Variable, high.Offset - low.Offset), isEquation: true, holds: formula.IsNegated);
        }
    }

    private void JustifyAtom(Atom atom, bool isEquation, bool holds)
    {
        var opposite = new Atom(atom.Right, atom.Left, -atom.Constant);
        if (!holds)
        {
            Atom side = model[atom.Left] - model[atom.Right] < atom.Constant ? atom : opposite;
            Bounds.Add(store.SortOf(atom.Left) == Sort.Int ? new(side with { Constant = side.Constant - 1 }, false) : new(side, true));
            return;
        }

        Bounds.Add(new ChosenBound(atom, IsStrict: false));
        if (isEquation)
        {
            Bounds.Add(new ChosenBound(opposite, IsStrict: false));
        }
    }
}
