namespace DlSmt.Search;

/// <summary>
/// A literal for each value of each variable, and order literals for the variables that turn out to need them. At least one
/// value is true. Several may be, since every constraint only rules combinations out and any true value will then do.
/// </summary>
internal sealed class ValueLiterals
{
    private readonly SatSolver sat;
    private readonly long[] lowest;
    private readonly Literal[][] equals;
    private readonly Literal[]?[] atMost;

    public ValueLiterals(SatSolver sat, long[] lowest, long[] highest)
    {
        (this.sat, this.lowest) = (sat, lowest);
        equals = new Literal[lowest.Length][];
        atMost = new Literal[lowest.Length][];
        for (int variable = 0; variable < lowest.Length; variable++)
        {
            equals[variable] = NewLiterals((int)(highest[variable] - lowest[variable]) + 1);
            sat.AddClause(equals[variable]);
        }
    }

    public long LowestOf(int variable) => lowest[variable];

    public long HighestOf(int variable) => lowest[variable] + equals[variable].Length - 1;

    public Literal Is(int variable, long value) =>
        value < LowestOf(variable) || value > HighestOf(variable) ? Literal.False : equals[variable][value - lowest[variable]];

    public Literal IsAtMost(int variable, long value) =>
        value < LowestOf(variable) ? Literal.False : value >= HighestOf(variable) ? Literal.True : Order(variable)[value - lowest[variable]];

    /// <summary>Makes at most one value true, by way of the order literals.</summary>
    public Literal[] Order(int variable)
    {
        if (atMost[variable] is null)
        {
            atMost[variable] = NewLiterals(equals[variable].Length - 1);
            for (long value = LowestOf(variable); value <= HighestOf(variable); value++)
            {
                (Literal below, Literal here, Literal within) = (IsAtMost(variable, value - 1), Is(variable, value), IsAtMost(variable, value));
                sat.AddClause([!below, within]);
                sat.AddClause([!here, within]);
                sat.AddClause([!here, !below]);
                sat.AddClause([here, below, !within]);
            }
        }

        return atMost[variable]!;
    }

    public long[] ReadValues() => [.. equals.Select((literals, variable) => lowest[variable] + Array.FindIndex(literals, sat.Holds))];

    private Literal[] NewLiterals(int count) => [.. Enumerable.Range(0, count).Select(_ => sat.NewVariable())];
}
