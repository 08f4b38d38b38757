using DlSmt.Search.Costs;
using DlSmt.Search.Counting;
using DlSmt.Search.Edges;
using DlSmt.Search.Sat;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Numbers;

namespace DlSmt.Search.Checking;

/// <summary>
/// Re-derives what the search claims, sharing no code with it: clauses by plain unit propagation, and theory lemmas by
/// Bellman-Ford on the exact, unscaled edges. Written to be plainly right, not fast.
/// </summary>
internal sealed class LemmaChecker(EdgeTable table, Statistics statistics) : IProofObserver
{
    private readonly List<Literal[]> clauses = [];
    private readonly List<Literal[]> units = [];
    private readonly Dictionary<Literal, List<Literal[]>> occurrences = [];

    /// <summary>Set while the search reasons about machines.</summary>
    public ScheduleChecker? Schedules { get; set; }

    public RankingChecker? Rankings { get; set; }

    public CountTable Counts { get; set; } = new();

    public void Assume(ReadOnlySpan<Literal> clause)
    {
        Literal[] literals = [.. clause.ToArray().Distinct()];
        clauses.Add(literals);
        units.AddRange(literals.Length < 2 ? [literals] : []);
        foreach (Literal literal in literals)
        {
            occurrences.TryAdd(literal, []);
            occurrences[literal].Add(literals);
        }
    }

    public void Derive(ReadOnlySpan<Literal> clause)
    {
        Require(Falsify(clause) is null, "a learned clause does not follow by unit propagation");
        statistics.Add("checked-clauses");
        Assume(clause);
    }

    public void Lemma(ReadOnlySpan<Literal> clause)
    {
        Require(
            Falsify(clause) is not { } truths || new ExactGraph(table, truths).HasNegativeCycle()
                || Counts.Counts.Exists(count => count.Summands.Where(summand => !truths.Contains(!summand.Literal)).Sum(summand => summand.Weight) < count.Threshold)
                || Rankings?.Refutes(truths) == true || Schedules?.Refutes(truths) == true,
            "a theory lemma cannot be re-derived");
        statistics.Add("checked-lemmas");
        Assume(clause);
    }

    /// <summary>
    /// Confirms the premises of a counting argument: entry p of a hole says that pigeon p sits there, every pigeon sits
    /// somewhere, no two share a hole, and there are no spare holes.
    /// </summary>
    public void Pigeonhole(Literal[][] holes)
    {
        Require(holes.Length <= holes[0].Length, "a counting lemma has spare holes");
        for (int pigeon = 0; pigeon < holes[0].Length; pigeon++)
        {
            Derive([.. holes.Select(hole => hole[pigeon])]);
            foreach (Literal[] hole in holes)
            {
                Require(hole.Take(pigeon).All(other => Falsify([!other, !hole[pigeon]]) is null), "a counting lemma lets two pigeons share a hole");
            }
        }
    }

    /// <summary>Confirms that the edges, each taken as often as its flow, add up to a bound on the sum that passes its limit.</summary>
    public void Flow(EncodedCost cost, List<(Edge Edge, long Flow)> carriers)
    {
        Dictionary<int, Rational> balances = cost.Summands.ToDictionary(summand => summand.Vertex, summand => summand.Weight);
        Rational least = Rational.Zero;
        foreach ((Edge edge, long flow) in carriers)
        {
            balances[edge.From] = balances.GetValueOrDefault(edge.From) - flow;
            balances[edge.To] = balances.GetValueOrDefault(edge.To) + flow;
            least -= edge.Weight * flow;
        }

        Require(carriers.TrueForAll(carrier => carrier.Flow > 0) && balances.Values.All(balance => balance.IsZero), "a flow does not add up to its sum");
        Require(cost.IsStrict ? least >= cost.Limit : least > cost.Limit, "a flow does not pass its limit");
        statistics.Add("checked-flows");
        Assume([!cost.Guard, .. carriers.Select(carrier => !carrier.Edge.Guard)]);
    }

    public void DropVariablesFrom(int variableCount)
    {
        Literal[][] kept = [.. clauses.Where(clause => clause.All(literal => literal.Variable < variableCount))];
        Schedules = null;
        clauses.Clear();
        units.Clear();
        occurrences.Clear();
        foreach (Literal[] clause in kept)
        {
            Assume(clause);
        }
    }

    private static void Require(bool holds, string fault)
    {
        if (!holds)
        {
            throw new InternalFaultException(fault);
        }
    }

    /// <summary>The literals that unit propagation makes true once the clause is false, or null if that is contradictory.</summary>
    private HashSet<Literal>? Falsify(ReadOnlySpan<Literal> clause)
    {
        var truths = new HashSet<Literal>();
        var pending = new Stack<Literal>(clause.ToArray().Select(literal => !literal));
        bool isConsistent = units.TrueForAll(Visit);
        while (isConsistent && pending.TryPop(out Literal literal))
        {
            isConsistent = !truths.Contains(!literal) && (!truths.Add(literal) || occurrences.GetValueOrDefault(!literal)?.TrueForAll(Visit) != false);
        }

        return isConsistent ? truths : null;

        bool Visit(Literal[] known)
        {
            int first = 0;
            while (first < known.Length && truths.Contains(!known[first]))
            {
                first++;
            }

            int second = first + 1;
            while (second < known.Length && truths.Contains(!known[second]))
            {
                second++;
            }

            if (second == known.Length)
            {
                pending.Push(known[first]);
            }

            return first < known.Length;
        }
    }
}
