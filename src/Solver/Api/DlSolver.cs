using System.Runtime.CompilerServices;
using DlSmt.Solver.Api.Export;
using DlSmt.Solver.Terms;
using DlSmt.Theory.Numbers;

namespace DlSmt;

// The overloads that take options yield to the others, so an untyped argument such as `default` is never ambiguous.
#pragma warning disable RS0026

/// <summary>
/// An incremental solver for difference logic. It serves one call at a time, and refuses a second with <see cref="InvalidOperationException"/>;
/// separate solvers share nothing. A call that throws <see cref="ArgumentException"/> has changed nothing.
/// </summary>
public sealed class DlSolver
{
    private static readonly DlCheckOptions Plain = new();

    private readonly Workspace workspace;
    private bool isBusy;

    /// <summary>A solver with no assertions.</summary>
    public DlSolver(DlOptions? options = null) => workspace = new Workspace(options ?? new DlOptions());

    /// <summary>How many scopes are open.</summary>
    public int Depth => workspace.Depth;

    /// <summary>Requires every one of the formulas to hold, until the current scope is popped. Cores can list those that are <see cref="BoolExpr.Named"/>.</summary>
    /// <exception cref="ArgumentException">A formula is outside difference logic.</exception>
    public void Assert(params IEnumerable<BoolExpr> formulas)
    {
        // The caller's iterator may itself use this solver.
        BoolExpr[] listed = Expr.Listed(formulas);
        using Turn turn = TakeTurn();
        workspace.Assert(listed);
    }

    /// <summary>Wishes for the formula to hold. Each group is one objective: the least total weight of its formulas that are false.</summary>
    /// <param name="formula">The wish.</param>
    /// <param name="weight">The cost of leaving it false; 1 if null.</param>
    /// <param name="group">Names the objective, which takes its place in the order when its first formula comes.</param>
    /// <exception cref="ArgumentException">The formula is outside difference logic.</exception>
    public void AssertSoft(BoolExpr formula, ExactNumber? weight = null, string group = "")
    {
        ArgumentNullException.ThrowIfNull(formula);
        ArgumentNullException.ThrowIfNull(group);
        Add(new Aim(formula, Weight: weight?.Value ?? Rational.One, Group: group));
    }

    /// <summary>Adds an objective, which yields to those added before it, until the current scope is popped.</summary>
    /// <exception cref="ArgumentException">The term is not linear, or has a condition outside difference logic.</exception>
    public void Minimize(NumExpr term) => Add(new Aim(term ?? throw new ArgumentNullException(nameof(term))));

    /// <inheritdoc cref="Minimize"/>
    public void Maximize(NumExpr term) => Add(new Aim(term ?? throw new ArgumentNullException(nameof(term)), Maximises: true));

    /// <summary>Opens a scope.</summary>
    public void Push()
    {
        using Turn turn = TakeTurn();
        workspace.Push();
    }

    /// <summary>Closes the newest scope, and drops its assertions and objectives. Expressions made in it stay usable.</summary>
    /// <exception cref="InvalidOperationException">No scope is open.</exception>
    public void Pop()
    {
        using Turn turn = TakeTurn();
        workspace.Pop();
    }

    /// <summary>Decides the assertions, and optimises the objectives if there are any.</summary>
    /// <param name="cancellation">Makes the answer Unknown, without an exception. The solver stays usable.</param>
    public DlResult Check(CancellationToken cancellation = default) => Check(Plain, cancellation);

    /// <summary>Decides the assertions together with the assumptions, and optimises the objectives if there are any.</summary>
    /// <param name="assumptions">Formulas that hold for this check only. They may be in its core.</param>
    /// <param name="cancellation">Makes the answer Unknown, without an exception. The solver stays usable.</param>
    /// <exception cref="ArgumentException">An assumption is outside difference logic.</exception>
    public DlResult Check(IEnumerable<BoolExpr> assumptions, CancellationToken cancellation = default) =>
        Check(new DlCheckOptions { Assumptions = Expr.Listed(assumptions) }, cancellation);

    /// <summary>Decides the assertions, and optimises the objectives if there are any.</summary>
    /// <param name="options">The assumptions, time limit, hint and callbacks of this check.</param>
    /// <param name="cancellation">Makes the answer Unknown, without an exception. The solver stays usable.</param>
    /// <exception cref="ArgumentException">An assumption or a hint is outside difference logic.</exception>
    [OverloadResolutionPriority(-1)]
    public DlResult Check(DlCheckOptions options, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(options);
        using Turn turn = TakeTurn();
        return new Query(workspace, options, cancellation).Run();
    }

