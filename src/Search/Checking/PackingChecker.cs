using System.Numerics;
using DlSmt.Cnf.Structures;
using DlSmt.Cnf.Values;
using DlSmt.Theory.Engines;

namespace DlSmt.Search.Checking;

/// <summary>Confirms that a set of boxes is overloaded, straight from the clauses and without the recogniser's bookkeeping.</summary>
internal static class PackingChecker
{
    public static void Check(ValueProblem problem, List<Box> boxes)
    {
        HashSet<(Gap, Gap)> clauses = [];
        for (int clause = 0; clause < problem.ClauseCount; clause++)
        {
            if (problem.Clauses[clause] is [{ IsOutside: true } first, { IsOutside: true } second])
            {
                clauses.UnionWith([(first, second), (first.Reversed, second), (first, second.Reversed), (first.Reversed, second.Reversed)]);
            }
        }

        ILookup<(int, int, int, int), (Gap X, Gap Y)> byCorners = clauses.SelectMany(pair => new[] { pair, (pair.Item2, pair.Item1) })
            .ToLookup(pair => (pair.Item1.Left, pair.Item1.Right, pair.Item2.Left, pair.Item2.Right));
        Dictionary<int, long[]> lags = boxes.SelectMany(box => new[] { box.X, box.Y }).Distinct().ToDictionary(corner => corner, corner => LagsAfter(problem, corner));
        bool areApart = boxes.Index().All(entry => boxes.Take(entry.Index).All(other => AreApart(entry.Item, other)));
        BigInteger area = boxes.Aggregate(BigInteger.Zero, (sum, box) => sum + ((BigInteger)box.Width * box.Height));
        BigInteger width = boxes.Max(box => problem.Highest[box.X] + box.Width) - boxes.Min(box => problem.Lowest[box.X]);
        BigInteger height = boxes.Max(box => problem.Highest[box.Y] + box.Height) - boxes.Min(box => problem.Lowest[box.Y]);
        if (!areApart || area <= width * height || boxes.Exists(box => box.Width <= 0 || box.Height <= 0))
        {
            throw new InternalFaultException("a set of boxes is not overloaded");
        }

        bool AreApart(Box a, Box b) =>
            lags[a.X][b.X] >= a.Width || lags[b.X][a.X] >= b.Width || lags[a.Y][b.Y] >= a.Height || lags[b.Y][a.Y] >= b.Height
            || byCorners[(a.X, b.X, a.Y, b.Y)].Any(pair => pair.X.Low <= 1 - a.Width && pair.X.High >= b.Width - 1 && pair.Y.Low <= 1 - a.Height && pair.Y.High >= b.Height - 1);
    }

    /// <summary>For each variable, an amount by which the unit clauses force it to exceed the source.</summary>
    private static long[] LagsAfter(ValueProblem problem, int source)
    {
        Gap[] precedences = [.. problem.Units.Where(gap => !gap.IsOutside).SelectMany(gap => new[] { gap, gap.Reversed }).Where(gap => gap.Low >= 0)];
        long[] lags = [.. Enumerable.Range(0, problem.VariableCount).Select(variable => variable == source ? 0L : -1)];
        for (int round = 0; round < lags.Length; round++)
        {
            foreach (Gap gap in precedences.Where(gap => lags[gap.Right] >= 0))
            {
                lags[gap.Left] = Math.Max(lags[gap.Left], Math.Min(lags[gap.Right] + gap.Low, Gap.Unbounded));
            }
        }

        return lags;
    }
}
