using System.Numerics;
using DlSmt.Search.Edges;
using DlSmt.Search.Sat;
using DlSmt.Theory.Collections;
using DlSmt.Theory.Engines;

namespace DlSmt.Search.Sparse;

/// <summary>
/// Makes a potential feasible for many new arcs at once, by Goldberg and Radzik's method: each pass scans vertices in
/// topological order of the tight and violated arcs, so a long chain is settled in one pass and not one per link.
/// </summary>
internal sealed class BulkRepair<T>(ActiveGraph<T> graph, T[] potential, T pathBound, Effort effort)
    where T : struct, IBinaryInteger<T>
{
    private const int NoArc = -1;

    private readonly int[] via = new int[potential.Length];
    private readonly int[] visits = new int[potential.Length];
    private readonly bool[] isLowered = new bool[potential.Length];
    private Vec<int> lowered = new();
    private Vec<int> order = new();
    private Vec<(int Vertex, int Next)> stack = new();
    private int visit;
    private T least;

    /// <summary>On a negative cycle, returns false with its guards negated and the potential as it was.</summary>
    public bool Run(ref Vec<Literal> conflict)
    {
        T[] before = [.. potential];
        Array.Fill(via, NoArc);
        Array.Fill(isLowered, true);
        Array.Clear(visits);
        visit = 0;
        lowered.Clear();
        for (int vertex = 0; vertex < potential.Length; vertex++)
        {
            lowered.Add(vertex);
            least = vertex == 0 ? potential[0] : T.Min(least, potential[vertex]);
        }

        // Only a cycle of parents can take a value below the floor. Looking for one there also rules out overflow.
        T floor = least - pathBound;
        long scansSinceLook = 0;
        while (lowered.Count > 0)
        {
            SortTopologically();
            Scan();
            scansSinceLook += order.Count;
            if (scansSinceLook >= potential.Length || least < floor)
            {
                scansSinceLook = 0;
                if (BlameParentCycle(ref conflict))
                {
                    before.CopyTo(potential, 0);
                    return false;
                }
            }
        }

        return true;
    }

    private void SortTopologically()
    {
        visit++;
        order.Clear();
        foreach (int root in lowered)
        {
            if (isLowered.At(root) && visits.At(root) != visit)
            {
                isLowered.At(root) = HasViolatedArc(root);
                if (isLowered.At(root))
                {
                    VisitFrom(root);
                }
            }
        }

        lowered.Clear();
    }

    private bool HasViolatedArc(int vertex)
    {
        foreach (ref readonly Link<T> link in graph.Outgoing[vertex])
        {
            if (potential.At(vertex) + link.Weight < potential.At(link.Other))
            {
                return true;
            }
        }

        return false;
    }

    private void VisitFrom(int root)
    {
        visits[root] = visit;
        stack.Add((root, 0));
        while (stack.Count > 0)
        {
            (int vertex, int next) = stack.Last;
            ReadOnlySpan<Link<T>> links = graph.Outgoing[vertex];
            while (next < links.Length
                && (potential.At(vertex) + links[next].Weight > potential.At(links[next].Other) || visits.At(links[next].Other) == visit))
            {
                next++;
            }

            if (next == links.Length)
            {
                order.Add(stack.Pop().Vertex);
                effort.Spend(20 + (8 * links.Length));
            }
            else
            {
                stack.Last.Next = next + 1;
                visits.At(links[next].Other) = visit;
                stack.Add((links[next].Other, 0));
            }
        }
    }

    private void Scan()
    {
        for (int i = order.Count - 1; i >= 0; i--)
        {
            int vertex = order[i];
            isLowered.At(vertex) = false;
            effort.Spend(20);
            foreach (ref readonly Link<T> link in graph.Outgoing[vertex])
            {
                T reached = potential.At(vertex) + link.Weight;
                if (reached < potential.At(link.Other))
                {
                    potential.At(link.Other) = reached;
                    via.At(link.Other) = link.Age;
                    least = T.Min(least, reached);
                    if (!isLowered.At(link.Other))
                    {
                        isLowered.At(link.Other) = true;
                        lowered.Add(link.Other);
                    }
                }
            }
        }
    }

    private bool BlameParentCycle(ref Vec<Literal> conflict)
    {
        int[] walkOf = new int[potential.Length];
        for (int start = 0; start < potential.Length; start++)
        {
            int vertex = start;
            while (walkOf[vertex] == 0 && via[vertex] != NoArc)
            {
                walkOf[vertex] = start + 1;
                vertex = graph[via[vertex]].From;
            }

            if (walkOf[vertex] == start + 1)
            {
                int onCycle = vertex;
                do
                {
                    graph.Blame(via[onCycle], ref conflict);
                    onCycle = graph[via[onCycle]].From;
                }
                while (onCycle != vertex);
                return true;
            }
        }

        return false;
    }
}
