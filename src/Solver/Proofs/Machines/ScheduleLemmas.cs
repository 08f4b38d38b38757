using DlSmt.Search.Edges;
using DlSmt.Search.Sat;
using DlSmt.Solver.Proofs.Calculus;
using DlSmt.Solver.Proofs.Encoding;
using DlSmt.Theory.Engines;

namespace DlSmt.Solver.Proofs.Machines;

/// <summary>A machine that the search reasons about. Its proofs are begun when a lemma first needs them.</summary>
internal sealed record KnownMachine(EncodedTask[] Tasks, Job[] Jobs, Lazy<MachineProofs> Proofs);

/// <summary>The tasks of a machine that a lemma takes to be present, and the edges among its own that order two of them.</summary>
internal sealed record Lineup(KnownMachine Machine, List<int> Tasks, List<(int First, int Second, Edge Edge)> Orders);

/// <summary>Proves the lemmas of the machine propagator. They name only literals, so the reasoning is done again on their edges.</summary>
internal sealed class ScheduleLemmas(IReadOnlyList<KnownMachine> machines, ProofEncoder encoder, Steps steps, Effort effort)
{
    private readonly ILookup<int, (KnownMachine Machine, int Task)> starts =
        machines.SelectMany(machine => machine.Tasks.Select((task, index) => (task.Start, Entry: (machine, index)))).ToLookup(start => start.Start, start => start.Entry);

    // The propagator measures time from one vertex, and seldom changes it.
    private int lastOrigin = -1;

    /// <summary>None if the rules do not refute the lemma's negation.</summary>
    public Step Prove(ReadOnlySpan<Literal> lemma)
    {
        HashSet<Literal> truths = [Literal.True, .. lemma.ToArray().Select(literal => !literal)];
        Edge[] edges = [.. truths.Select(encoder.EdgeOf).OfType<Edge>()];
        int[] vertices = [.. edges.SelectMany(edge => new[] { edge.From, edge.To }).CountBy(vertex => vertex).OrderByDescending(entry => entry.Key == lastOrigin ? int.MaxValue : entry.Value).Select(entry => entry.Key)];
        ILookup<int, Edge> leaving = edges.ToLookup(edge => edge.From);
        Lineup[] lineups =
        [
            .. vertices.SelectMany(vertex => starts[vertex]).Where(start => truths.Contains(start.Machine.Tasks[start.Task].Presence))
                .GroupBy(start => start.Machine, start => start.Task).Where(group => group.Skip(1).Any()).Select(group => LineUp(group.Key, [.. group], leaving)),
        ];
        foreach (int origin in vertices)
        {
            if (new TimeBounds(origin, edges, encoder, steps, effort).Refute(lineups) is var step && step != Step.None)
            {
                lastOrigin = origin;
                return encoder.Lower(step);
            }
        }

        return Step.None;
    }

    private static Lineup LineUp(KnownMachine machine, List<int> tasks, ILookup<int, Edge> leaving)
    {
        var orders = new List<(int, int, Edge)>();
        foreach (int second in tasks)
        {
            foreach (Edge edge in leaving[machine.Tasks[second].Start])
            {
                orders.AddRange(tasks.Where(first => first != second && Orders(edge, machine.Tasks[first], machine.Tasks[second])).Select(first => (first, second, edge)));
            }
        }

        return new Lineup(machine, tasks, orders);
    }

    /// <summary>Whether the edge leaves the second task no room before the first.</summary>
    private static bool Orders(Edge edge, EncodedTask first, EncodedTask second) =>
        (edge.To == first.Start || edge.To == first.End)
        && ((edge.To == first.Start ? 0 : first.Exact.EndLag) - edge.Weight + second.Exact.Start.Offset + second.Exact.Duration - first.Exact.Start.Offset).Sign >= (edge.IsStrict ? 0 : 1);
}
