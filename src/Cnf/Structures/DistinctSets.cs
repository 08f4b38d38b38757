using DlSmt.Cnf.Differences;
using DlSmt.Cnf.Values;
using DlSmt.Theory.Collections;

namespace DlSmt.Cnf.Structures;

/// <summary>Finds large sets of variables that must all differ.</summary>
internal static class DistinctSets
{
    private const int MaxVariables = 8192;
    private const long MaxSteps = 30_000_000;

    /// <summary>Largest first.</summary>
    public static List<List<int>> Find(ValueProblem problem, Func<int, bool> isMember, Meter meter)
    {
        Gap[] differences = [.. problem.Units.Where(gap => gap.IsOutside && !gap.IsUnary && !gap.Admits(0) && isMember(gap.Left) && isMember(gap.Right))];
        int[] places = new int[problem.VariableCount];
        List<int> variables = [];
        int PlaceOf(int variable)
        {
            if (places[variable] == 0)
            {
                variables.Add(variable);
                places[variable] = variables.Count;
            }

            return places[variable] - 1;
        }

        (int Left, int Right)[] edges = Array.ConvertAll(differences, gap => (PlaceOf(gap.Right), PlaceOf(gap.Left)));
        if (variables.Count > MaxVariables)
        {
            return [];
        }

        var graph = new BitGraph(variables.Count);
        int[] degrees = new int[variables.Count];
        foreach ((int left, int right) in edges)
        {
            graph.Join(left, right);
            degrees[left]++;
            degrees[right]++;
        }

        long stepsLeft = MaxSteps;
        return
        [
            .. Enumerable.Range(0, degrees.Length)
                .OrderByDescending(variable => degrees[variable])
                .TakeWhile(_ => stepsLeft > 0)
                .Select(variable => graph.GrowClique([variable], Spend))
                .DistinctBy(clique => string.Join(' ', clique.Order()))
                .OrderByDescending(clique => (clique.Count, clique.Sum(variable => (long)degrees[variable])))
                .Select(clique => clique.ConvertAll(place => variables[place])),
        ];

        void Spend(long steps)
        {
            stepsLeft -= steps;
            meter.Spend(steps);
        }
    }
}
