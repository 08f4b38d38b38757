using DlSmt.Cnf.Clauses;
using DlSmt.Cnf.Differences;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Numbers;

namespace DlSmt.Cnf.OrderedPartition;

/// <summary>
/// Decides D(3,0) in O*(3^n) by building a weak order from the bottom. A state is the set of variables placed so
/// far, and a move adds the next block of equal variables. Whether a move is legal does not depend on the order
/// inside the state, so each state is expanded once.
/// </summary>
internal sealed class OrderedPartitionEngine(EngineOptions options) : IEngine
{
    private const int BytesPerState = 64;

    public Outcome Solve(Problem problem, Budget budget)
    {
        var meter = new Meter(budget);
        ClauseSet clauses = ClauseSet.Require(problem, meter, "ordered-partition", "D(3,0)", found => found.Arity <= 3 && found.K.IsZero);
        var visited = new HashSet<string>();
        try
        {
            return clauses.OutcomeOf(clauses.HasEmptyClause ? null : Search(clauses, visited, meter));
        }
        finally
        {
            options.Statistics.Add("ordered-partition-states", visited.Count);
        }
    }

    private static Rational[]? Search(ClauseSet clauses, HashSet<string> visited, Meter meter)
    {
        int n = clauses.Variables.Length;
        HashSet<string>.AlternateLookup<ReadOnlySpan<char>> states = visited.GetAlternateLookup<ReadOnlySpan<char>>();
        var path = new Stack<BlockMoves>([new BlockMoves(clauses, meter)]);
        while (path.TryPeek(out BlockMoves? moves) && !moves.IsFinal)
        {
            if (!moves.MoveNext())
            {
                path.Pop();
            }
            else if (states.Add(moves.Target))
            {
                meter.Hold(((long)visited.Count * (BytesPerState + (n / 8))) + (8L * n * path.Count));
                path.Push(moves.Follow());
            }
        }

        // A variable's value is the number of states on the path that lack it.
        return path.Count == 0 ? null : [.. Enumerable.Range(0, n).Select(variable => (Rational)path.Count(state => !state.IsPlaced(variable)))];
    }
}
