using DlSmt.Cnf.Clauses;
using DlSmt.Cnf.Differences;
using DlSmt.Theory.Cd;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Numbers;

namespace DlSmt.Cnf.Treewidth;

/// <summary>
/// The paper's dynamic programme over a nice decomposition of the incidence graph. A record gives each variable of
/// the bag a point of CD(n,k), and marks each clause S (satisfied), U (not known to be) or (v,d): to be satisfied
/// with the help of the forgotten variable v at point d. Bags are sorted, so variables come before clauses.
/// </summary>
internal sealed class RecordProgramme
{
    // Any other mark is v * points + d.
    private const long Satisfied = -1;
    private const long Unsatisfied = -2;

    private readonly int n;
    private readonly CompactDomain domain;
    private readonly long points;
    private readonly Meter meter;
    private readonly Statistics statistics;

    // Literals in steps of the domain, by the vertex of their clause and their two variables.
    private readonly Dictionary<(int Clause, int Left, int Right), DifferenceSet> literals = [];
    private readonly HashSet<(int Clause, int Variable)> scopes = [];
    private readonly List<RecordTable> tables = [];
    private long bytes;

    public RecordProgramme(ClauseSet clauses, Meter meter, Statistics statistics)
    {
        (n, domain, this.meter, this.statistics) = (clauses.Variables.Length, DomainOf(clauses), meter, statistics);
        meter.Hold(domain.Size.TryGetInt64(out points) ? points : long.MaxValue);
        foreach ((int index, PairLiteral[] clause) in clauses.Clauses.Index())
        {
            meter.Spend(500L * clause.Length);
            foreach ((int left, int right, DifferenceSet set) in clause)
            {
                literals[(n + index, left, right)] = set.Map(interval => interval.Scale(domain.Denominator), integral: false);
                scopes.UnionWith([(n + index, left), (n + index, right)]);
            }
        }
    }

    /// <summary>CD(n,k) for the whole instance, never for a bag.</summary>
    public static CompactDomain DomainOf(ClauseSet clauses) =>
        new(clauses.Variables.Length, clauses.IsIntegral ? clauses.K : clauses.RationalK, clauses.IsIntegral);

    /// <summary>A solution, or null.</summary>
    public Rational[]? Solve(List<NiceNode> nodes)
    {
        foreach (NiceNode node in nodes)
        {
            var table = new RecordTable(node.Bag.Length);
            Fill(table, node);
            table.Seal();
            tables.Add(table);
            bytes += table.Bytes;
            statistics.Add("treewidth-records", table.Count);
            statistics.Add($"treewidth-{NameOf(node)}-nodes");
            if (table.Count == 0)
            {
                return null;
            }
        }

        return Extract(nodes);
    }

    private string NameOf(NiceNode node) => (node.Kind, node.Vertex < n ? "variable" : "clause") switch
    {
        (NiceKind.Leaf, var vertex) => $"{vertex}-leaf",
        (NiceKind.Introduce, var vertex) => $"{vertex}-introduce",
        (NiceKind.Forget, var vertex) => $"{vertex}-forget",
        _ => "join",
    };

    private void Fill(RecordTable table, NiceNode node)
    {
        if (node.Kind == NiceKind.Join)
        {
            Join(table, node);
            return;
        }

        // A leaf introduces its vertex into the one empty record.
        RecordTable? child = node.Kind == NiceKind.Leaf ? null : tables[node.Child];
        bool forgets = node.Kind == NiceKind.Forget;
        int place = forgets ? ~Array.BinarySearch(node.Bag, node.Vertex) : Array.BinarySearch(node.Bag, node.Vertex);
        long[] record = new long[node.Bag.Length];
        for (int origin = 0; origin < (child?.Count ?? 1); origin++)
        {
            ReadOnlySpan<long> old = child is null ? [] : child[origin];
            old[..place].CopyTo(record);
            old[(forgets ? place + 1 : place)..].CopyTo(record.AsSpan(forgets ? place : place + 1));
            switch (forgets, node.Vertex < n)
            {
                case (false, true):
                    IntroduceVariable(table, node, record, place, origin);
                    break;
                case (false, false):
                    IntroduceClause(table, node, record, place, origin);
                    break;
                case (true, true):
                    ForgetVariable(table, node, record, (node.Vertex * points) + old[place], origin, from: place);
                    break;
                case (true, false) when old[place] == Satisfied:
                    Add(table, record, origin);
                    break;
            }
        }
    }

    private void IntroduceVariable(RecordTable table, NiceNode node, long[] old, int place, int origin)
    {
        long[] record = new long[old.Length];
        int variables = VariablesIn(node);
        for (long point = 0; point < points; point++)
        {
            old.CopyTo(record, 0);
            record[place] = point;
            for (int slot = variables; slot < record.Length; slot++)
            {
                int clause = node.Bag[slot];
                if (record[slot] != Satisfied && (HoldsInBag(clause, node, record, place)
                    || (record[slot] != Unsatisfied && Holds(clause, record[slot], (node.Vertex * points) + point))))
                {
                    record[slot] = Satisfied;
                }
            }

            Add(table, record, origin);
        }
    }

