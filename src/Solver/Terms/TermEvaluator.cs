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
    private int namesValued = terms.Names.Count;

    public Model Model => model;

    private Evaluator Formulas => formulas ??= new Evaluator(terms.Store, model);

    public bool Holds(Formula formula)
    {
        ValueNewNames();
        return Formulas.Holds(formula);
    }

    public Rational ValueOf(in Term term)
    {
        ValueNewNames();
        return Evaluate(term);
    }

    /// <summary>Drops what was remembered about terms and formulas, so that the evaluator survives a rollback to after its check.</summary>
    public void Forget()
    {
        choiceValues.Clear();
        formulas = null;
        namesValued = Math.Min(namesValued, terms.Names.Count);
    }

    // A name's choice tests only older names, so one pass in order will do.
    private void ValueNewNames()
    {
        for (; namesValued < terms.Names.Count; namesValued++)
        {
            (Variable variable, Summand part, Term anchor) = terms.Names.NameAt(namesValued);
            model[variable] = Evaluate(Term.Of([part], 0).Merge(anchor));
        }
    }

    private Rational Evaluate(in Term term)
    {
        PushUnknownChoices(term);
        while (pending.TryPeek(out Summand top))
        {
            Choice choice = terms.Choices[top];
            Term branch = Formulas.Holds(choice.Condition) ? choice.Then : choice.Otherwise;
            if (!PushUnknownChoices(branch))
            {
                choiceValues[pending.Pop().Key] = Sum(branch);
            }
        }

        return Sum(term);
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

    private Rational Sum(in Term term)
    {
        Rational sum = term.Offset;
        foreach (Summand part in term.Parts)
        {
            sum += part.Coefficient * (part.IsChoice ? choiceValues[part.Key] : model[new Variable(part.Key)]);
        }

        return sum;
    }
}
