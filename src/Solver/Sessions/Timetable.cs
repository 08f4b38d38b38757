using DlSmt.Cnf.Structures;
using DlSmt.Solver.Planning;
using DlSmt.Theory.Collections;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Models;
using DlSmt.Theory.Numbers;

namespace DlSmt.Solver.Sessions;

/// <summary>A task as a model places it.</summary>
/// <param name="Variable">The first variable that is its start, or else one that moves with it.</param>
/// <param name="Chain">Equal for tasks that precedences join, such as the steps of a job.</param>
internal readonly record struct Booking(Variable Variable, Rational Start, Rational End, int Chain);

/// <summary>Reads a model as a schedule.</summary>
internal static class Timetable
{
    /// <summary>For each machine of the assertions and assumptions, the tasks that are present, in order of time.</summary>
    public static List<List<Booking>> Of(Session session, IReadOnlyList<Formula> assumptions, Model model)
    {
        // A task whose place is settled drops out of its machine, so the problem is also read with only a far floor under each variable.
        var store = new FormulaStore(session.Store);
        List<Formula> all = store.Conjuncts([.. session.Assertions, .. assumptions]);
        ILookup<bool, Formula> byZero = all.ToLookup(fact => Array.Exists(store.VariablesOf(fact), variable => variable.IsZero));
        Variable[] bounded = [.. byZero[true].SelectMany(store.VariablesOf).Distinct()];
        Rational depth = 2 * bounded.Select(variable => model[variable].Abs().Ceiling()).DefaultIfEmpty().Max();
        List<Formula> loose = [.. byZero[false], .. bounded.Select(variable => store.AtMost(Variable.ZeroOf(store.SortOf(variable)), variable, depth))];
        return Readings(store, all, model).Concat(Readings(store, loose, model))
            .MaxBy(rows => (rows.SelectMany(row => row).DistinctBy(booking => booking.Variable).Count(), -rows.Count))!;
    }

    /// <summary>By machines, and by queues, which also have the tasks that precedences keep apart from some others.</summary>
    private static List<List<Booking>>[] Readings(FormulaStore store, List<Formula> facts, Model model)
    {
        // These two would move variables away from where the model has them, or read machines as values.
        var options = new EngineOptions { Disabled = Technique.SlackRemoval | Technique.SmallDomains };
        (var effort, var stack) = (new Effort(), new AssertionStack());
        facts.ForEach(stack.Assert);
        var study = new Study(store, stack, [], options, effort);
        Structures[] found = [.. study.Parts.Select(part => part.Examine(effort)).OfType<Structures>()];
        return
        [
            Read(study, [.. found.SelectMany(part => part.Machines.Concat(part.DistinctMachines))], model),
            Read(study, [.. found.SelectMany(part => part.Queues)], model),
        ];
    }

    private static List<List<Booking>> Read(Study study, List<Machine> machines, Model model)
    {
        var starts = new Dictionary<Point, Variable>();
        foreach (Variable variable in Enumerable.Range(2, study.Store.VariableCount - 2).Select(index => new Variable(index)))
        {
            starts.TryAdd(study.Simplifier.PointOf(variable), variable);
        }

        DisjointSets chains = Chains(study, [.. machines.SelectMany(machine => machine.Tasks)]);
        var evaluator = new Evaluator(study.Store, model);
        return machines.ConvertAll(machine => machine.Tasks.Where(task => evaluator.Holds(task.Presence))
            .Select(task => new Booking(starts.GetValueOrDefault(task.Start, task.Start.Variable), model[task.Start], model[task.Start] + task.Duration, chains.Find(task.Start.Variable.Index)))
            .OrderBy(booking => booking.Start).ToList());
    }

    private static DisjointSets Chains(Study study, Operation[] tasks)
    {
        var chains = new DisjointSets(study.Store.VariableCount);
        HashSet<Variable> timed = [.. tasks.SelectMany(task => new[] { task.Start.Variable, task.End }).Where(variable => !variable.IsZero)];
        Array.ForEach(tasks, task => chains.Join(task.Start.Variable.Index, task.End.Index));
        foreach (Formula fact in study.Simplifier.Facts.Select(fact => fact.Formula).Where(fact => study.Store.KindOf(fact) == FormulaKind.AtMost))
        {
            if (study.Store.AtomOf(fact) is var (left, right, _) && timed.Contains(left) && timed.Contains(right))
            {
                chains.Join(left.Index, right.Index);
            }
        }

        return chains;
    }
}
