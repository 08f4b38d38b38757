using DlSmt.Frontend.Syntax;
using DlSmt.Frontend.Terms;
using DlSmt.Solver.Proofs.Calculus;
using DlSmt.Solver.Proofs.Refutation;
using DlSmt.Solver.Sessions;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;

namespace DlSmt.Frontend.Commands;

/// <summary>The search for a proof that one check has begun.</summary>
/// <param name="Extension">The first that kept an assertion out of it.</param>
internal sealed record PendingProof(Prover Prover, string? Extension)
{
    /// <summary>What the check took. The first request for the proof has only the rest of the time limit.</summary>
    public TimeSpan Spent { get; set; }
}

/// <summary>get-proof, and the file that takes every proof.</summary>
internal sealed class ProofCommands(Interruption interruption)
{
    /// <summary>For the current check, whose assumptions count as assertions. Null if proofs are off.</summary>
    public static PendingProof? Begin(ScriptContext context, Items assumptions, Formula[] assumed)
    {
        if (context.Written is not { } written)
        {
            return null;
        }

        Written[] all = [.. context.Stack.Written, .. assumptions.ToList().Select(written.Read)];
        Session session = context.Stack.Prepare();
        var prover = new Prover(written.Table, [.. all.Where(each => each.Extension is null).Select(each => each.Term)], Read, session.Options);
        return new PendingProof(prover, all.Select(each => each.Extension).FirstOrDefault(extension => extension is not null));

        Reading Read()
        {
            Dictionary<Variable, int> symbols = context.Signature.Constants.ToDictionary(constant => constant.Variable, constant => constant.Symbol);
            return new Reading(session.Store, [.. session.Assertions, .. assumed], variable => symbols.TryGetValue(variable, out int symbol) ? written.SymbolOf(symbol) : null);
        }
    }

    public void GetProof(ScriptContext context)
    {
        ProofWriter.Write(Prove(context), context.Replies.Regular);
        context.Replies.Reply("");
    }

    /// <summary>Adds the verdict of the last check to the file, and its proof if it is unsat. Gives the error if there is none.</summary>
    public CommandException? Record(ScriptContext context, string verdict, TextWriter file)
    {
        try
        {
            file.Write($"{verdict}\n");
            if (context.Result!.Verdict == Verdict.Unsat)
            {
                ProofWriter.Write(Prove(context), file);
                file.Write('\n');
            }

            return null;
        }
        catch (CommandException failure)
        {
            return failure;
        }
        finally
        {
            file.Flush();
        }
    }

    private static string NamesIn(TermTable terms, ProofTerm comparison)
    {
        const int MostNames = 4;
        (var seen, var pending) = (new HashSet<ProofTerm>(), new Queue<ProofTerm>([comparison]));
        var names = new List<string>();
        while (names.Count < MostNames && pending.TryDequeue(out ProofTerm term))
        {
            names.AddRange(terms.OpOf(term) is Op.Symbol or Op.Call ? [terms.TextOf(term)] : []);
            terms[term].ToArray().Where(seen.Add).ToList().ForEach(pending.Enqueue);
        }

        return string.Join(", ", names);
    }

    private Proof Prove(ScriptContext context)
    {
        PendingProof pending = !context.Settings.ProduceProofs ? throw new CommandException(0, "this needs (set-option :produce-proofs true)")
            : context.Result is { Verdict: Verdict.Unsat, Proof: { } begun } ? begun
            : throw new CommandException(0, "proof is not available");
        (TimeSpan spent, pending.Spent) = (pending.Spent, TimeSpan.Zero);
        try
        {
            return interruption.Run(context.Settings, budget => pending.Prover.Prove(budget.Fork(context.Settings.Timeout - spent))) ?? throw new CommandException(0, "no proof: " + (
                pending.Extension is { } extension ? $"proofs cannot express {extension}"
                : pending.Prover.Undecided is { } comparison ? $"proofs cannot express a comparison that is no difference, of {NamesIn(context.Written!.Table, comparison)}"
                : "the assertions alone are satisfiable"));
        }
        catch (Exception stop) when (stop is BudgetExhaustedException or OutOfMemoryException)
        {
            throw new CommandException(0, (stop as BudgetExhaustedException)?.Reason switch
            {
                StopReason.Timeout => "no proof: the time ran out",
                StopReason.Cancelled => "no proof: the search was interrupted",
                _ => "no proof: the memory ran out",
            });
        }
    }
}
