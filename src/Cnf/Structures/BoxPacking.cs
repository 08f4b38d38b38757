using DlSmt.Cnf.Differences;
using DlSmt.Cnf.Simplification;
using DlSmt.Cnf.Values;
using DlSmt.Theory.Collections;

namespace DlSmt.Cnf.Structures;

/// <summary>A rectangle: the variables of its corner, and its extent along each.</summary>
internal readonly record struct Box(int X, int Y, long Width, long Height);

/// <summary>
/// Overload checking in two dimensions. "Different machines, or apart in time" is a clause of two gaps, and says that two
/// boxes do not overlap. Boxes that are pairwise apart cannot cover more area than the rectangle that their ranges leave
/// them, a counting fact that clause learning needs exponentially many steps to find.
/// </summary>
internal sealed class BoxPacking(ValueProblem problem, Meter meter)
{
    private const int MaxCorners = 8192;
    private const int Unknown = -1;

    private readonly int[] partners = [.. Enumerable.Repeat(Unknown, problem.Variables.NumericCount)];
    private readonly int[] places = new int[problem.Variables.NumericCount];
    private readonly long[] sizes = [.. Enumerable.Repeat(Gap.Unbounded, problem.Variables.NumericCount)];

    /// <summary>Boxes that cannot all fit, or null.</summary>
    public List<Box>? FindOverload() => FindPackings().Select(FindOverload).FirstOrDefault(overloaded => overloaded is not null);

    /// <summary>Sets of boxes of which no two overlap.</summary>
    public IEnumerable<Box[]> FindPackings()
    {
        (Gap First, Gap Second)[] clauses =
        [
            .. Enumerable.Range(0, problem.ClauseCount)
                .Where(clause => problem.Clauses[clause] is [{ IsOutside: true, IsUnary: false, Low: <= 0, High: >= 0 }, { IsOutside: true, IsUnary: false, Low: <= 0, High: >= 0 }])
                .Select(clause => (problem.Clauses[clause][0], problem.Clauses[clause][1])),
        ];
        if (clauses.Length == 0)
        {
            yield break;
        }

        FindPartners(clauses);
        int[] corners = [.. Enumerable.Range(0, partners.Length).Where(variable => partners[variable] != Unknown).Take(MaxCorners + 1)];
        if (corners.Length > MaxCorners)
        {
            yield break;
        }

        Array.ForEach([.. corners.Index()], entry => places[entry.Item] = entry.Index);
        BitGraph apart = JoinApart(clauses, corners.Length);
        JoinOrdered(apart);
        bool[] isTried = new bool[problem.Variables.NumericCount];
        foreach (int corner in Enumerable.Range(0, isTried.Length).Where(corner => IsCorner(corner) && !isTried[corner]))
        {
            List<int> clique = apart.GrowClique([places[corner]], meter.Spend).ConvertAll(place => corners[place]);
            clique.ForEach(member => isTried[member] = true);
            yield return [.. clique.Select(x => new Box(x, partners[x], sizes[x], sizes[partners[x]]))];
        }
    }

    /// <summary>Covers the ranges of the boxes, the clauses among them, and every precedence.</summary>
    public Grounds? GroundsOf(List<Box> boxes)
    {
        HashSet<int> corners = [.. boxes.SelectMany(box => new[] { box.X, box.Y })];
        bool IsUsed(int clause) => problem.Clauses[clause] is [{ IsOutside: false }]
            || (problem.Clauses[clause] is [var first, var second] && corners.IsSupersetOf([first.Left, first.Right, second.Left, second.Right]));
        return Grounds.Join(corners.Select(problem.Ranges.GroundsOf).Concat(Enumerable.Range(0, problem.ClauseCount).Where(IsUsed).Select(clause => problem.ClauseGrounds[clause])));
    }

