using DlSmt.Cnf.Clauses;
using DlSmt.Cnf.Differences;
using DlSmt.Cnf.Elimination;
using DlSmt.Cnf.Structures;
using DlSmt.Cnf.Values;
using DlSmt.Solver.Planning;
using DlSmt.Solver.Proofs.Calculus;
using DlSmt.Solver.Proofs.Machines;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Numbers;

namespace DlSmt.Solver.Proofs.Refutation;

/// <summary>Tasks of one machine, and a window that is too short for them.</summary>
internal sealed record Overfull(Job[] Jobs, (Moment Time, bool IsStrict) Release, (Moment Time, bool IsStrict) Deadline);

/// <summary>A clause that follows from the assertions, and the symbols whose atoms a search for it should decide first.</summary>
internal sealed record Lemma(Claim[] Clause, ProofTerm[] Focus);

/// <summary>What the structures of a problem suggest to a search for a proof. A proof takes none of it on trust.</summary>
internal sealed class Shortcuts
{
    private const int MostRelationClauses = 100_000;
    private const long MostEliminationSteps = 300_000_000;

    // The search keeps every variable of the script. Without small domains, disequalities are read as machines too.
    private const Technique Unwanted = Technique.EqualitySolving | Technique.SlackRemoval | Technique.SmallDomains;

    private readonly EngineOptions options;
    private readonly Effort effort;

    public Shortcuts(Reading reading, TermTable terms, EngineOptions options, Effort effort)
    {
        (this.options, this.effort) = (options, effort);
        var stack = new AssertionStack();
        reading.Store.Conjuncts(reading.Facts).ForEach(stack.Assert);
        var study = new Study(reading.Store, stack, [], options with { Disabled = options.Disabled | Unwanted, CheckLemmas = false, Statistics = new(), Log = null }, effort);
        Wording = new Wording(study.Store, reading.SymbolOf, terms);
        AddBounds(study.Simplifier.Facts.Select(fact => fact.Formula).Except(stack.Assertions), study.Store);
        foreach (Structures found in study.Parts.Select(part => part.Examine(effort)).OfType<Structures>())
        {
            AddBounds(found.ImpliedBounds.Select(bound => bound.Formula), study.Store);
            Rankings.AddRange(found.Ranking is null ? [] : [found.Ranking]);
            if (options.Uses(Technique.OverloadChecking))
            {
                AddMachines(found);
            }

            if (options.Uses(Technique.Elimination) && Overfull is null)
            {
                AddRelations(found.View);
            }
        }
    }

    public Wording Wording { get; }

    public List<Ranking> Rankings { get; } = [];

    /// <summary>Each follows by a short search once the earlier ones are known.</summary>
    public List<Lemma> Lemmas { get; } = [];

    public List<Job[]> Machines { get; } = [];

    /// <summary>The overloaded machine with the fewest tasks.</summary>
    public Overfull? Overfull { get; private set; }

    private void AddBounds(IEnumerable<Formula> facts, FormulaStore store) => Lemmas.AddRange(store.Conjuncts([.. facts])
        .Where(fact => store.KindOf(fact) == FormulaKind.AtMost)
        .SelectMany(bound => Wording.ClausesOf(bound).Select(clause => new Lemma(clause, SymbolsOf(store.VariablesOf(bound).Where(variable => !variable.IsZero))))));

    private ProofTerm[] SymbolsOf(IEnumerable<Variable> variables) => [.. variables.Select(Wording.TermOf).OfType<ProofTerm>()];

    private void AddMachines(Structures found)
    {
        Machines.AddRange(found.Machines.Select(machine => machine.Tasks.Select(Wording.JobOf).OfType<Job>().ToArray()).Where(jobs => jobs.Length > 2));
        ValueProblem values = found.ValuesWith([], new Meter(effort));
        foreach (Machine machine in values.Ranges.IsEmpty ? [] : found.Machines.Concat(found.DistinctMachines))
        {
            effort.Spend(300L * machine.Tasks.Length);
            if (Overload.Find(values, machine) is { } windows && windows.Count < (Overfull?.Jobs.Length ?? int.MaxValue))
            {
                Overfull = Translate(values, windows) ?? Overfull;
            }
        }
    }

    /// <summary>If elimination refutes the part, the relations between pairs that it makes on the way.</summary>
    private void AddRelations(ClauseView view)
    {
        var meter = new Meter(effort, options.Tuning.LargestTableBytes);
        var plan = new EliminationPlan(view, options.Tuning.EliminationWidth, meter);
        var eliminator = new Eliminator(plan, meter);
        meter.Allow(MostEliminationSteps);
        if (plan.IsComplete && eliminator.Run(new Statistics()) && eliminator.IsRefuted && eliminator.Relations.Sum(step => (long)step.Relation.Set.Count) <= MostRelationClauses)
        {
            foreach ((PairLiteral relation, int[] eliminated) in eliminator.Relations)
            {
                ProofTerm[] focus = SymbolsOf(eliminated.Select(index => new Variable(index)));
                Lemmas.AddRange(Wording.ClausesOf(relation.ToFormula(view.Store)).Select(clause => new Lemma(clause, focus)));
            }
        }
    }

    private Overfull? Translate(ValueProblem values, List<Window> windows)
    {
        int any = windows.Max(window => window.Variable);
        Variable origin = values.Variables.OriginOf(any);
        Job[] jobs = [.. windows.Where(window => window.Variable == ValueProblem.Anchor || values.Variables.OriginOf(window.Variable) == origin).Select(JobOf).OfType<Job>()];

        // A scaled bound that is off the grid stands for a strict one.
        (Rational Time, bool IsStrict) Exact(long least) => (values.Unscale(any, values.Weaken(any, least)), values.Weaken(any, least) != least);
        ((Rational Time, bool IsStrict) head, (Rational Time, bool IsStrict) tail) = (Exact(windows.Min(window => window.Release)), Exact(-windows.Max(window => window.Deadline)));
        Rational excess = jobs.Aggregate(head.Time + tail.Time, (sum, job) => sum + job.Stint.Duration);
        return jobs.Length > 1 && excess.Sign >= (head.IsStrict || tail.IsStrict ? 0 : 1) && Wording.TermOf(origin) is { } zero
            ? new Overfull(jobs, (new Moment(zero, head.Time), head.IsStrict), (new Moment(zero, -tail.Time), tail.IsStrict))
            : null;

        Job? JobOf(Window window)
        {
            Variable start = window.Variable == ValueProblem.Anchor ? origin : values.Variables.VariableOf(window.Variable);
            var point = new Point(start, values.Unscale(any, window.Release - values.Lowest[window.Variable]));
            return Wording.JobOf(new Operation(point, values.Unscale(any, window.Duration), Formula.True, start, Rational.Zero));
        }
    }
}
