using DlSmt.Solver.Optimisation;
using DlSmt.Solver.Sessions;
using DlSmt.Solver.Terms;
using DlSmt.Theory.Formulas;

namespace DlSmt;

/// <summary>What a solver has been told in its open scopes, both as it was written and as its session has it.</summary>
internal sealed class Workspace
{
    private readonly List<BoolExpr> assertions = [];
    private readonly List<(BoolExpr Source, Formula Formula)> named = [];
    private readonly List<(Aim Source, Goal Goal)> goals = [];
    private readonly Stack<(Translation.Mark Mark, int Assertions, int Named, int Goals)> scopes = new();

    /// <param name="splitsCases">Whether a comparison that is no difference is left for a check to settle, or refused at once.</param>
    public Workspace(DlOptions options, bool splitsCases = false)
    {
        Options = options;
        Session = new Session(new TermBuilder(new FormulaStore(), splitsCases), EngineKind.Auto, options.ToEngineOptions());
        Translation = new Translation(Session.Terms, Session.Assert);
    }

    public DlOptions Options { get; }

    public Session Session { get; }

    public Translation Translation { get; }

    public int Depth => scopes.Count;

    /// <summary>Named or not.</summary>
    public IReadOnlyList<BoolExpr> Assertions => assertions;

    /// <summary>The session does not have these. Each check assumes them, so that a core can list them.</summary>
    public IReadOnlyList<(BoolExpr Source, Formula Formula)> Named => named;

    public IEnumerable<Aim> Aims => goals.Select(goal => goal.Source);

    public Objective[] Objectives => [.. Goal.Gather(goals.ConvertAll(goal => goal.Goal)).Select(goal => goal.Objective)];

    /// <exception cref="ArgumentException">A formula is outside difference logic. Nothing has changed.</exception>
    public void Assert(BoolExpr[] formulas)
    {
        foreach ((BoolExpr source, Formula formula) in formulas.Zip(Translation.Translate(formulas)))
        {
            assertions.Add(source);
            if (source.Kind == ExprKind.Named)
            {
                named.Add((source, formula));
            }
            else
            {
                Session.Assert(formula);
            }
        }
    }

    /// <inheritdoc cref="Translation.Translate(Aim)" path="/exception"/>
    public void Add(Aim aim) => goals.Add((aim, Translation.Translate(aim)));

    public void Push()
    {
        Session.Push();
        scopes.Push((Translation.Here(), assertions.Count, named.Count, goals.Count));
    }

    /// <exception cref="InvalidOperationException">No scope is open.</exception>
    public void Pop()
    {
        (Translation.Mark mark, int assertionCount, int namedCount, int goalCount) = scopes.Count > 0 ? scopes.Pop() : throw new InvalidOperationException("There is no scope to pop.");
        Session.Pop();
        assertions.RemoveRange(assertionCount, assertions.Count - assertionCount);
        named.RemoveRange(namedCount, named.Count - namedCount);
        goals.RemoveRange(goalCount, goals.Count - goalCount);
        Translation.Rollback(mark);
    }
}
