namespace DlSmt.Cnf.Clauses;

/// <summary>An instance of CSP(D(2,k)) over the rationals, with whole constants and at most one constraint on each pair.</summary>
internal sealed class BinaryInstance
{
    /// <summary>Intersects the constraints that share a pair.</summary>
    public BinaryInstance(int size, IEnumerable<PairLiteral> constraints)
    {
        Size = size;
        Constraints =
        [
            .. constraints
                .Select(given => given.Left > given.Right ? given : new PairLiteral(given.Right, given.Left, given.Set.Negate()))
                .GroupBy(constraint => constraint.Pair)
                .Select(group => group.Aggregate((a, b) => a with { Set = a.Set.Intersect(b.Set) })),
        ];
    }

    public int Size { get; }

    /// <summary>Left is greater than Right in each.</summary>
    public List<PairLiteral> Constraints { get; }

    public bool HasEmptyConstraint => Constraints.Exists(constraint => constraint.Set.IsEmpty);

    /// <summary>The clauses must be binary and not empty. Their Int bounds stay closed, so k is their RationalK.</summary>
    public static BinaryInstance Of(ClauseSet clauses) =>
        new(clauses.Variables.Length, clauses.Clauses.Select(clause => clause[0] with { Set = clause[0].Set.Map(interval => interval, integral: false) }));

    /// <summary>The instance that the constraints induce on the listed variables, renumbered in that order.</summary>
    public static BinaryInstance Induced(int[] variables, IEnumerable<PairLiteral> constraints)
    {
        Dictionary<int, int> places = variables.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        return new(variables.Length, constraints
            .Where(constraint => places.ContainsKey(constraint.Left) && places.ContainsKey(constraint.Right))
            .Select(constraint => new PairLiteral(places[constraint.Left], places[constraint.Right], constraint.Set)));
    }
}
