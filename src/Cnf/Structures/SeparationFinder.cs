using System.Runtime.InteropServices;
using DlSmt.Cnf.Differences;
using DlSmt.Cnf.Simplification;
using DlSmt.Cnf.Values;

namespace DlSmt.Cnf.Structures;

/// <summary>
/// Finds the clauses that keep two variables apart. Either order may be stated directly, through the variable of a task's
/// end, or by a flag that implies it. What else the clause allows is a condition on single variables, or "on different machines".
/// </summary>
internal sealed class SeparationFinder(ValueProblem problem, Implications implications, Meter meter)
{
    private const int MostEscapes = 4;

    // "On different machines" becomes one separation for each machine, which pays only while machines are few.
    private const int MostCommonValues = 8;

    private readonly Domains domains = new(problem);
    private readonly List<Separation> found = [];
    private readonly List<Gap> escapes = [];
    private readonly List<Gap> binaries = [];
    private readonly List<Consequence> given = [];
    private readonly List<Consequence>[] orders = [[], [], []];

    public List<Separation> Find()
    {
        for (int clause = 0; clause < problem.ClauseCount; clause++)
        {
            ReadOnlySpan<Gap> gaps = problem.Clauses[clause];
            if (gaps.Length > MostEscapes + 2 || gaps is [{ IsOutside: false }])
            {
                continue;
            }

            meter.Spend(30L * gaps.Length);
            escapes.Clear();
            binaries.Clear();
            foreach (Gap gap in gaps)
            {
                (gap.IsUnary ? escapes : binaries).Add(gap);
            }

            if (!escapes.Exists(escape => problem.IsReal(escape.Left)) && !TrySplitByMachine(problem.ClauseGrounds[clause]))
            {
                Examine(problem.ClauseGrounds[clause]);
            }
        }

        return found;
    }

    /// <summary>The least that later - earlier is while none of the escapes holds; minus unbounded if nothing says.</summary>
    public (long Lag, Grounds? Grounds) LagBetween(int earlier, int later, ReadOnlySpan<Gap> denied)
    {
        if (earlier == later)
        {
            return (0, null);
        }

        (long lag, Grounds? grounds) = implications.LagBetween(earlier, later);
        given.Clear();
        foreach (Gap escape in denied)
        {
            implications.FollowNegation(escape, given);
        }

        foreach ((Gap gap, Grounds? why) in given)
        {
            if (gap.Left == Math.Max(earlier, later) && gap.Right == Math.Min(earlier, later) && gap.From(later).Low > lag)
            {
                (lag, grounds) = (gap.From(later).Low, why);
            }
        }

        return (problem.Weaken(later, lag), grounds);
    }

    private bool TrySplitByMachine(Grounds? grounds)
    {
        int place = binaries.Count < 2 ? -1 : binaries.FindIndex(gap => gap is { IsDisequality: true, Low: 0 } && !problem.IsReal(gap.Left)
            && domains[gap.Left]?.Length <= MostCommonValues && domains[gap.Right]?.Length <= MostCommonValues);
        if (place < 0)
        {
            return false;
        }

        Gap differ = binaries[place];
        binaries.RemoveAt(place);
        Gap[] shared = [.. escapes];
        foreach (long value in domains[differ.Left]!.Intersect(domains[differ.Right]!))
        {
            escapes.Clear();
            escapes.AddRange(shared);
            foreach (int variable in (ReadOnlySpan<int>)[differ.Left, differ.Right])
            {
                escapes.Add(new Gap(variable, ValueProblem.Anchor, value, value, IsOutside: true));
            }

            Examine(grounds);
        }

        return true;
    }

    private void Examine(Grounds? grounds)
    {
        if (binaries is [{ IsOutside: true } apart])
        {
            Add(apart.Right, apart.Left, apart.High + 1, 1 - apart.Low, (apart.Right, apart.Left), grounds);
            return;
        }

        if (binaries.Count > 2 || binaries.Exists(gap => gap.IsOutside))
        {
            return;
        }

        int count = 0;
        foreach (Gap gap in binaries)
        {
            orders[count].Clear();
            orders[count++].Add(new Consequence(gap, null));
        }

        for (int place = escapes.Count - 1; place >= 0 && count < 2; place--)
        {
            orders[count].Clear();
            implications.Follow(escapes[place], orders[count]);
            if (orders[count].Count > 0)
            {
                count++;
                escapes.RemoveAt(place);
            }
        }

        for (int i = 0; count == 2 && i < orders[0].Count; i++)
        {
            meter.Spend(20L * orders[1].Count);
            foreach (Consequence other in orders[1])
            {
                Oppose(orders[0][i], other, grounds);
            }
        }
    }

    /// <summary>Each lower bound says that its right variable ends before its left one starts.</summary>
    private void Oppose(Consequence one, Consequence other, Grounds? grounds)
    {
        foreach (Gap forward in (ReadOnlySpan<Gap>)[one.Gap, one.Gap.Reversed])
        {
            foreach (Gap backward in (ReadOnlySpan<Gap>)[other.Gap, other.Gap.Reversed])
            {
                (int first, int second) = (backward.Left, forward.Left);
                if (first != second && Gap.IsFinite(forward.Low) && Gap.IsFinite(backward.Low)
                    && LagBetween(first, forward.Right, CollectionsMarshal.AsSpan(escapes)) is ( >= 0, _) firstSpan
                    && LagBetween(second, backward.Right, CollectionsMarshal.AsSpan(escapes)) is ( >= 0, _) secondSpan)
                {
                    Grounds? all = Grounds.Join(Grounds.Join(grounds, Grounds.Join(one.Grounds, other.Grounds)), Grounds.Join(firstSpan.Grounds, secondSpan.Grounds));
                    Add(first, second, firstSpan.Lag + forward.Low, secondSpan.Lag + backward.Low, (forward.Right, backward.Right), all);
                }
            }
        }
    }

    private void Add(int first, int second, long firstLag, long secondLag, (int First, int Second) ends, Grounds? grounds)
    {
        (firstLag, secondLag) = (problem.Weaken(first, firstLag), problem.Weaken(first, secondLag));
        if (firstLag + secondLag > 1 && escapes.Count <= MostEscapes)
        {
            found.Add(new Separation(first, second, firstLag, secondLag, ends.First, ends.Second, [.. escapes], grounds));
        }
    }
}
