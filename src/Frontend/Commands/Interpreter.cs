using DlSmt.Frontend.Syntax;
using DlSmt.Theory.Engines;

namespace DlSmt.Frontend.Commands;

/// <summary>Carries out the reader's current command. One that fails leaves only its <see cref="Omissions"/>.</summary>
internal sealed class Interpreter
{
    private readonly CommandReader reader;
    private readonly Replies replies;
    private readonly ScriptOptions options;
    private readonly Interruption interruption;
    private readonly CheckCommands checks;
    private readonly ProofCommands proofs;

    public Interpreter(CommandReader reader, Replies replies, ScriptOptions options, Interruption interruption)
    {
        (this.reader, this.replies, this.options, this.interruption) = (reader, replies, options, interruption);
        proofs = new ProofCommands(interruption);
        checks = new CheckCommands(interruption, proofs);
        Context = NewContext();
    }

    public ScriptContext Context { get; private set; }

    public bool HasExited { get; private set; }

    /// <summary>Gives the error to report, if any.</summary>
    public CommandException? Execute()
    {
        ScriptContext context = Context;
        int names = context.Signature.Count;
        CommandException? error = reader.Fault;
        if (error is null)
        {
            error = TryDispatch(context);
        }
        else
        {
            HasExited = error.IsFatal;
            Omissions.Note(context, error.IsLimit);
        }

        if (context.Signature.Count > names)
        {
            context.Stack.KeepNames();
        }

        return error;
    }

    private CommandException? TryDispatch(ScriptContext context)
    {
        ContextMark mark = context.Mark();
        try
        {
            return Dispatch(context, reader.Head, reader.Arguments);
        }
        catch (CommandException error)
        {
            context.Rollback(mark);
            if (!error.IsRepetition)
            {
                Omissions.Note(context, error.IsLimit);
            }

            return error;
        }
        catch (Exception failure) when (failure is OutsideClassException or InternalFaultException)
        {
            // An engine has seen the command's formulas, so they stay.
            return new CommandException(0, failure is InternalFaultException ? $"internal error: {failure.Message}" : failure.Message);
        }
    }

    private CommandException? Dispatch(ScriptContext context, Word? command, Items items)
    {
        switch (command)
        {
            case Word.Assert or Word.AssertNot: return StackCommands.Assert(context, items, negates: command == Word.AssertNot);
            case Word.CheckSat or Word.CheckSatAssuming or Word.CheckSatUsing: return checks.Check(context);
            case Word.DeclareConst: DeclarationCommands.DeclareConst(context, items); break;
            case Word.DeclareFun: DeclarationCommands.DeclareFun(context, items); break;
            case Word.DefineConst or Word.DefineFun: DeclarationCommands.Define(context, items, hasParameterList: command == Word.DefineFun); break;
            case Word.DeclareSort: DeclarationCommands.DeclareSort(context, items); break;
            case Word.DefineSort: DeclarationCommands.DefineSort(context, items); break;
            case Word.DeclareDatatype or Word.DeclareDatatypes when DeclarationCommands.DeclareDatatypes(context, items, isSingle: command == Word.DeclareDatatype): break;
            case Word.Push: StackCommands.Push(context, items); break;
            case Word.Pop: StackCommands.Pop(context, items); break;
            case Word.ResetAssertions: context.Stack.Reset(); break;
            case Word.Reset: Reset(); break;
            case Word.Exit: HasExited = true; break;
            case Word.Minimize or Word.Maximize: ObjectiveCommands.Optimise(context, items, maximises: command == Word.Maximize); break;
            case Word.AssertSoft: ObjectiveCommands.AssertSoft(context, items); break;
            case Word.GetObjectives: ObjectiveCommands.GetObjectives(context); break;
            case Word.GetModel: ModelCommands.GetModel(context); break;
            case Word.GetValue: ModelCommands.GetValue(context, items); break;
            case Word.GetAssignment: ModelCommands.GetAssignment(context); break;
            case Word.Eval: ModelCommands.Eval(context, items); break;
            case Word.ModelAdd: ModelCommands.ModelAdd(context, items); break;
            case Word.ModelDel: context.Stack.Edits.Hide(items.TakeNode().Value); break;
            case Word.GetUnsatCore: checks.GetUnsatCore(context); break;
            case Word.GetUnsatAssumptions: checks.GetUnsatAssumptions(context); break;
            case Word.GetProof: proofs.GetProof(context); break;
            case Word.GetAssertions: InfoCommands.GetAssertions(context); break;
            case Word.SetLogic: InfoCommands.SetLogic(context, items); break;
            case Word.SetInfo: InfoCommands.SetInfo(context, items); break;
            case Word.SetOption: InfoCommands.SetOption(context, items); break;
            case Word.GetInfo: InfoCommands.GetInfo(context, items); break;
            case Word.GetOption: InfoCommands.GetOption(context, items); break;
            case Word.Echo: InfoCommands.Echo(context, items); break;
            default:
                Omissions.Note(context, isWellFormed: true);
                context.ReplyUnsupported(1);
                break;
        }

        return null;
    }

    // As in Z3, :print-success survives, so that a client in lock step gets its reply.
    private void Reset()
    {
        bool printSuccess = Context.Settings.PrintSuccess;
        replies.Dispose();
        reader.Symbols.Truncate(Words.Count);
        Context = NewContext();
        Context.Settings.PrintSuccess = printSuccess;
    }

    private ScriptContext NewContext()
    {
        var context = new ScriptContext(reader, replies, options);
        context.Elaborator.Cancellation = interruption.Cancellation;
        return context;
    }
}