    private void IntroduceClause(RecordTable table, NiceNode node, long[] record, int place, int origin)
    {
        record[place] = Unsatisfied;
        for (int slot = VariablesIn(node) - 1; slot > 0 && record[place] == Unsatisfied; slot--)
        {
            record[place] = HoldsInBag(node.Vertex, node, record, slot) ? Satisfied : Unsatisfied;
        }

        Add(table, record, origin);
    }

    /// <summary>Each subset of the variable's unsatisfied clauses may keep its value for later.</summary>
    private void ForgetVariable(RecordTable table, NiceNode node, long[] record, long mark, int origin, int from)
    {
        Add(table, record, origin);
        for (int slot = from; slot < record.Length; slot++)
        {
            if (record[slot] == Unsatisfied && scopes.Contains((node.Bag[slot], node.Vertex)))
            {
                record[slot] = mark;
                ForgetVariable(table, node, record, mark, origin, slot + 1);
                record[slot] = Unsatisfied;
            }
        }
    }

    private void Join(RecordTable table, NiceNode node)
    {
        (RecordTable left, RecordTable right) = (tables[node.Child], tables[node.OtherChild]);
        int variables = VariablesIn(node);
        ILookup<int, int> partners = Enumerable.Range(0, right.Count).ToLookup(record =>
        {
            meter.Spend(100);
            return right.HashOf(record, variables);
        });
        long[] record = new long[node.Bag.Length];
        for (int first = 0; first < left.Count; first++)
        {
            meter.Spend(50);
            foreach (int second in partners[left.HashOf(first, variables)])
            {
                meter.Spend(50);
                left[first].CopyTo(record);
                bool compatible = left[first][..variables].SequenceEqual(right[second][..variables]);
                for (int slot = variables; compatible && slot < record.Length; slot++)
                {
                    compatible = TryJoin(node.Bag[slot], ref record[slot], right[second][slot]);
                }

                if (compatible)
                {
                    Add(table, record, first, second);
                }
            }
        }
    }

    /// <summary>Two values kept for one clause must satisfy it together; that is how a literal forgotten in two branches is met.</summary>
    private bool TryJoin(int clause, ref long mark, long other)
    {
        bool compatible = mark < 0 || other < 0 || Holds(clause, mark, other);
        mark = mark == Unsatisfied ? other : other == Unsatisfied ? mark : Satisfied;
        return compatible;
    }

    /// <summary>Follows one record of the root down to the leaves.</summary>
    private Rational[] Extract(List<NiceNode> nodes)
    {
        var solution = new Rational[n];
        var pending = new Stack<(int Node, int Record)>([(nodes.Count - 1, 0)]);
        while (pending.TryPop(out (int Node, int Record) at))
        {
            if (at.Node >= 0)
            {
                NiceNode node = nodes[at.Node];
                if (node.Kind is NiceKind.Leaf or NiceKind.Introduce && node.Vertex < n)
                {
                    solution[node.Vertex] = domain.PointAt(tables[at.Node][at.Record][Array.BinarySearch(node.Bag, node.Vertex)]);
                }

                (int child, int otherChild) = tables[at.Node].OriginOf(at.Record);
                pending.Push((node.Child, child));
                pending.Push((node.OtherChild, otherChild));
            }
        }

        return solution;
    }

    private int VariablesIn(NiceNode node) => Array.BinarySearch(node.Bag, n) is var place and >= 0 ? place : ~Array.BinarySearch(node.Bag, n);

    /// <summary>Whether the clause has a true literal on the variable at the given place and another of the bag.</summary>
    private bool HoldsInBag(int clause, NiceNode node, long[] record, int place)
    {
        for (int slot = 0; slot < record.Length && node.Bag[slot] < n; slot++)
        {
            if (slot != place && Holds(clause, node.Bag[place], node.Bag[slot], record[place] - record[slot]))
            {
                return true;
            }
        }

        return false;
    }

    private bool Holds(int clause, long mark, long other) => Holds(clause, (int)(mark / points), (int)(other / points), (mark % points) - (other % points));

    private bool Holds(int clause, int left, int right, long difference) =>
        literals.TryGetValue((clause, Math.Max(left, right), Math.Min(left, right)), out DifferenceSet? set) && set.Contains(left > right ? difference : -difference);

    private void Add(RecordTable table, long[] record, int child, int otherChild = -1)
    {
        meter.Spend(50L * (record.Length + 1));
        table.Add(record, child, otherChild);
        meter.Hold(table.Bytes, bytes);
    }
}
