using DlSmt.Theory.Formulas;
using DlSmt.Theory.Models;
using DlSmt.Theory.Numbers;

namespace DlSmt.Solver.Terms;

/// <summary>
/// Values of terms and formulas in a model, including those built after it was found. Make it straight after the check,
/// and drop it when the builder is rolled back past anything that it has evaluated.
/// </summary>
internal sealed class TermEvaluator(TermBuilder terms, Model model)
{
    private readonly Dictionary<int, Rational> choiceValues = [];
    private readonly Stack<Summand> pending = new();
    private Evaluator? formulas;
    private int freshValued = terms.Fresh.Count;

    public Model Model => model;

    private Evaluator Formulas => formulas ??= new Evaluator(terms.Store, model);

    /// <summary>Gives every fresh variable but the cells the value of what it stands for, in place.</summary>
    public static Model Complete(TermBuilder terms, Model model)
    {
        new TermEvaluator(terms, model) { freshValued = 0 }.ValueFresh(keepsCells: true);
        return model;
    }

    public bool Holds(Formula formula)
    {
        ValueFresh(keepsCells: false);
        return Formulas.Holds(formula);
    }

    public Rational ValueOf(in Term term)
    {
        ValueFresh(keepsCells: false);
        return Evaluate(term);
    }

    /// <summary>Drops what was remembered about terms and formulas, so that the evaluator survives a rollback to after its check.</summary>
    public void Forget()
    {
        choiceValues.Clear();
        formulas = null;
        freshValued = Math.Min(freshValued, terms.Fresh.Count);
    }

    // A derivation mentions only older variables and cells, so one pass in order will do.
    private void ValueFresh(bool keepsCells)
    {
        for (int index = freshValued; !keepsCells && index < terms.Fresh.Count; index++)
        {
            model[terms.Fresh[index].Variable] = Rational.Zero;
        }

        for (; freshValued < terms.Fresh.Count; freshValued++)
        {
            (Derivation derivation, Variable variable) = terms.Fresh[freshValued];
            Term[] values = Array.ConvertAll(derivation.Operands, operand => Term.Of(Evaluate(operand)));
            Rational value = derivation.Operation switch
            {
                Operation.Cell => model[variable],
                Operation.Read => Look(derivation.Table!, values),
                Operation.Bound => values[0].Offset.Sign <= 0 ? Rational.One : Rational.Zero,
                Operation.Product => values[0].Offset * values[1].Offset,

                // A division by zero may have any value, and no case that needs it is accepted.
                Operation.Ratio or Operation.Quotient or Operation.Remainder when values[1].Offset.IsZero => Rational.Zero,
                Operation.Ratio => values[0].Offset / values[1].Offset,
                _ => terms.Apply(derivation.Operation, values).Offset,
            };
            bool comparesProduct = derivation is { Sort: Sort.Bool, Operation: Operation.Product or Operation.Ratio };
            model[variable] = !comparesProduct ? value : (value + values[2].Offset).Sign <= 0 ? Rational.One : Rational.Zero;
        }
    }

    // A table is 0 wherever it has no cell.
    private Rational Look(Table table, Term[] arguments) =>
        terms.Fresh.Find(new Derivation(Operation.Cell, table.Sort, arguments, table)) is { } cell ? model[cell] : Rational.Zero;

    private Rational Evaluate(in Term term)
    {
        PushUnknownChoices(term);
        while (pending.TryPeek(out Summand top))
        {
            Choice choice = terms.Choices[top];
            Term branch = Formulas.Holds(choice.Condition) ? choice.Then : choice.Otherwise;
            if (!PushUnknownChoices(branch))
            {
                choiceValues[pending.Pop().Key] = branch.ValueIn(model, choiceValues);
            }
        }

        return term.ValueIn(model, choiceValues);
    }

    private bool PushUnknownChoices(in Term term)
    {
        int before = pending.Count;
        foreach (Summand part in term.Parts)
        {
            if (part.IsChoice && !choiceValues.ContainsKey(part.Key))
            {
                pending.Push(part);
            }
        }

        return pending.Count > before;
    }
}
