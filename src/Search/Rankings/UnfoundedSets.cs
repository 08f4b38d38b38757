using DlSmt.Cnf.Structures;
using DlSmt.Search.Edges;
using DlSmt.Search.Sat;
using DlSmt.Theory.Collections;
using DlSmt.Theory.Engines;

namespace DlSmt.Search.Rankings;

/// <summary>
/// Adds to a theory the propagation of answer-set solvers. Each support has a source: an option that is not false and whose
/// strict leads all have sources, without a cycle. Supports that can get none lean only on each other, and their conditions
/// are false. The edges alone would show that only after every option had been tried.
/// Strict leads here are those that fall in the first measure; the others are ignored.
/// </summary>
internal sealed class UnfoundedSets : ITheory
{
    private const int OwnToken = (1 << 30) - 1;
    private const int NoSource = -1;

    private readonly ITheory inner;
    private readonly EncodedRanking ranking;
    private readonly Trail trail;
    private readonly Effort effort;
    private readonly Statistics statistics;

    // By literal, the options that it falsifies.
    private readonly Grouped<int> falsified;
    private readonly int[] sources;

    // By option, its strict leads to supports without a source.
    private readonly int[] missing;
    private readonly bool[] isQueued;
    private readonly long[] stamps;

    // By variable, the place in `reasons` of the set that assigned it.
    private readonly int[] reasonOf;

    // Every support without a source is pending, or parked while its condition is false.
    private Vec<int> pending = new();
    private Vec<(int Support, int TrailLength)> parked = new();
    private Vec<(int TrailLength, int Start, int End)> reasons = new();
    private Vec<Literal> reasonLiterals = new();
    private Vec<int> work = new();
    private Vec<int> set = new();
    private long stamp;
    private int head;

    public UnfoundedSets(ITheory inner, EncodedRanking ranking, Trail trail, Effort effort, Statistics statistics)
    {
        (this.inner, this.ranking, this.trail, this.effort, this.statistics) = (inner, ranking, trail, effort, statistics);
        int count = ranking.Conditions.Length;
        falsified = new Grouped<int>(2 * trail.VariableCount, Array.ConvertAll(ranking.Options, option => (!option.Literal).Code), [.. Enumerable.Range(0, ranking.Options.Length)]);
        (sources, isQueued, stamps, reasonOf) = ([.. Enumerable.Repeat(NoSource, count)], new bool[count], new long[count], new int[trail.VariableCount]);
        missing = new int[ranking.Options.Length];
        foreach (int option in ranking.Users.Items)
        {
            missing[option]++;
        }

        Array.ForEach([.. Enumerable.Range(0, count)], Enqueue);
    }

    public bool Constrains(int variable) => inner.Constrains(variable);

    public Literal Prefer(Literal literal) => inner.Prefer(literal);

    public bool Propagate(ref Vec<Literal> conflict)
    {
        for (; head < trail.Count; head++)
        {
            foreach (int option in falsified[trail[head].Code])
            {
                if (sources[ranking.Options[option].Support] == option)
                {
                    LoseSource(ranking.Options[option].Support);
                }
            }
        }

        // Unit propagation gets what this finds before the edges are looked at.
        return (pending.Count == 0 || Examine(ref conflict)) && (head < trail.Count || inner.Propagate(ref conflict));
    }

    public void Explain(Literal implied, int token, ref Vec<Literal> clause)
    {
        if (token != OwnToken)
        {
            inner.Explain(implied, token, ref clause);
            return;
        }

        (_, int start, int end) = reasons[reasonOf[implied.Variable]];
        clause.AddRange(reasonLiterals.Span[start..end]);
    }

    public void Backtrack(int trailLength)
    {
        inner.Backtrack(trailLength);
        head = Math.Min(head, trailLength);
        while (parked.Count > 0 && parked.Last.TrailLength > trailLength)
        {
            pending.Add(parked.Pop().Support);
        }

        while (reasons.Count > 0 && reasons.Last.TrailLength >= trailLength)
        {
            reasonLiterals.SetCount(reasons.Pop().Start);
        }
    }

    private void Enqueue(int support)
    {
        if (!isQueued[support])
        {
            isQueued[support] = true;
            pending.Add(support);
        }
    }

