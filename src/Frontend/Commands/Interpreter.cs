using DlSmt.Frontend.Syntax;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;

namespace DlSmt.Frontend.Commands;

/// <summary>Carries out the reader's current command. One that fails changes nothing.</summary>
internal sealed class Interpreter
{
    private readonly CommandReader reader;
    private readonly Replies replies;
    private readonly ScriptOptions options;
    private readonly Interruption interruption;
    private readonly CheckCommands checks;

    public Interpreter(CommandReader reader, Replies replies, ScriptOptions options, Interruption interruption)
    {
        (this.reader, this.replies, this.options, this.interruption) = (reader, replies, options, interruption);
        checks = new CheckCommands(interruption);
        Context = NewContext();
    }

    public ScriptContext Context { get; private set; }

    public bool HasExited { get; private set; }

    /// <summary>The arguments of the current command.</summary>
    public Items Arguments
    {
        get
        {
            var items = new Items(reader.Tree, 0);
            items.Take("a command");
            return items;
        }
    }

    /// <summary>Gives the error to report, if any.</summary>
    public CommandException? Execute()
    {
        if (reader.Fault is { } fault)
        {
            HasExited = fault.IsFatal;
            RefuseUnread(fault);
            return fault;
        }

        ScriptContext context = Context;
        ContextMark mark = context.Mark();
        int names = context.Signature.Count;
        try
        {
            CommandException? error = Dispatch(context, reader.Head!.Value, Arguments);
            if (context.Signature.Count > names)
            {
                context.Stack.KeepNames();
            }

            return error;
        }
        catch (CommandException error)
        {
            context.Rollback(mark);
            return error;
        }
        catch (Exception failure) when (failure is OutsideClassException or InternalFaultException)
        {
            // An engine has seen the command's formulas, so they stay.
            return new CommandException(0, failure is InternalFaultException ? $"internal error: {failure.Message}" : failure.Message);
        }
    }

    // What a limit kept us from reading may well be sound, so it counts as undecidable and not as ill formed.
    private void RefuseUnread(CommandException fault)
    {
        if (fault.IsLimit && reader.Head is Word.Assert or Word.DefineFun or Word.DefineConst)
        {
            Context.Stack.AssertUndecidable();
        }
    }

    private CommandException? Dispatch(ScriptContext context, Word command, Items items)
    {
        switch (command)
        {
            case Word.Assert: return StackCommands.Assert(context, items);
            case Word.CheckSat or Word.CheckSatAssuming:
                List<(string, Formula)> assumptions = CheckCommands.ReadAssumptions(context, items, inParentheses: command == Word.CheckSatAssuming);
                return checks.Check(context, assumptions);
            case Word.DeclareConst: DeclarationCommands.DeclareConst(context, items); break;
            case Word.DeclareFun: DeclarationCommands.DeclareFun(context, items); break;
            case Word.DefineConst or Word.DefineFun: DeclarationCommands.Define(context, items, hasParameterList: command == Word.DefineFun); break;
            case Word.DeclareSort: DeclarationCommands.DeclareSort(context, items); break;
            case Word.DefineSort: DeclarationCommands.DefineSort(context, items); break;
            case Word.DeclareDatatype or Word.DeclareDatatypes or Word.DefineFunRec or Word.DefineFunsRec:
                DeclarationCommands.DeclareUnsupported(context, command);
                break;
            case Word.Push: StackCommands.Push(context, items); break;
            case Word.Pop: StackCommands.Pop(context, items); break;
            case Word.Minimize or Word.Maximize: ObjectiveCommands.Optimise(context, items, maximises: command == Word.Maximize); break;
            case Word.AssertSoft: ObjectiveCommands.AssertSoft(context, items); break;
            case Word.GetValue: ModelCommands.GetValue(context, items); break;
            case Word.Eval: ModelCommands.Eval(context, items); break;
            case Word.SetLogic: InfoCommands.SetLogic(context, items); break;
            case Word.SetInfo: InfoCommands.SetInfo(context, items); break;
            case Word.SetOption: InfoCommands.SetOption(context, items); break;
            case Word.GetInfo: InfoCommands.GetInfo(context, items); break;
            case Word.GetOption: InfoCommands.GetOption(context, items); break;
            case Word.Echo: InfoCommands.Echo(context, items); break;
            default: DispatchWithoutArguments(context, command, items); break;
        }

        return null;
    }

    private void DispatchWithoutArguments(ScriptContext context, Word command, Items items)
    {
        Action<ScriptContext>? action = command switch
        {
            Word.GetModel => ModelCommands.GetModel,
            Word.GetAssignment => ModelCommands.GetAssignment,
            Word.GetAssertions => InfoCommands.GetAssertions,
            Word.GetObjectives => ObjectiveCommands.GetObjectives,
            Word.GetUnsatCore => checks.GetUnsatCore,
            Word.GetUnsatAssumptions => checks.GetUnsatAssumptions,
            Word.ResetAssertions => _ => context.Stack.Reset(),
            Word.Reset => _ => Reset(),
            Word.Exit => _ => HasExited = true,
            _ => null,
        };
        if (action is null)
        {
            context.ReplyUnsupported(1);
            return;
        }

        items.End();
        action(context);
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
