using System.Diagnostics;
using DlSmt.Frontend.Syntax;
using DlSmt.Frontend.Terms;
using DlSmt.Solver.Cores;
using DlSmt.Solver.Optimisation;
using DlSmt.Solver.Proofs.Refutation;
using DlSmt.Solver.Sessions;
using DlSmt.Solver.Terms;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;

namespace DlSmt.Frontend.Commands;

/// <summary>check-sat and check-sat-assuming, and the commands that ask why the answer was unsat.</summary>
internal sealed class CheckCommands(Interruption interruption, ProofCommands proofs)
{
    /// <summary>Reads the assumptions of the current check. As in Z3, they may be any formulas, and plain check-sat may have them too.</summary>
    /// <param name="refusal">The error for the first that is undecidable, and so left out.</param>
    public static List<(string Text, Formula Formula)> ReadAssumptions(ScriptContext context, out CommandException? refusal)
    {
        var assumptions = new List<(string, Formula)>();
        refusal = null;
        foreach (int node in AssumptionNodes(context))
        {
            Value value = context.Elaborator.ElaborateFormula(node);
            if (value.IsUndecidable)
            {
                refusal ??= context.Elaborator.Refusal(value);
            }
            else
            {
                assumptions.Add((context.Reader.CompactTextOf(node), value.Formula));
            }
        }

        return assumptions;
    }

    /// <summary>Gives the error that follows the verdict, if that contradicts :status.</summary>
    public CommandException? Check(ScriptContext context)
    {
        List<(string Text, Formula Formula)> assumptions = ReadAssumptions(context, out CommandException? refusal);
        (CheckResult? earlier, context.Result) = (context.Result, null);
        string? status = context.Status;
        context.Status = null;
        context.Result = Decide(context, assumptions, earlier, isIncomplete: context.Stack.IsIncomplete || refusal is not null);
        if ((refusal is null ? context.Result.Refusal : $"{context.Reader.Locate(refusal.Offset)}: {refusal.Message}") is { } cause)
        {
            context.Replies.Error(cause, isReplyComplete: false);
        }

        string verdict = context.Result.Verdict switch { Verdict.Sat => "sat", Verdict.Unsat => "unsat", _ => "unknown" };
        context.Replies.Reply(verdict);
        if (context.Settings.DumpModels && verdict == "sat")
        {
            new ModelPrinter(context, context.Result.Values!).PrintModel();
        }

        if (context.Options.ProofOutput is { } file && proofs.Record(context, verdict, file) is { } failure)
        {
            return failure;
        }

        return status is "sat" or "unsat" && verdict != "unknown" && verdict != status
            ? new CommandException(0, $"the answer is {verdict}, but :status says {status}")
            : null;
    }

    public void GetUnsatCore(ScriptContext context)
    {
        HashSet<Formula> core = CoreOf(context, context.Settings.ProduceCores, ":produce-unsat-cores");

        // A formula may have several names; the first is enough.
        IEnumerable<string> names = context.Stack.Tracked.Where(named => core.Remove(named.Formula)).Select(named => context.Reader.Symbols.Quote(named.Symbol));
        context.Replies.Reply($"({string.Join(' ', names.Concat(AssumptionsIn(context, core)))})");
    }

    public void GetUnsatAssumptions(ScriptContext context) =>
        context.Replies.Reply($"({string.Join(' ', AssumptionsIn(context, CoreOf(context, context.Settings.ProduceUnsatAssumptions, ":produce-unsat-assumptions")))})");

    private static Items AssumptionNodes(ScriptContext context) =>
        context.Reader.Head switch { Word.CheckSatAssuming => context.Reader.Arguments.TakeList(), Word.CheckSat => context.Reader.Arguments, _ => default };

    private static IEnumerable<string> AssumptionsIn(ScriptContext context, HashSet<Formula> core) =>
        context.Result!.Assumptions.Where(assumption => core.Remove(assumption.Formula)).Select(assumption => assumption.Text);

    private static string Describe(StopReason reason) => reason switch
    {
        StopReason.Timeout => "timeout",
        StopReason.Memory => "memout",
        StopReason.Cancelled => "canceled",
        _ => "incomplete",
    };

