namespace DlSmt.Search;

/// <summary>Finds large sets of variables that must all differ.</summary>
internal static class DistinctSets
{
    private const int MaxVariables = 8192;
    private const long MaxSteps = 30_000_000;

    /// <summary>Largest first.</summary>
    public static List<List<int>> Find(ValueProblem problem, Effort effort)
    {
        if (problem.VariableCount > MaxVariables)
        {
            return [];
        }

        var graph = new BitGraph(problem.VariableCount);
        int[] degrees = new int[problem.VariableCount];
        foreach (Gap gap in problem.Units.Where(gap => gap.IsOutside && !gap.Admits(0)))
        {
            graph.Join(gap.Left, gap.Right);
            degrees[gap.Left]++;
            degrees[gap.Right]++;
        }

        long limit = effort.After(MaxSteps);
        return
        [
            .. Enumerable.Range(0, degrees.Length)
                .Where(variable => degrees[variable] > 0)
                .OrderByDescending(variable => degrees[variable])
                .TakeWhile(_ => effort.Steps < limit)
                .Select(variable => graph.GrowClique([variable], effort))
                .DistinctBy(clique => string.Join(' ', clique.Order()))
                .OrderByDescending(clique => (clique.Count, clique.Sum(variable => (long)degrees[variable]))),
        ];
    }
}