    private void LoseSource(int first)
    {
        sources[first] = NoSource;
        for (work.Add(first); work.Count > 0;)
        {
            int support = work.Pop();
            Enqueue(support);
            effort.Add(15 + (6 * ranking.Users[support].Length));
            foreach (int option in ranking.Users[support])
            {
                if (missing.At(option)++ == 0 && sources.At(ranking.Options.At(option).Support) == option)
                {
                    sources[ranking.Options[option].Support] = NoSource;
                    work.Add(ranking.Options[option].Support);
                }
            }
        }
    }

    private void TryFindSource(int first)
    {
        (int option, int end) = ranking.OptionsOf(first);
        effort.Add(10 + (3 * (end - option)));
        while (option < end && (missing.At(option) > 0 || trail.IsFalse(ranking.Options.At(option).Literal)))
        {
            option++;
        }

        if (option == end)
        {
            return;
        }

        sources[first] = option;
        for (work.Add(first); work.Count > 0;)
        {
            ReadOnlySpan<int> users = ranking.Users[work.Pop()];
            effort.Add(15 + (6 * users.Length));
            foreach (int user in users)
            {
                if (--missing.At(user) == 0 && ranking.Options.At(user) is var (literal, support) && sources.At(support) == NoSource && !trail.IsFalse(literal))
                {
                    sources[support] = user;
                    work.Add(support);
                }
            }
        }
    }

    /// <summary>Finds what sources it can, and falsifies one set of the supports that are left.</summary>
    private bool Examine(ref Vec<Literal> conflict)
    {
        foreach (int support in pending)
        {
            if (sources[support] == NoSource && !trail.IsFalse(ranking.Conditions[support]))
            {
                TryFindSource(support);
            }
        }

        int kept = 0;
        foreach (int support in pending)
        {
            if (sources[support] != NoSource)
            {
                isQueued[support] = false;
            }
            else if (trail.IsFalse(ranking.Conditions[support]))
            {
                parked.Add((support, trail.Count));
            }
            else
            {
                pending[kept++] = support;
            }
        }

        effort.Add(5L * pending.Count);
        pending.SetCount(kept);
        return kept == 0 || Falsify(pending.Last, ref conflict);
    }

    private bool Falsify(int first, ref Vec<Literal> conflict)
    {
        int start = reasonLiterals.Count;
        GrowSet(first);
        foreach (int support in set)
        {
            for ((int option, int end) = ranking.OptionsOf(support); option < end; option++)
            {
                if (trail.IsFalse(ranking.Options[option].Literal) && !LeadsIntoSet(option))
                {
                    reasonLiterals.Add(ranking.Options[option].Literal);
                }
            }
        }

        reasons.Add((trail.Count, start, reasonLiterals.Count));
        statistics.Add("unfounded-sets");
        foreach (int support in set)
        {
            if (trail.IsTrue(ranking.Conditions[support]))
            {
                conflict.AddRange(reasonLiterals.Span[start..]);
                conflict.Add(!ranking.Conditions[support]);
                return false;
            }

            if (!trail.IsFalse(ranking.Conditions[support]))
            {
                reasonOf[ranking.Conditions[support].Variable] = reasons.Count - 1;
                trail.Assign(!ranking.Conditions[support], Reason.OfTheory(OwnToken));
            }
        }

        return true;
    }

    /// <summary>Takes in supports until each option that is not false leads into the set, or to a false condition, which joins the reason.</summary>
    private void GrowSet(int first)
    {
        set.Clear();
        set.Add(first);
        stamps[first] = ++stamp;
        for (int next = 0; next < set.Count; next++)
        {
            for ((int option, int end) = ranking.OptionsOf(set[next]); option < end; option++)
            {
                effort.Add(25);
                if (trail.IsFalse(ranking.Options[option].Literal) || LeadsIntoSet(option))
                {
                    continue;
                }

                int target = SourcelessTargetOf(option);
                if (trail.IsFalse(ranking.Conditions[target]))
                {
                    reasonLiterals.Add(ranking.Conditions[target]);
                }
                else
                {
                    stamps[target] = stamp;
                    set.Add(target);
                }
            }
        }
    }

    private int SourcelessTargetOf(int option)
    {
        foreach (Lead lead in ranking.Leads[option])
        {
            if (lead.FallsInFirstMeasure && sources[lead.Target] == NoSource)
            {
                return lead.Target;
            }
        }

        throw new InternalFaultException("an option that could be a source is not one");
    }

    private bool LeadsIntoSet(int option)
    {
        foreach (Lead lead in ranking.Leads[option])
        {
            if (lead.FallsInFirstMeasure && stamps[lead.Target] == stamp)
            {
                return true;
            }
        }

        return false;
    }
}
