using DlSmt.Theory.Formulas;
using DlSmt.Theory.Numbers;

namespace DlSmt.Tests.Engines;

/// <summary>Structured problems whose answers are known by construction.</summary>
internal static class Families
{
    // Fisher and Thompson's 6 x 6 job shop, as machine and duration for each task of each job. Its optimum is 55.
    private static readonly int[][] Ft06 =
    [
        [2, 1, 0, 3, 1, 6, 3, 7, 5, 3, 4, 6],
        [1, 8, 2, 5, 4, 10, 5, 10, 0, 10, 3, 4],
        [2, 5, 3, 4, 5, 8, 0, 9, 1, 1, 4, 7],
        [1, 5, 0, 5, 2, 5, 3, 3, 4, 8, 5, 9],
        [2, 9, 1, 3, 4, 5, 5, 4, 0, 3, 3, 1],
        [1, 3, 3, 3, 5, 9, 0, 10, 4, 4, 2, 1],
    ];

    public static Instance JobShop(Sort sort, int deadline)
    {
        var instance = new Instance();
        var earlier = new List<(Variable Start, int Machine, int Duration)>();
        foreach (int[] job in Ft06)
        {
            (Variable Start, int Duration) previous = (Variable.ZeroOf(sort), 0);
            foreach (int[] task in job.Chunk(2))
            {
                Variable start = instance.Store.NewVariable(sort);
                instance.Assert(instance.Precedes(previous.Start, start, previous.Duration));
                earlier.FindAll(other => other.Machine == task[0])
                    .ForEach(other => instance.Assert(instance.Precedes(other.Start, start, other.Duration), instance.Precedes(start, other.Start, task[1])));
                earlier.Add((start, task[0], task[1]));
                previous = (start, task[1]);
            }

            instance.Assert(instance.Precedes(previous.Start, Variable.ZeroOf(sort), previous.Duration - deadline));
        }

        return instance;
    }

    /// <summary>Variables in 1 to <paramref name="values"/>, where the pair i, j avoids the given differences.</summary>
    public static Variable[] AddBoard(this Instance instance, int count, int values, Func<int, int, int[]> forbidden)
    {
        Variable[] rows = instance.Declare(count, Sort.Int);
        for (int i = 0; i < count; i++)
        {
            instance.Assert(instance.Precedes(Variable.IntZero, rows[i], 1));
            instance.Assert(instance.Precedes(rows[i], Variable.IntZero, -values));
            for (int j = 0; j < i; j++)
            {
                Array.ForEach(forbidden(i, j), difference => instance.Assert(!instance.Store.Equal(rows[i], rows[j], difference)));
            }
        }

        return rows;
    }

    public static Variable[] AddQueens(this Instance instance, int n) => instance.AddBoard(n, n, (i, j) => [0, i - j, j - i]);

    /// <summary>Makes last - first the sum of some of the items.</summary>
    public static void AddSubsetSum(this Instance instance, Variable first, Variable last, IReadOnlyList<Rational> items)
    {
        Variable[] sums = [first, .. instance.Declare(items.Count - 1, instance.Store.SortOf(first)), last];
        for (int i = 0; i < items.Count; i++)
        {
            instance.Assert(instance.Store.Equal(sums[i + 1], sums[i], 0), instance.Store.Equal(sums[i + 1], sums[i], items[i]));
        }
    }

    /// <summary>A chain in which each link takes one of two paths of length at least 1, within a total length.</summary>
    public static Instance Diamonds(int count, int length)
    {
        var instance = new Instance();
        Variable[] joints = instance.Declare(count + 1, Sort.Int);
        Formula Path(int link, Variable middle) => instance.Store.And(instance.Precedes(joints[link], middle, 1), instance.Precedes(middle, joints[link + 1], 0));
        for (int link = 0; link < count; link++)
        {
            instance.Assert([.. instance.Declare(2, Sort.Int).Select(middle => Path(link, middle))]);
        }

        instance.Assert(instance.Store.AtMost(joints[^1], joints[0], length));
        return instance;
    }
}
