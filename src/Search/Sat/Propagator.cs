using DlSmt.Theory.Collections;
using DlSmt.Theory.Engines;

namespace DlSmt.Search.Sat;

/// <summary>Runs unit propagation and the theory to a common fixed point, and takes both back.</summary>
internal sealed class Propagator(Trail trail, ClauseStore clauses, Reasons reasons, Effort effort, IProofObserver? proof)
{
    private const int StepsPerLiteral = 20;
    private const int StepsPerWatch = 2;
    private const int StepsPerClause = 10;

    // Watches whose list was full. Growing a list may move the pool, so they wait until it is no longer pinned.
    private Vec<(Literal Literal, Watch Watch)> delayed = new();
    private Vec<Literal> conflict = new();
    private int head;

    /// <summary>After a failed propagation, a clause whose literals are all false.</summary>
    public ReadOnlySpan<Literal> Conflict => conflict.Span;

    /// <summary>Where <see cref="Conflict"/> came from; only a reason of kind Clause says more than its kind.</summary>
    public Reason ConflictSource { get; private set; }

    public long Propagations { get; private set; }

    public long TheoryConflicts { get; private set; }

    /// <summary>Null unless a proof needs them.</summary>
    public Antecedents? Antecedents { get; } = proof?.NeedsAntecedents == true ? new Antecedents(trail, reasons, proof) : null;

    public bool Propagate()
    {
        int start = trail.Count;
        bool isConsistent;
        do
        {
            isConsistent = PropagateUnits() && PropagateTheory();
        }
        while (isConsistent && head < trail.Count);

        Antecedents?.DeriveRoot(start);
        return isConsistent;
    }

    public ReadOnlySpan<Literal> Backtrack(int level)
    {
        ReadOnlySpan<Literal> undone = trail.Backtrack(level);
        head = Math.Min(head, trail.Count);
        reasons.Theory.Backtrack(trail.Count);
        return undone;
    }

    /// <summary>Starts again from the first literal, after the root of the trail was rewritten.</summary>
    public void Rewind() => head = 0;

    private bool PropagateTheory()
    {
        conflict.Clear();
        int before = trail.Count;
        bool isConsistent = reasons.Theory.Propagate(ref conflict);
        if (proof is not null && trail.Level == 0)
        {
            // Conflict analysis never asks why a root literal holds, so the proof would miss these lemmas.
            for (int position = before; position < trail.Count; position++)
            {
                reasons.Of(trail[position]);
            }
        }

        if (!isConsistent)
        {
            TheoryConflicts++;
            ConflictSource = Reason.OfTheory(0);
            proof?.Lemma(conflict.Span);
        }

        return isConsistent;
    }

    private bool PropagateUnits()
    {
        while (head < trail.Count)
        {
            bool isConsistent = VisitWatches();
            foreach ((Literal literal, Watch watch) in delayed)
            {
                clauses.Watches.Add(literal.Code, watch);
            }

            delayed.Clear();
            if (!isConsistent)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Propagates literals until there is none left, a conflict, or a delayed watch. The hottest loop of the solver.</summary>
    private unsafe bool VisitWatches()
    {
        Trail assignment = trail;
        long steps = 0;
        int first = head;
        bool isConsistent = true;
        fixed (sbyte* values = assignment.Values)
        fixed (int* arena = clauses.Arena.Words)
        fixed (Watch* pool = clauses.Watches.Pool)
        fixed (ListExtent* lists = clauses.Watches.Lists)
        {
            do
            {
                Literal falsified = !assignment[head++];
                Watch* read = pool + lists[falsified.Code].Start;
                Watch* end = read + lists[falsified.Code].Count;
                Watch* write = read;
                steps += StepsPerLiteral + (StepsPerWatch * (end - read));
                while (read != end)
                {
                    Watch watch = *write++ = *read++;
                    sbyte blockerValue = values[(uint)watch.Blocker.Code];
                    if (blockerValue > 0)
                    {
                        continue;
                    }

                    if (watch.Clause == Watch.Binary)
                    {
                        if (blockerValue < 0)
                        {
                            isConsistent = Fail([falsified, watch.Blocker], Reason.OfBinary(falsified));
                            break;
                        }

                        assignment.Assign(watch.Blocker, Reason.OfBinary(falsified));
                        Cache.Prefetch(ref pool[lists[(uint)watch.Blocker.Code ^ 1].Start]);
                        continue;
                    }

                    steps += StepsPerClause;
                    var header = (ClauseHeader*)(arena + (uint)watch.Clause);
                    uint* literals = (uint*)(header + 1);
                    var other = new Literal((int)(literals[0] ^ literals[1]) ^ falsified.Code);
                    sbyte otherValue = values[(uint)other.Code];
                    write[-1].Blocker = other;
                    if (otherValue > 0)
                    {
                        continue;
                    }

                    uint* start = literals + header->SearchStart;
                    uint* limit = literals + header->Size;
                    uint* candidate = start;
                    while (candidate != limit && values[*candidate] < 0)
                    {
                        candidate++;
                    }

                    if (candidate == limit)
                    {
                        limit = start;
                        candidate = literals + 2;
                        while (candidate != limit && values[*candidate] < 0)
                        {
                            candidate++;
                        }
                    }

                    if (candidate != limit)
                    {
                        uint replacement = *candidate;
                        header->SearchStart = (int)(candidate - literals);
                        if (values[replacement] > 0)
                        {
                            write[-1].Blocker = new Literal((int)replacement);
                            continue;
                        }

                        literals[0] = (uint)other.Code;
                        literals[1] = replacement;
                        *candidate = (uint)falsified.Code;
                        write--;
                        ListExtent* list = lists + replacement;
                        if (list->Count < list->Capacity)
                        {
                            pool[list->Start + list->Count++] = new Watch(other, watch.Clause);
                        }
                        else
                        {
                            delayed.Add((new Literal((int)replacement), new Watch(other, watch.Clause)));
                        }
                    }
                    else if (otherValue < 0)
                    {
                        isConsistent = Fail(new ReadOnlySpan<Literal>(literals, header->Size), Reason.OfClause(new ClauseRef(watch.Clause)));
                        break;
                    }
                    else
                    {
                        // A reason lists the literal it implies first.
                        literals[0] = (uint)other.Code;
                        literals[1] = (uint)falsified.Code;
                        assignment.Assign(other, Reason.OfClause(new ClauseRef(watch.Clause)));
                        Cache.Prefetch(ref pool[lists[(uint)other.Code ^ 1].Start]);
                    }
                }

                while (read != end)
                {
                    *write++ = *read++;
                }

                lists[falsified.Code].Count -= (int)(end - write);
            }
            while (isConsistent && head < assignment.Count && delayed.Count == 0);
        }

        Propagations += head - first;
        effort.Add(steps);
        return isConsistent;
    }

    private bool Fail(ReadOnlySpan<Literal> clause, Reason source)
    {
        conflict.Clear();
        conflict.AddRange(clause);
        ConflictSource = source;
        return false;
    }
}
