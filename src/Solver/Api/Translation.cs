using DlSmt.Solver.Optimisation;
using DlSmt.Solver.Terms;
using DlSmt.Theory.Collections;
using DlSmt.Theory.Formulas;

namespace DlSmt;

/// <summary>What expressions stand for in one formula store. A call that throws <see cref="ArgumentException"/> has changed nothing.</summary>
internal sealed class Translation
{
    private readonly ScopedMap<Expr, Variable> variables = new();
    private readonly List<Formula> newFacts = [];
    private readonly ExprTranslator translator;
    private readonly Action<Formula> assertFact;

    /// <param name="assertFact">Receives the bounds or the definition of each new variable. Some value always satisfies them.</param>
    public Translation(TermBuilder terms, Action<Formula> assertFact) =>
        (Terms, this.assertFact, translator) = (terms, assertFact, new ExprTranslator(terms, MeaningOfVariable, NameExtreme));

    public TermBuilder Terms { get; }

    /// <summary>In the order that they were met, with those that stand for a Max or Min.</summary>
    public IEnumerable<(Expr Source, Variable Variable)> Variables => Enumerable.Range(0, variables.Count).Select(index => variables[index]);

    /// <exception cref="ArgumentException">A formula is outside difference logic.</exception>
    public Formula[] Translate(BoolExpr[] formulas) => AllOrNothing(() => Array.ConvertAll(formulas, formula => translator.Translate(formula).Formula));

    /// <summary>For formulas that callers build anew for each check, all of which would stay alive if they were remembered.</summary>
    /// <inheritdoc cref="Translate(BoolExpr[])" path="/exception"/>
    public Formula[] TranslateOnce(BoolExpr[] formulas)
    {
        int known = translator.Count;
        Formula[] translated = Translate(formulas);
        translator.Truncate(known);
        return translated;
    }

    /// <exception cref="ArgumentException">The subject is not linear, or is outside difference logic.</exception>
    public Goal Translate(Aim aim) => AllOrNothing(() => translator.Translate(aim.Subject) is var meaning && aim.Subject is BoolExpr
        ? new Goal(aim.Group, null, meaning.Formula, aim.Weight)
        : new Goal("", new TermObjective(Terms.TryFlatten(meaning.Term) ?? throw new ArgumentException($"{aim.Subject} has an enormous coefficient."), aim.Maximises)));

    public Mark Here() => new(Terms.Mark(), variables.Count, translator.Count);

    public void Rollback(Mark mark)
    {
        Terms.Rollback(mark.Terms);
        variables.Truncate(mark.Variables);
        translator.Truncate(mark.Expressions);
    }

    private T AllOrNothing<T>(Func<T> build)
    {
        Mark mark = Here();
        newFacts.Clear();
        try
        {
            T built = build();
            newFacts.ForEach(assertFact);
            return built;
        }
        catch (ArgumentException)
        {
            Rollback(mark);
            throw;
        }
    }

    private Meaning MeaningOfVariable(Expr expression)
    {
        if (!variables.TryGet(expression, out Variable variable))
        {
            variables.Add(expression, variable = Terms.Store.NewVariable(expression.Sort));
            if (expression is NumExpr { Range: var (least, greatest) })
            {
                newFacts.AddRange(Terms.AtMost(Term.Of(least), Term.Of(variable)), Terms.AtMost(Term.Of(variable), Term.Of(greatest)));
            }
        }

        return expression.Sort == Sort.Bool ? new Meaning(Terms.Store.Boolean(variable)) : new Meaning(Term: Term.Of(variable));
    }

    /// <summary>A variable that is at least each operand keeps a schedule's precedences in plain sight, where a nest of choices would hide them.</summary>
    private Term? NameExtreme(Expr extreme, Term[] operands)
    {
        Shape[] shapes = Array.ConvertAll(operands, operand => Terms.Choices.ShapeOf(operand));
        if (operands.Length <= 2 || shapes.Where(shape => !shape.IsConstant).Select(shape => shape.Sort).Distinct().ToArray() is not [var sort]
            || !Array.TrueForAll(shapes, shape => shape.IsNameable && (shape.IsWhole || sort == Sort.Real)))
        {
            return null;
        }

        if (!variables.TryGet(extreme, out Variable variable))
        {
            variables.Add(extreme, variable = Terms.Store.NewVariable(sort));
            Formula NotBeyond(Term one, Term other) => extreme.Kind == ExprKind.Max ? Terms.AtMost(one, other) : Terms.AtMost(other, one);
            newFacts.AddRange(operands.Select(operand => NotBeyond(operand, Term.Of(variable))));
            newFacts.Add(Terms.Store.Or([.. operands.Select(operand => NotBeyond(Term.Of(variable), operand))]));
        }

        return Term.Of(variable);
    }

    public readonly record struct Mark(TermMark Terms, int Variables, int Expressions);
}
