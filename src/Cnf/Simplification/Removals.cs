using DlSmt.Theory.Formulas;
using DlSmt.Theory.Models;
using DlSmt.Theory.Numbers;

namespace DlSmt.Cnf.Simplification;

/// <summary>The variables that simplification took out, and how each gets its value back.</summary>
internal sealed class Removals(FormulaStore store)
{
    // In order of removal. A value mentions only flags that went later, or not at all. Owner is the variable that sets the flag.
    private readonly List<(Formula Flag, Variable Owner, Formula Value)> flags = [];

    public EqualityClasses Equalities { get; } = new(store.VariableCount);

    /// <summary>The variables that are no longer representatives.</summary>
    public List<Variable> Solved { get; } = [];

    /// <summary>The numeric variables whose values were chosen and not forced, which holds only while no bound is added on them.</summary>
    public HashSet<Variable> Chosen { get; } = [];

    public int FlagCount => flags.Count;

    /// <summary>An unsigned Boolean, or a bound whose owner is otherwise free, takes the value of a formula.</summary>
    public void Define(Formula flag, Variable owner, Formula value)
    {
        flags.Add((flag, owner, value));
        if (store.SortOf(owner) != Sort.Bool)
        {
            Chosen.Add(owner);
        }
    }

    /// <summary>Puts each variable at a point that suits it best. None of the points is on one of them.</summary>
    public void Move(List<(Variable Moved, Point Stop, Grounds? Grounds)> slack)
    {
        HashSet<Variable> moved = [.. slack.Select(entry => entry.Moved)];
        Chosen.UnionWith(Solved.Where(variable => moved.Contains(Equalities.Find(variable).Point.Variable)).Concat(moved));
        Solved.AddRange(slack.Select(entry => entry.Moved));
        slack.ForEach(entry => Equalities.Attach(entry.Moved, entry.Stop, entry.Grounds));
    }

    /// <summary>By variable, whether it is a zero or stands for one of these.</summary>
    public bool[] Representatives(IEnumerable<Variable> variables)
    {
        bool[] marks = new bool[store.VariableCount];
        foreach (Variable variable in variables.Append(Variable.IntZero).Append(Variable.RealZero))
        {
            marks[Equalities.Find(variable).Point.Variable.Index] = true;
        }

        return marks;
    }

    public Model Restore(Model model)
    {
        Solved.ForEach(variable => model[variable] = model[Equalities.Find(variable).Point]);
        var evaluator = new Evaluator(store, model);
        for (int i = flags.Count - 1; i >= 0; i--)
        {
            (Formula flag, Variable owner, Formula value) = flags[i];
            bool holds = evaluator.Holds(value);
            if (store.KindOf(flag) == FormulaKind.Boolean)
            {
                model.SetTruth(owner, holds);
                continue;
            }

            Atom atom = store.AtomOf(flag);
            Rational difference = holds ? atom.Constant : atom.Constant + Rational.One;
            model[owner] = owner == atom.Left ? model[atom.Right] + difference : model[atom.Left] - difference;
        }

        return model;
    }
}
