using DlSmt.Cnf.Differences;

namespace DlSmt.Cnf.Treewidth;

/// <summary>The two graphs of an instance that is given by the scopes of its constraints.</summary>
internal static class Graph
{
    private const int BytesPerEdge = 48;

    /// <summary>Joins each constraint to its variables. Constraint c is vertex <paramref name="variables"/> + c.</summary>
    public static HashSet<int>[] Incidence(int variables, IReadOnlyList<int[]> scopes, Meter meter)
    {
        HashSet<int>[] neighbours = Empty(variables + scopes.Count);
        for (int constraint = 0; constraint < scopes.Count; constraint++)
        {
            meter.Spend(100L * scopes[constraint].Length);
            neighbours[variables + constraint].UnionWith(scopes[constraint]);
            Array.ForEach(scopes[constraint], variable => neighbours[variable].Add(variables + constraint));
        }

        return neighbours;
    }

    /// <summary>Joins the variables that share a constraint.</summary>
    public static HashSet<int>[] Primal(int variables, IReadOnlyList<int[]> scopes, Meter meter)
    {
        HashSet<int>[] neighbours = Empty(variables);
        long edges = 0;
        foreach (int[] scope in scopes)
        {
            edges += Connect(neighbours, scope, meter);
            meter.Hold(edges * BytesPerEdge / 2);
        }

        return neighbours;
    }

    /// <summary>Makes the vertices a clique, and returns twice the number of new edges.</summary>
    public static long Connect(HashSet<int>[] neighbours, int[] clique, Meter meter)
    {
        meter.Spend(20L * clique.Length * clique.Length);
        long added = 0;
        foreach (int vertex in clique)
        {
            foreach (int other in clique)
            {
                added += vertex != other && neighbours[vertex].Add(other) ? 1 : 0;
            }
        }

        return added;
    }

    /// <summary>The largest minimum degree of a subgraph, which no tree decomposition can be narrower than.</summary>
    public static int Degeneracy(HashSet<int>[] neighbours)
    {
        int[] degrees = Array.ConvertAll(neighbours, set => set.Count);
        var queue = new PriorityQueue<int, int>(degrees.Select((degree, vertex) => (vertex, degree)));
        int largest = 0;
        while (queue.TryDequeue(out int vertex, out int degree))
        {
            if (degree == degrees[vertex])
            {
                (largest, degrees[vertex]) = (Math.Max(largest, degree), -1);
                foreach (int other in neighbours[vertex].Where(other => degrees[other] > 0))
                {
                    queue.Enqueue(other, --degrees[other]);
                }
            }
        }

        return largest;
    }

    private static HashSet<int>[] Empty(int size) => [.. Enumerable.Range(0, size).Select(_ => new HashSet<int>())];
}