    /// <summary>The same as <see cref="Check(CancellationToken)"/>, on a thread of its own. The solver is in use until the task is complete.</summary>
    /// <param name="cancellation">Makes the answer Unknown. The task is not cancelled, so that it can give the best model found.</param>
    public Task<DlResult> CheckAsync(CancellationToken cancellation = default) => CheckAsync(Plain, cancellation);

    /// <summary>The same as <see cref="Check(DlCheckOptions, CancellationToken)"/>, on a thread of its own. The solver is in use until the task is complete.</summary>
    /// <param name="options">The assumptions, time limit, hint and callbacks of this check.</param>
    /// <param name="cancellation">Makes the answer Unknown. The task is not cancelled, so that it can give the best model found.</param>
    [OverloadResolutionPriority(-1)]
    public Task<DlResult> CheckAsync(DlCheckOptions options, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(options);
        Turn turn = TakeTurn();
        return Task.Factory.StartNew(Run, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

        DlResult Run()
        {
            using (turn)
            {
                return new Query(workspace, options, cancellation).Run();
            }
        }
    }

    /// <summary>
    /// A result for each best trade-off between the objectives, found as the sequence is read; none if there is no model.
    /// The front is complete unless its last result is Unknown, or has an optimum that is not attained.
    /// It is the front of the problem as it stands at this call, and the solver is free meanwhile.
    /// </summary>
    /// <param name="options">Apply to the search for each point.</param>
    /// <param name="cancellation">Ends the sequence with an Unknown.</param>
    /// <exception cref="ArgumentException">An assumption or a hint is outside difference logic, or the options ask for independent objectives.</exception>
    /// <exception cref="InvalidOperationException">There is no objective.</exception>
    public IEnumerable<DlResult> ParetoFront(DlCheckOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= Plain;
        using Turn turn = TakeTurn();
        (BoolExpr[] assertions, Aim[] aims) = ([.. workspace.Assertions], [.. workspace.Aims]);
        _ = options.IndependentObjectives ? throw new ArgumentException("The objectives of a Pareto front cannot be independent.", nameof(options))
            : aims.Length == 0 ? throw new InvalidOperationException("A Pareto front needs an objective.")
            : workspace.Translation.TranslateOnce([.. options.Assumptions, .. options.Hint]);
        return Points();

        IEnumerable<DlResult> Points()
        {
            // To beat an earlier point, a sum must be compared with a number.
            var own = new Workspace(workspace.Options, splitsCases: true);
            own.Assert(assertions);
            Array.ForEach(aims, own.Add);
            for (List<Term[]> earlier = []; new Query(own, options, cancellation).NextOfFront(earlier) is { Status: not DlStatus.Unsat } point;)
            {
                yield return point;

                // After an optimum that is only approached, each further point would just come closer to it.
                if (point.Status == DlStatus.Unknown || !point.Objectives.All(optimum => optimum.IsAttained))
                {
                    break;
                }
            }
        }
    }

    /// <summary>An SMT-LIB script that asks what a check would, for Z3 or the dlsmt program. A name that SMT-LIB cannot take, or that is taken, is changed.</summary>
    /// <param name="options">Its assumptions are written as assertions, and independent objectives as the priority <c>box</c>.</param>
    /// <exception cref="ArgumentException">An assumption is outside difference logic.</exception>
    public string ToSmtLib(DlCheckOptions? options = null)
    {
        options ??= Plain;
        using Turn turn = TakeTurn();
        return new ScriptWriter([.. workspace.Assertions, .. options.Assumptions], workspace.Aims, keepsCounts: true).Write(options.IndependentObjectives);
    }

    /// <summary>The assertions and assumptions in the language that proofs cover, and the options to run them with.</summary>
    internal (string Script, DlOptions Options) ToProvable(DlCheckOptions? options)
    {
        options ??= Plain;
        using Turn turn = TakeTurn();
        string script = new ScriptWriter([.. workspace.Assertions, .. options.Assumptions], [], keepsCounts: false).Write();
        return (script, workspace.Options with { Timeout = options.Timeout ?? workspace.Options.Timeout });
    }

    private void Add(Aim aim)
    {
        using Turn turn = TakeTurn();
        workspace.Add(aim);
    }

    private Turn TakeTurn() => !Interlocked.Exchange(ref isBusy, true) ? new Turn(this)
        : throw new InvalidOperationException("The solver is in use by another call. Wait for that to end, or give each thread a solver of its own.");

    /// <summary>The right to use the workspace.</summary>
    private readonly struct Turn(DlSolver solver) : IDisposable
    {
        public void Dispose() => Volatile.Write(ref solver.isBusy, false);
    }
}
