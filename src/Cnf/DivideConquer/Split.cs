using System.Runtime.CompilerServices;
using DlSmt.Cnf.Certificates;
using DlSmt.Cnf.Clauses;
using DlSmt.Cnf.Differences;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Numbers;

namespace DlSmt.Cnf.DivideConquer;

/// <summary>
/// One part of a split: the bounds on its size, where its members lie relative to the fresh variables that start
/// the slabs, and the parts whose members must be allowed any distance above k from its own.
/// </summary>
internal sealed record SplitPart(int Least, int Most, (int Slab, Interval Offset)[] Position, int[] FarBelow);

/// <summary>
/// Enumerates the partitions of an instance's variables that pass the size and far tests of Algorithm 1. Variables n
/// and n + 1 are the fresh ones. Pruning keeps a zone that every solution with the current placements lies in,
/// and abandons a partial partition or certificate once it is empty; no accepted split is lost, since each has such a solution.
/// </summary>
internal sealed class Split
{
    private readonly BinaryInstance instance;
    private readonly Rational k;
    private readonly SplitPart[] parts;
    private readonly Meter meter;
    private readonly bool prunes;
    private readonly Zone zone;
    private readonly List<PairLiteral[]> clauses;
    private readonly List<int>[] members;
    private readonly int[] order;

    // Pairs (x, z) whose constraint forbids some z - x above k.
    private readonly HashSet<(int Lower, int Upper)> near = [];

    public Split(BinaryInstance instance, Rational k, SplitPart[] parts, SimpleConstraint[] betweenSlabs, EngineOptions options, Meter meter)
    {
        (this.instance, this.k, this.parts, this.meter) = (instance, k, parts, meter);
        prunes = options.Uses(Technique.SplitPruning);
        zone = new Zone(instance.Size + 2, meter);
        Array.ForEach(betweenSlabs, constraint => zone.Constrain(constraint.Left, constraint.Right, constraint.Interval));
        clauses = instance.Constraints.ConvertAll(constraint => new[] { constraint });
        members = Array.ConvertAll(parts, _ => new List<int>());
        int[] degrees = new int[instance.Size];
        foreach ((int left, int right, DifferenceSet set) in instance.Constraints)
        {
            degrees[left]++;
            degrees[right]++;
            near.UnionWith(set.Contains(Endpoint.Above(k)) ? [] : [(right, left)]);
            near.UnionWith(set.Contains(Endpoint.Below(-k)) ? [] : [(left, right)]);
        }

        order = [.. Enumerable.Range(0, instance.Size).OrderByDescending(variable => degrees[variable])];
    }

    /// <summary>Calls <paramref name="solve"/> with each partition current in turn, until it gives a solution.</summary>
    public Rational[]? FirstSolution(Func<Rational[]?> solve) => Place(0, solve);

    public IEnumerable<int> Members(int part) => members[part];

    /// <summary>The instance's constraints, and those that hold the members of the given parts in position.</summary>
    public IEnumerable<PairLiteral> ConstraintsOf(int[] chosen) =>
        instance.Constraints.Concat(
            from part in chosen
            from member in members[part]
            from position in parts[part].Position
            select new SimpleConstraint(member, position.Slab, position.Offset).AsLiteral());

    /// <summary>Each satisfiable choice of one cell for every pair among a sparse part and the start of its slab.</summary>
    public IEnumerable<SimpleConstraint[]> Certificates(int part, int slab) =>
        ListCert.ByCells(
            zone,
            [slab, .. members[part]],
            k,
            prunes ? clauses : clauses.FindAll(clause => members[part].Contains(clause[0].Left) && members[part].Contains(clause[0].Right)),
            meter);

    private Rational[]? Place(int placed, Func<Rational[]?> solve)
    {
        meter.Spend(100 + (20 * placed));
        if (!RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            throw new BudgetExhaustedException(StopReason.Memory);
        }

        if (Shortfall() > order.Length - placed || (prunes && !RegionSearch.Propagate(zone, clauses, meter)))
        {
            return null;
        }

        if (placed == order.Length)
        {
            return solve();
        }

        int variable = order[placed];
        int mark = zone.Mark();
        for (int part = 0; part < parts.Length; part++)
        {
            if (Admits(part, variable) && Array.TrueForAll(parts[part].Position, position => zone.Constrain(variable, position.Slab, position.Offset)))
            {
                members[part].Add(variable);
                if (Place(placed + 1, solve) is { } solution)
                {
                    return solution;
                }

                members[part].RemoveAt(members[part].Count - 1);
            }

            zone.Undo(mark);
        }

        return null;
    }

    private int Shortfall() => parts.Select((part, i) => Math.Max(0, part.Least - members[i].Count)).Sum();

    private bool Admits(int part, int variable)
    {
        bool admits = members[part].Count < parts[part].Most;
        for (int other = 0; admits && other < parts.Length; other++)
        {
            (bool below, bool above) = (parts[part].FarBelow.Contains(other), parts[other].FarBelow.Contains(part));
            admits = !(below || above) || !members[other].Exists(member => near.Contains(below ? (variable, member) : (member, variable)));
        }

        return admits;
    }
}