    private HashSet<Formula> CoreOf(ScriptContext context, bool enabled, string option)
    {
        CheckResult result = !enabled ? throw new CommandException(0, $"this needs (set-option {option} true)")
            : context.Result is { Core: not null } unsat ? unsat
            : throw new CommandException(0, "unsat core is not available");
        if (!result.IsCoreShrunk)
        {
            result.Core = interruption.Run(context.Settings, budget => CoreShrinker.Shrink(context.Stack.Prepare(), result.Core!, budget));
            result.IsCoreShrunk = true;
        }

        return [.. result.Core!];
    }

    private CheckResult Decide(ScriptContext context, List<(string Text, Formula Formula)> assumptions, CheckResult? earlier, bool isIncomplete)
    {
        Session session = context.Stack.Prepare();
        Formula[] assumed = context.Stack.Tracked.Count + assumptions.Count == 0
            ? []
            : [.. context.Stack.Tracked.Select(named => named.Formula).Concat(assumptions.Select(assumption => assumption.Formula)).Distinct()];

        // Optima among only some of the assertions would prove nothing.
        List<(string Name, Objective Objective)> goals = Goal.Gather(context.Stack.Goals);
        Objective[] objectives = isIncomplete ? [] : [.. goals.Select(goal => goal.Objective)];
        List<Term[]> front = earlier is { Verdict: not Verdict.Unsat } && earlier.Assumptions.SequenceEqual(assumptions) ? earlier.Front : [];
        (PendingProof? proof, long start) = (ProofCommands.Begin(context, AssumptionNodes(context), assumed), Stopwatch.GetTimestamp());
        (Outcome outcome, IReadOnlyList<ObjectiveBounds> bounds) = interruption.Run(context.Settings, budget =>
            proof is { Extension: null } && objectives.Length == 0 && ProvingCheck.Suits(session) ? new Optimum(ProvingCheck.Run(session, proof.Prover, assumed, budget), [])
            : context.Settings.Priority == "pareto" && objectives.Length > 1 ? Optimiser.NextOfFront(session, objectives, assumed, budget, front)
            : Optimiser.Optimise(session, objectives, assumed, budget, areIndependent: context.Settings.Priority == "box"));
        proof?.Spent = Stopwatch.GetElapsedTime(start);
        if (outcome.Reason == StopReason.Memory && context.Options.ThrowWhenOutOfMemory)
        {
            throw new InsufficientMemoryException();
        }

        if (outcome.Model is not null && goals.Count == 0)
        {
            context.Stack.Edits.Apply(session, outcome.Model, assumed);
        }

        if (outcome.Model is not null && !isIncomplete && context.Options.OnSchedule is { } receive)
        {
            Func<Variable, string> nameOf = new ModelPrinter(context, new TermEvaluator(context.Terms, outcome.Model)).Names();
            receive(Timetable.Of(session, assumed, outcome.Model).ConvertAll(row => row.ConvertAll(booking => (nameOf(booking.Variable), booking))));
        }

        bool misleading = outcome.Verdict == Verdict.Sat && isIncomplete;
        return new CheckResult
        {
            Verdict = misleading ? Verdict.Unknown : outcome.Verdict,
            Reason = misleading || outcome.Verdict == Verdict.Unknown ? Describe(outcome.Reason) : null,
            Values = outcome.Model is null || isIncomplete ? null : new TermEvaluator(context.Terms, outcome.Model),
            Refusal = outcome.Reason != StopReason.Outside ? null
                : context.Elaborator.Origins.Refusal(session.Undecided) ?? $"{context.Reader.Locate(0)}: cannot go on: a bound on an objective is not a difference constraint, and its variables may have infinitely many values",
            Front = front,
            Assumptions = assumptions,
            Objectives = goals.Count == 0 ? [] : [.. goals.Select((goal, index) => (goal.Name, index < bounds.Count ? bounds[index] : ObjectiveBounds.Unknown))],
            Core = outcome.Verdict == Verdict.Unsat ? outcome.Core : null,
            Proof = outcome.Verdict == Verdict.Unsat ? proof : null,
        };
    }
}
