using DlSmt.Solver.Cores;
using DlSmt.Solver.Optimisation;
using DlSmt.Solver.Sessions;
using DlSmt.Solver.Terms;
using DlSmt.Theory.Collections;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Numbers;

namespace DlSmt;

/// <summary>
/// An incremental solver for difference logic. One solver serves one thread at a time; separate solvers share nothing.
/// A call that throws <see cref="ArgumentException"/> has changed nothing.
/// </summary>
public sealed class DlSolver
{
    private readonly DlOptions options;
    private readonly TermBuilder terms = new(new FormulaStore());
    private readonly ScopedMap<Expr, Variable> variables = new();
    private readonly ExprTranslator translator;
    private readonly Session session;
    private readonly List<Goal> goals = [];
    private readonly Stack<(Mark Mark, int Goals)> scopes = new();

    /// <summary>A solver with no assertions.</summary>
    public DlSolver(DlOptions? options = null)
    {
        this.options = options ?? new DlOptions();
        translator = new ExprTranslator(terms, MeaningOfVariable);
        session = new Session(terms, EngineKind.Auto, this.options.ToEngineOptions());
    }

    /// <summary>How many scopes are open.</summary>
    public int Depth => scopes.Count;

    /// <summary>Requires every one of the formulas to hold, until the current scope is popped.</summary>
    /// <exception cref="ArgumentException">A formula is outside difference logic.</exception>
    public void Assert(params IEnumerable<BoolExpr> formulas)
    {
        foreach (Formula formula in Translate([.. formulas]))
        {
            session.Assert(formula);
        }
    }

    /// <summary>Wishes for the formula to hold. Each group is one objective: the least total weight of its formulas that are false.</summary>
    /// <param name="formula">The wish.</param>
    /// <param name="weight">The cost of leaving it false; 1 if null.</param>
    /// <param name="group">Names the objective, which takes its place in the order when its first formula comes.</param>
    /// <exception cref="ArgumentException">The formula is outside difference logic.</exception>
    public void AssertSoft(BoolExpr formula, ExactNumber? weight = null, string group = "")
    {
        ArgumentNullException.ThrowIfNull(group);
        goals.Add(new Goal(group, null, Translate([formula])[0], weight?.Value ?? Rational.One));
    }

    /// <summary>Adds an objective, which yields to those added before it, until the current scope is popped.</summary>
    /// <exception cref="ArgumentException">The term is not linear, or has a condition outside difference logic.</exception>
    public void Minimize(NumExpr term) => AddObjective(term, maximises: false);

    /// <inheritdoc cref="Minimize"/>
    public void Maximize(NumExpr term) => AddObjective(term, maximises: true);

    /// <summary>Opens a scope.</summary>
    public void Push()
    {
        session.Push();
        scopes.Push((Here(), goals.Count));
    }

    /// <summary>Closes the newest scope, and drops its assertions and objectives. Expressions made in it stay usable.</summary>
    /// <exception cref="InvalidOperationException">No scope is open.</exception>
    public void Pop()
    {
        (Mark mark, int goalCount) = scopes.Count > 0 ? scopes.Pop() : throw new InvalidOperationException("There is no scope to pop.");
        session.Pop();
        goals.RemoveRange(goalCount, goals.Count - goalCount);
        Rollback(mark);
    }

    /// <summary>Decides the assertions, and optimises the objectives if there are any.</summary>
    /// <param name="cancellation">Makes the answer Unknown, without an exception. The solver stays usable.</param>
    public DlResult Check(CancellationToken cancellation = default) => Check([], cancellation);

    /// <summary>Decides the assertions together with the assumptions, and optimises the objectives if there are any.</summary>
    /// <param name="assumptions">Formulas that hold for this check only. The core is chosen among them.</param>
    /// <param name="cancellation">Makes the answer Unknown, without an exception. The solver stays usable.</param>
    /// <exception cref="ArgumentException">An assumption is outside difference logic.</exception>
    public DlResult Check(IEnumerable<BoolExpr> assumptions, CancellationToken cancellation = default)
    {
        var budget = new Budget(options.Timeout, null, cancellation);
        BoolExpr[] assumed = [.. assumptions];
        int translated = translator.Count;
        Formula[] formulas = Translate(assumed);

        // Callers build new assumptions for each check, and remembering them would keep them all alive.
        translator.Truncate(translated);
        Objective[] objectives = [.. Goal.Gather(goals).Select(goal => goal.Objective)];
        (Outcome outcome, IReadOnlyList<ObjectiveBounds> bounds) = Optimiser.Optimise(session, objectives, [.. formulas.Distinct()], budget);
        HashSet<Formula> core = outcome.Verdict == Verdict.Unsat ? [.. CoreShrinker.Shrink(session, outcome.Core!, budget)] : [];
        return new DlResult
        {
            Status = outcome.Verdict switch { Verdict.Sat => DlStatus.Sat, Verdict.Unsat => DlStatus.Unsat, _ => DlStatus.Unknown },
            ReasonUnknown = outcome.Verdict != Verdict.Unknown ? null
                : outcome.Reason switch { StopReason.Timeout => "timeout", StopReason.Cancelled => "canceled", _ => "memout" },
            Values = outcome.Model is { } model
                ? Enumerable.Range(0, variables.Count).ToDictionary(index => variables[index].Key, index => model[variables[index].Value])
                : null,
            Core = [.. assumed.Where((_, index) => core.Remove(formulas[index]))],
            Objectives = [.. bounds.Select(interval => new DlOptimum(interval))],
        };
    }

    private void AddObjective(NumExpr term, bool maximises) => goals.Add(new Goal("", AllOrNothing(() =>
        new TermObjective(terms.TryFlatten(translator.Translate(term).Term) ?? throw new ArgumentException($"{term} has an enormous coefficient.", nameof(term)), maximises))));

    private Formula[] Translate(BoolExpr[] formulas) => AllOrNothing(() => Array.ConvertAll(formulas, formula => translator.Translate(formula).Formula));

    private T AllOrNothing<T>(Func<T> build)
    {
        Mark mark = Here();
        try
        {
            return build();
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
            variables.Add(expression, variable = terms.Store.NewVariable(expression.Sort));
        }

        return expression.Sort == Sort.Bool ? new Meaning(terms.Store.Boolean(variable)) : new Meaning(Term: Term.Of(variable));
    }

    private Mark Here() => new(terms.Mark(), variables.Count, translator.Count);

    private void Rollback(Mark mark)
    {
        terms.Rollback(mark.Terms);
        variables.Truncate(mark.Variables);
        translator.Truncate(mark.Expressions);
    }

    private readonly record struct Mark(TermMark Terms, int Variables, int Expressions);
}
