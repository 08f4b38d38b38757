using System.Numerics;
using DlSmt.Search.Dense;
using DlSmt.Search.Edges;
using DlSmt.Search.Machines;
using DlSmt.Search.Sat;
using DlSmt.Theory.Collections;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Numbers;

namespace DlSmt.Search.Propagation;

/// <summary>Feeds true literals to the distance graph, and once that is quiet lets the machines reason on it.</summary>
internal sealed class DensePropagator<T>(ScaledGraph<long> graph, long pathBound, List<ScaledMachine> machines, Trail trail, Effort effort, EngineOptions options)
    : IDifferencePropagator
    where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
{
    private readonly DistanceGraph<T> distances = new(graph, pathBound, trail, effort, options.ExplainsInFull);
    private readonly bool hasOptionalTasks = machines.Exists(machine => Array.Exists(machine.Presence, presence => presence != Literal.True));

    // Made once the root's distances are known, since they choose its origin.
    private NoOverlap<T>? noOverlap;
    private bool hasNews = true;
    private int head;

    public Rational PotentialOf(int vertex) => long.CreateTruncating(distances.Potential[vertex]);

    public bool Constrains(int variable) => graph.Constrains(variable);

    public Literal Prefer(Literal literal) => graph.Prefer(literal, distances.Potential);

    public void Backtrack(int trailLength)
    {
        head = Math.Min(head, trailLength);
        hasNews = false;
        distances.Backtrack(trailLength);
        noOverlap?.Deductions.Backtrack(trailLength);
    }

    public bool Propagate(ref Vec<Literal> conflict)
    {
        bool isConsistent = TakeInArcs(ref conflict) && (head < trail.Count || PropagateMachines(ref conflict));
        if (!isConsistent)
        {
            noOverlap?.Deductions.Expand(ref conflict, 0);
        }

        return isConsistent;
    }

    public void Explain(Literal implied, int token, ref Vec<Literal> clause)
    {
        int start = clause.Count;
        if ((token & 1) == 0)
        {
            distances.Explain(implied, token >> 1, ref clause);
        }
        else
        {
            clause.Add(SetDeductions<T>.PlaceholderOf(token >> 1));
        }

        noOverlap?.Deductions.Expand(ref clause, start);
    }

    private bool TakeInArcs(ref Vec<Literal> conflict)
    {
        // Unit propagation is cheaper than a matrix update, so it gets each implied literal first.
        (int age, int first) = (distances.Age, head);
        for (int end = trail.Count; head < end && trail.Count == end; head++)
        {
            foreach (ref readonly Arc<long> arc in graph.ArcsOf(trail[head]))
            {
                if (!distances.TryAdd(arc, head, ref conflict))
                {
                    return false;
                }
            }
        }

        hasNews |= distances.Age != age || (hasOptionalTasks && head != first);
        return true;
    }

    private bool PropagateMachines(ref Vec<Literal> conflict)
    {
        if (machines.Count == 0 || !hasNews)
        {
            return true;
        }

        noOverlap ??= new NoOverlap<T>(machines, distances, trail, effort, options);
        bool isConsistent = noOverlap.Propagate(ref conflict);
        hasNews = head < trail.Count;
        return isConsistent;
    }
}
