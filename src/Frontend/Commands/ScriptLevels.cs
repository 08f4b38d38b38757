using DlSmt.Frontend.Terms;
using DlSmt.Solver.Optimisation;
using DlSmt.Solver.Sessions;
using DlSmt.Theory.Formulas;

namespace DlSmt.Frontend.Commands;

/// <summary>The levels of push and pop, with what is asserted at each. A pop gives back the memory of its level.</summary>
internal sealed class ScriptLevels
{
    private readonly ScriptContext context;
    private readonly List<Level> levels = [];
    private readonly List<(int Symbol, Formula Formula)> tracked = [];
    private readonly List<string> texts = [];
    private readonly List<Written> written = [];
    private readonly List<Goal> goals = [];
    private Session session;
    private int undecidable;

    // Names that outlive a pop or a reset-assertions keep alive everything built before the last of them.
    private ContextMark kept;

    public ScriptLevels(ScriptContext context)
    {
        this.context = context;
        session = NewSession();
    }

    public long Depth { get; private set; }

    public bool IsEmpty => Depth == 0 && session.Assertions.Count + tracked.Count + goals.Count + undecidable == 0;

    /// <summary>Whether an assertion in force was left out, so that a model proves nothing.</summary>
    public bool IsIncomplete => undecidable > 0;

    /// <summary>The named assertions that are assumed at each check rather than asserted, so that they can appear in a core.</summary>
    public IReadOnlyList<(int Symbol, Formula Formula)> Tracked => tracked;

    /// <summary>The assertions as written, if the script asked to keep them.</summary>
    public IReadOnlyList<string> Texts => texts;

    /// <summary>The assertions as terms of a proof, if proofs are on.</summary>
    public IReadOnlyList<Written> Written => written;

    public IReadOnlyList<Goal> Goals => goals;

    public ModelEdits Edits { get; } = new();

    public void Assert(Formula formula)
    {
        context.Result = null;
        session.Assert(formula);
    }

    public void Track(int symbol, Formula formula)
    {
        context.Result = null;
        tracked.Add((symbol, formula));
    }

    public void AssertUndecidable()
    {
        context.Result = null;
        undecidable++;
    }

    public void Add(Goal goal)
    {
        context.Result = null;
        goals.Add(goal);
    }

    public void Remember(string text) => texts.Add(text);

    public void Remember(Written assertion) => written.Add(assertion);

    /// <summary>To be called after a command that added names.</summary>
    public void KeepNames() => kept = context.Mark();

    /// <summary>The session, with the current options.</summary>
    public Session Prepare()
    {
        if (!ReferenceEquals(session.Options, context.Settings.EngineOptions))
        {
            session.Options = context.Settings.EngineOptions;
        }

        return session;
    }

    // However many levels one command pushes, they take one entry, since all but the last stay empty.
    public void Push(long count)
    {
        if (count > 0)
        {
            context.Result = null;
            Prepare().Push();
            levels.Add(new Level(count, context.Mark(), kept, tracked.Count, texts.Count, written.Count, goals.Count, Edits.Count, undecidable));
            Depth += count;
        }
    }

    public void Pop(long count)
    {
        while (count > 0)
        {
            Level level = levels[^1];
            levels.RemoveAt(levels.Count - 1);
            Depth -= level.Count;
            count -= level.Count;
            session.Pop();
            TruncateTo(level);
            if (context.Settings.GlobalDeclarations && kept != level.Kept)
            {
                context.RollbackTerms(kept);
            }
            else
            {
                context.Rollback(level.Mark);
                kept = level.Kept;
            }
        }

        Push(-count);
    }

    public void Reset()
    {
        levels.Clear();
        Depth = 0;
        session = NewSession();
        TruncateTo(default);
        if (kept != default)
        {
            context.RollbackTerms(kept);
        }

        if (!context.Settings.GlobalDeclarations)
        {
            context.Signature.Release();
        }
    }

    private Session NewSession() => new(context.Terms, context.Options.Engine, context.Settings.EngineOptions);

    private void TruncateTo(in Level level)
    {
        context.Result = null;
        tracked.RemoveRange(level.Tracked, tracked.Count - level.Tracked);
        texts.RemoveRange(level.Texts, texts.Count - level.Texts);
        written.RemoveRange(level.Written, written.Count - level.Written);
        goals.RemoveRange(level.Goals, goals.Count - level.Goals);
        Edits.Truncate(level.Edits);
        undecidable = level.Undecidable;
    }

    private readonly record struct Level(long Count, ContextMark Mark, ContextMark Kept, int Tracked, int Texts, int Written, int Goals, int Edits, int Undecidable);
}
