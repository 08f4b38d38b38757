using DlSmt.Frontend.Syntax;
using DlSmt.Frontend.Terms;
using DlSmt.Solver.Terms;
using DlSmt.Theory.Formulas;

namespace DlSmt.Frontend.Commands;

/// <summary>The size of everything that a command can build, at some moment.</summary>
internal readonly record struct ContextMark(TermMark Terms, SignatureMark Signature, int Calls, int Arrays, int Symbols);

/// <summary>All that a script has built and set since it started, or since its last reset.</summary>
internal sealed class ScriptContext
{
    private WrittenTerms? written;

    public ScriptContext(CommandReader reader, Replies replies, ScriptOptions options)
    {
        Reader = reader;
        Replies = replies;
        Options = options;
        Settings = new Settings(options, replies);
        foreach ((string name, string value) in options.Parameters)
        {
            Settings.Set(name, value);
        }

        Terms = new TermBuilder(new FormulaStore(), defers: true);
        Signature = new Signature(reader, Terms.Store);
        Elaborator = new Elaborator(reader, Signature, Terms);
        Stack = new ScriptLevels(this);
    }

    public CommandReader Reader { get; }

    public Replies Replies { get; }

    public ScriptOptions Options { get; }

    public Settings Settings { get; }

    public TermBuilder Terms { get; }

    public Signature Signature { get; }

    public Elaborator Elaborator { get; }

    public ScriptLevels Stack { get; }

    /// <summary>Null while proofs are off.</summary>
    public WrittenTerms? Written => written = Settings.ProduceProofs ? written ?? new WrittenTerms(Reader, Signature, Elaborator) : null;

    public string? Logic { get; set; }

    /// <summary>What the script says that its next check will answer. Only ever compared with the verdict, afterwards.</summary>
    public string? Status { get; set; }

    /// <summary>The result of the last check, until the assertions change.</summary>
    public CheckResult? Result { get; set; }

    public ContextMark Mark() => new(Terms.Mark(), Signature.Mark(), Elaborator.Calls.Count, Elaborator.Tables.Count, Reader.Symbols.Count);

    /// <summary>Forgets the names, terms and symbols made since the mark.</summary>
    public void Rollback(in ContextMark mark)
    {
        Signature.Rollback(mark.Signature);
        Reader.Symbols.Truncate(mark.Symbols);
        RollbackTerms(mark);
    }

    public void RollbackTerms(in ContextMark mark)
    {
        Terms.Rollback(mark.Terms);
        Elaborator.Calls.Truncate(mark.Calls);
        Elaborator.Tables.Truncate(mark.Arrays);
        Elaborator.Origins.Trim();
        Result?.Values?.Forget();
    }

    /// <summary>Answers unsupported, and says on the diagnostic channel what was.</summary>
    public void ReplyUnsupported(int node)
    {
        Replies.Reply("unsupported");

        // A client that merges the channels reads one line for each command.
        if (Settings.Warns && Replies.DiagnosticChannel != Replies.RegularChannel)
        {
            Replies.Comment($"{Reader.Locate(Reader.Tree[node].Offset)}: {Reader.Excerpt(Reader.Tree[node].Offset)} is not supported");
        }
    }
}
