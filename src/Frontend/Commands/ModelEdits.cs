using DlSmt.Frontend.Terms;
using DlSmt.Solver.Sessions;
using DlSmt.Solver.Terms;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Models;
using DlSmt.Theory.Numbers;

namespace DlSmt.Frontend.Commands;

/// <summary>The model-add and model-del commands of Z3's dumps, which undo its preprocessing. They never change a verdict.</summary>
internal sealed class ModelEdits
{
    private readonly List<(int Symbol, Variable Variable, Value? Value)> edits = [];

    public int Count => edits.Count;

    /// <summary>The symbols that models leave out.</summary>
    public HashSet<int> Hidden => [.. edits.Where(edit => edit.Value is null).Select(edit => edit.Symbol)];

    public void Set(int symbol, Variable variable, Value value) => edits.Add((symbol, variable, value));

    public void Hide(int symbol) => edits.Add((symbol, default, null));

    public void Truncate(int count) => edits.RemoveRange(count, edits.Count - count);

    /// <summary>Gives the constants their values, last edit first, unless that would make an assertion false.</summary>
    public void Apply(Session session, Model model, IReadOnlyList<Formula> assumptions)
    {
        var replaced = new Stack<(Variable Variable, Rational Value)>();
        foreach ((_, Variable variable, Value? value) in edits.Where(edit => edit.Value is not null).Reverse())
        {
            var values = new TermEvaluator(session.Terms, TermEvaluator.Complete(session.Terms, model));
            replaced.Push((variable, model[variable]));
            model[variable] = value!.Value.Sort != Sort.Bool ? values.ValueOf(value.Value.Number) : values.Holds(value.Value.Formula) ? 1 : 0;
        }

        if (replaced.Count > 0 && !new Evaluator(session.Store, TermEvaluator.Complete(session.Terms, model)).HoldsAll([.. session.Assertions, .. assumptions]))
        {
            while (replaced.TryPop(out (Variable Variable, Rational Value) old))
            {
                model[old.Variable] = old.Value;
            }

            TermEvaluator.Complete(session.Terms, model);
        }
    }
}
