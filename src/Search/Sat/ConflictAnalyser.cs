using DlSmt.Theory.Collections;
using DlSmt.Theory.Engines;

namespace DlSmt.Search.Sat;

/// <summary>Resolves a conflict back to its first unique implication point, and removes literals that the others imply.</summary>
internal sealed class ConflictAnalyser(Trail trail, ClauseArena arena, Reasons reasons, Effort effort, bool minimises)
{
    private const int MaxMinimisationDepth = 100;

    private Vec<Mark> marks = new();
    private Vec<int> marked = new();
    private Vec<Literal> learned = new();
    private Vec<Literal> pending = new();

    // A level is in the clause under study when its stamp is the current one.
    private Vec<long> levelStamps = new();
    private long stamp;
    private int involvedCount;

    private enum Mark : byte
    {
        None,
        Implied,
        Needed,
    }

    /// <summary>The asserting literal comes first, and one of the highest remaining level second.</summary>
    public ReadOnlySpan<Literal> Learned => learned.Span;

    public int Glue { get; private set; }

    /// <summary>Levels up to this one hold assumptions. They are the same on every descent, so they add nothing to glue.</summary>
    public int AssumptionLevels { get; set; }

    public int BackjumpLevel => learned.Count == 1 ? 0 : trail.LevelOf(learned[1]);

    /// <summary>The variables that were resolved on or reached the clause.</summary>
    public ReadOnlySpan<int> Involved => marked.Span[..involvedCount];

    /// <summary>Those, and the variables that were met among their reasons while minimising the clause.</summary>
    public ReadOnlySpan<int> Nearby => marked.Span;

    public void Resize(int variableCount) => marks.Resize(variableCount);

    /// <summary>The conflict must have a literal of the current level.</summary>
    public void Analyse(ReadOnlySpan<Literal> conflict, Reason source)
    {
        levelStamps.Resize(Math.Max(levelStamps.Count, trail.Level + 1));
        marked.Clear();
        learned.Clear();
        learned.Add(Literal.None);
        Refresh(source);
        int open = Include(conflict);
        for (int position = trail.Count - 1; ; position--)
        {
            Literal literal = trail[position];
            if (marks[literal.Variable] == Mark.None)
            {
                continue;
            }

            if (--open == 0)
            {
                learned[0] = !literal;
                break;
            }

            Refresh(trail.AssignmentOf(literal).Reason);
            open += Include(reasons.Of(literal));
        }

        involvedCount = marked.Count;
        Glue = GlueOf(learned.Span);
        if (minimises)
        {
            Minimise();
        }

        MoveHighestToSecond();
        effort.Add(200 + (40L * marked.Count));
        ClearMarks();
    }

    /// <summary>Leaves in <see cref="Learned"/> the negations of the decisions that make these literals false.</summary>
    public void TraceToDecisions(ReadOnlySpan<Literal> falsified)
    {
        marked.Clear();
        learned.Clear();
        pending.Clear();
        pending.AddRange(falsified);
        while (pending.Count > 0)
        {
            Literal literal = pending.Pop();
            if (marks[literal.Variable] != Mark.None || trail.LevelOf(literal) == 0)
            {
                continue;
            }

            SetMark(literal, Mark.Implied);
            if (trail.AssignmentOf(literal).Reason.Kind == ReasonKind.Decision)
            {
                learned.Add(literal);
            }
            else
            {
                pending.AddRange(reasons.Of(!literal));
            }
        }

        effort.Add(30L * marked.Count);
        ClearMarks();
    }

    /// <summary>Marks the unseen literals, and returns how many of them are of the current level.</summary>
    private int Include(ReadOnlySpan<Literal> literals)
    {
        int current = 0;
        foreach (Literal literal in literals)
        {
            int level = trail.LevelOf(literal);
            if (marks[literal.Variable] == Mark.None && level > 0)
            {
                SetMark(literal, Mark.Implied);
                if (level == trail.Level)
                {
                    current++;
                }
                else
                {
                    learned.Add(literal);
                }
            }
        }

        return current;
    }

    /// <summary>A learned clause that proves useful gets its lives back, and a lower glue if it now spans fewer levels.</summary>
    private void Refresh(Reason reason)
    {
        if (reason.Kind == ReasonKind.Clause && arena[reason.Clause].IsLearned)
        {
            ref ClauseHeader header = ref arena[reason.Clause];
            if (header.Glue > ClauseReducer.CoreGlue)
            {
                header.Glue = (ushort)Math.Min(header.Glue, GlueOf(arena.LiteralsOf(reason.Clause)));
            }

            header.Lives = (byte)(ClauseReducer.LivesFor(header.Glue) + (header.Glue <= ClauseReducer.MiddleGlue ? 1 : 0));
        }
    }

    /// <summary>Also stamps the levels of the literals.</summary>
    private int GlueOf(ReadOnlySpan<Literal> literals)
    {
        long current = ++stamp;
        int count = 0;
        foreach (Literal literal in literals)
        {
            int level = trail.LevelOf(literal);
            count += (levelStamps[level] != current ? 1 : 0) & (level > AssumptionLevels ? 1 : 0);
            levelStamps[level] = current;
        }

        return Math.Max(count - 1, 0);
    }

    private void Minimise()
    {
        int kept = 1;
        for (int i = 1; i < learned.Count; i++)
        {
            if (!AntecedentsAreImplied(learned[i], 0))
            {
                learned[kept++] = learned[i];
            }
        }

        learned.SetCount(kept);
    }

    private bool AntecedentsAreImplied(Literal literal, int depth)
    {
        ref Assignment assignment = ref trail.AssignmentOf(literal);
        if (assignment.Reason.Kind == ReasonKind.Decision || levelStamps[assignment.Level] != stamp || depth > MaxMinimisationDepth)
        {
            return false;
        }

        // A nested call may move the theory's cache, but the span keeps the old copy alive and unchanged.
        foreach (Literal antecedent in reasons.Of(!literal))
        {
            Mark mark = marks[antecedent.Variable];
            if (mark == Mark.None && trail.LevelOf(antecedent) > 0)
            {
                mark = AntecedentsAreImplied(antecedent, depth + 1) ? Mark.Implied : Mark.Needed;
                SetMark(antecedent, mark);
            }

            if (mark == Mark.Needed)
            {
                return false;
            }
        }

        return true;
    }

    private void MoveHighestToSecond()
    {
        for (int i = 2; i < learned.Count; i++)
        {
            if (trail.LevelOf(learned[i]) > trail.LevelOf(learned[1]))
            {
                (learned[1], learned[i]) = (learned[i], learned[1]);
            }
        }
    }

    private void SetMark(Literal literal, Mark mark)
    {
        marks[literal.Variable] = mark;
        marked.Add(literal.Variable);
    }

    private void ClearMarks()
    {
        foreach (int variable in marked)
        {
            marks[variable] = Mark.None;
        }
    }
}