    /// <summary>A variable's partner is the one other variable that all of its clauses have in their other gap.</summary>
    private void FindPartners((Gap First, Gap Second)[] clauses)
    {
        var candidates = new (int, int)?[problem.Variables.NumericCount];
        foreach ((Gap own, Gap other) in clauses.SelectMany(pair => new[] { pair, (pair.Second, pair.First) }))
        {
            meter.Spend(40);
            foreach (int variable in (ReadOnlySpan<int>)[own.Left, own.Right])
            {
                (int a, int b) = candidates[variable] ?? (other.Left, other.Right);
                candidates[variable] = (a == other.Left || a == other.Right ? a : Unknown, b == other.Left || b == other.Right ? b : Unknown);
            }
        }

        for (int variable = 0; variable < partners.Length; variable++)
        {
            partners[variable] = candidates[variable] is var (a, b) && Math.Min(a, b) == Unknown ? Math.Max(a, b) : Unknown;
        }
    }

    private bool IsCorner(int variable) =>
        partners[variable] != Unknown && partners[partners[variable]] == variable && Gap.IsFinite(sizes[variable]) && Gap.IsFinite(sizes[partners[variable]]);

    /// <summary>Joins the corners that a clause keeps apart, in both dimensions, and shrinks the sizes to what all clauses grant.</summary>
    private BitGraph JoinApart((Gap First, Gap Second)[] clauses, int cornerCount)
    {
        var apart = new BitGraph(cornerCount);
        foreach ((Gap first, Gap second) in clauses)
        {
            (int left, int right) = (partners[first.Left], partners[first.Right]);
            if (((left, right) == (second.Left, second.Right) || (right, left) == (second.Left, second.Right))
                && partners[left] == first.Left && partners[right] == first.Right)
            {
                foreach (Gap gap in (ReadOnlySpan<Gap>)[first, second])
                {
                    apart.Join(places[gap.Left], places[gap.Right]);
                    sizes[gap.Right] = Math.Min(sizes[gap.Right], gap.High + 1);
                    sizes[gap.Left] = Math.Min(sizes[gap.Left], 1 - gap.Low);
                }
            }
        }

        return apart;
    }

    /// <summary>Boxes that a chain of precedences keeps apart, such as those of one job, need no clause.</summary>
    private void JoinOrdered(BitGraph apart)
    {
        ILookup<int, Gap> successors = problem.Units.Where(gap => !gap.IsOutside)
            .SelectMany(gap => new[] { gap, gap.Reversed }).Where(gap => gap.Low >= 0).ToLookup(gap => gap.Right);
        foreach (int corner in Enumerable.Range(0, partners.Length).Where(IsCorner))
        {
            HashSet<int> later = [];
            var pending = new Stack<int>(successors[corner].Where(gap => gap.Low >= sizes[corner]).Select(gap => gap.Left).Where(later.Add));
            while (pending.TryPop(out int variable))
            {
                meter.Spend(50);
                if (variable != corner && IsCorner(variable))
                {
                    apart.Join(places[corner], places[variable]);
                    apart.Join(places[partners[corner]], places[partners[variable]]);
                }

                foreach (Gap gap in successors[variable].Where(gap => later.Add(gap.Left)))
                {
                    pending.Push(gap.Left);
                }
            }
        }
    }

    /// <summary>Tries every window along X; each set of boxes is also reached with its dimensions swapped.</summary>
    private List<Box>? FindOverload(Box[] boxes)
    {
        Box[] byEnd = [.. boxes.Where(box => problem.Ranges.IsBounded(box.X) && problem.Ranges.IsBounded(box.Y)).OrderBy(box => problem.Highest[box.X] + box.Width)];
        foreach (long left in byEnd.Select(box => problem.Lowest[box.X]).Distinct())
        {
            (Int128 area, long bottom, long top) = (0, long.MaxValue, long.MinValue);
            List<Box> inside = [];
            meter.Spend(20 * byEnd.Length);
            foreach (Box box in byEnd.Where(box => problem.Lowest[box.X] >= left))
            {
                inside.Add(box);
                area += (Int128)box.Width * box.Height;
                (bottom, top) = (Math.Min(bottom, problem.Lowest[box.Y]), Math.Max(top, problem.Highest[box.Y] + box.Height));
                if (area > (Int128)(problem.Highest[box.X] + box.Width - left) * (top - bottom))
                {
                    return inside;
                }
            }
        }

        return null;
    }
}
