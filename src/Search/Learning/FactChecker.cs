using DlSmt.Cnf.Simplification;
using DlSmt.Cnf.Structures;
using DlSmt.Cnf.Values;
using DlSmt.Search.Sat;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Numbers;

namespace DlSmt.Search.Learning;

/// <summary>
/// Confirms what the simplifier and the finders of structure claim, sharing no code with them: a plain search on the
/// formulas as written must refute the denial of each claim.
/// </summary>
internal sealed class FactChecker
{
    private readonly FormulaStore store;
    private readonly EngineOptions options;
    private readonly ClauseSearch search;
    private readonly Dictionary<Formula, Formula> flags = [];

    /// <param name="source">Has the premises and the claims. It is copied, to hold the denials too.</param>
    /// <param name="premises">One with grounds holds only for claims that have those grounds too.</param>
    public FactChecker(FormulaStore source, IEnumerable<Fact> premises, EngineOptions options, Effort effort)
    {
        (store, this.options) = (new FormulaStore(source), options);
        var stack = new AssertionStack();
        foreach (Fact premise in premises)
        {
            stack.Assert(store.Implies(store.And([.. Grounds.AssumptionsOf(premise.Grounds).Select(FlagOf)]), premise.Formula));
        }

        search = new ClauseSearch(store, stack, [], null, new EngineOptions { Disabled = Technique.VariableElimination | Technique.RootPruning }, effort, isFull: true, Bias.Refutation);
    }

    public void Check(Fact fact) => Refute([!fact.Formula], fact.Grounds, "a simplified fact does not follow from its grounds");

    public void Check(Machine machine)
    {
        foreach ((int index, Operation task) in machine.Tasks.Index())
        {
            Refute([task.Presence, store.LessThan(task.End, task.Start.Variable, task.EndLag)], machine.Grounds, "a task may end too soon");
            foreach (Operation other in machine.Tasks.Take(index))
            {
                Refute([task.Presence, other.Presence, StartsBeforeTheEndOf(task, other), StartsBeforeTheEndOf(other, task)], machine.Grounds, "the tasks of a machine may overlap");
            }
        }
    }

    /// <summary>Rankings carry no grounds, so every assumption is granted.</summary>
    public void Check(Ranking ranking)
    {
        foreach (Support support in ranking.Supports)
        {
            Refute([.. flags.Values, support.Condition, .. support.Options.Select(option => !option.Formula)], null, "a support may have no option");
            foreach ((Formula option, Lead lead) in support.Options.SelectMany(option => option.Leads.Select(lead => (option.Formula, lead))))
            {
                Support target = ranking.Supports[lead.Target];
                Formula below = store.And([.. support.Ranks.Where(rank => ((lead.Mask >> rank.Measure) & 1) != 0).Select(rank =>
                {
                    Variable other = target.Ranks.Single(candidate => candidate.Measure == rank.Measure).Variable;
                    (Variable lower, Variable upper) = ranking.IsAscending ? (rank.Variable, other) : (other, rank.Variable);
                    return ((lead.StrictMask >> rank.Measure) & 1) != 0 ? store.LessThan(lower, upper, Rational.Zero) : store.AtMost(lower, upper, Rational.Zero);
                })]);
                Refute([.. flags.Values, option, !store.And(below, target.Condition)], null, "an option may not take its lead");
            }
        }
    }

    /// <summary>The windows must hold the tasks of a machine that has been checked, and be too short for them.</summary>
    public void Check(ValueProblem problem, List<Window> overloaded)
    {
        if (overloaded.Sum(window => (decimal)window.Duration) <= overloaded.Max(window => window.Deadline) - overloaded.Min(window => window.Release))
        {
            throw new InternalFaultException("a machine is not overloaded");
        }

        foreach (int variable in overloaded.Select(window => window.Variable).Where(variable => variable != ValueProblem.Anchor))
        {
            (Variable start, Variable origin) = (problem.Variables.VariableOf(variable), problem.Variables.OriginOf(variable));
            Formula outside = store.Or(
                store.LessThan(start, origin, problem.Unscale(variable, problem.Weaken(variable, problem.Lowest[variable]))),
                store.LessThan(origin, start, problem.Unscale(variable, problem.Weaken(variable, -problem.Highest[variable]))));
            Refute([outside], problem.Ranges.GroundsOf(variable), "a task may leave its window");
        }
    }

    private Formula FlagOf(Formula assumption) => flags.TryGetValue(assumption, out Formula flag) ? flag : flags[assumption] = store.Boolean(store.NewVariable(Sort.Bool));

    private Formula StartsBeforeTheEndOf(Operation task, Operation other) =>
        store.LessThan(task.Start.Variable, other.Start.Variable, other.Start.Offset + other.Duration - task.Start.Offset);

    private void Refute(Formula[] denial, Grounds? grounds, string fault)
    {
        search.Load([.. denial, .. Grounds.AssumptionsOf(grounds).Select(FlagOf)]);
        options.Statistics.Add("checked-facts");
        if (search.Run(long.MaxValue)!.Verdict != Verdict.Unsat)
        {
            throw new InternalFaultException(fault);
        }
    }
}
