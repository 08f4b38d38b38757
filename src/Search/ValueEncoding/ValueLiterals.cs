using DlSmt.Search.Sat;

namespace DlSmt.Search.ValueEncoding;

/// <summary>
/// Literals for the values of small variables, and for their order, each kind made when it is first needed. While a variable
/// has no order literals, several of its values may be true: its constraints only rule combinations out, so any will do.
/// </summary>
internal sealed class ValueLiterals(SatSolver sat, Func<int, long[]?> domainOf, int variableCount)
{
    private readonly Literal[]?[] equals = new Literal[]?[variableCount];
    private readonly Literal[]?[] atMost = new Literal[]?[variableCount];

    public bool IsSmall(int variable) => domainOf(variable) is not null;

    public long[] ValuesOf(int variable) => domainOf(variable)!;

    /// <summary>How many of the variable's values are at most this.</summary>
    public int CountUpTo(int variable, long value) => Array.BinarySearch(ValuesOf(variable), value) is var place and >= 0 ? place + 1 : ~Array.BinarySearch(ValuesOf(variable), value);

    /// <summary>One for each value, in order.</summary>
    public Literal[] Choices(int variable)
    {
        if (equals[variable] is null)
        {
            int count = ValuesOf(variable).Length;
            equals[variable] = count > 2 ? NewLiterals(count) : count == 2 ? [Order(variable)[0], !Order(variable)[0]] : [Literal.True];
            sat.AddClause(equals[variable]);
            Channel(variable);
        }

        return equals[variable]!;
    }

    public Literal Is(int variable, long value) => Array.BinarySearch(ValuesOf(variable), value) is var place and >= 0 ? Choices(variable)[place] : Literal.False;

    public Literal IsAtMost(int variable, long value) => IsAmongFirst(variable, CountUpTo(variable, value));

    /// <summary>One for each value but the last. With them, exactly one value is true.</summary>
    public Literal[] Order(int variable)
    {
        if (atMost[variable] is null)
        {
            Literal[] order = atMost[variable] = NewLiterals(ValuesOf(variable).Length - 1);
            for (int i = 1; i < order.Length; i++)
            {
                sat.AddClause([!order[i - 1], order[i]]);
            }

            Channel(variable);
        }

        return atMost[variable]!;
    }

    /// <summary>After Sat, the variable's value.</summary>
    public long Read(int variable) => ValuesOf(variable)[
        equals[variable] is { } choices ? Array.FindIndex(choices, sat.Holds) : atMost[variable]?.Count(literal => !sat.Holds(literal)) ?? 0];

    private Literal IsAmongFirst(int variable, int count) => count == 0 ? Literal.False : count == ValuesOf(variable).Length ? Literal.True : Order(variable)[count - 1];

    private void Channel(int variable)
    {
        for (int i = 0; equals[variable] is { Length: > 2 } choices && atMost[variable] is not null && i < choices.Length; i++)
        {
            (Literal below, Literal within) = (IsAmongFirst(variable, i), IsAmongFirst(variable, i + 1));
            sat.AddClause([!choices[i], within]);
            sat.AddClause([!choices[i], !below]);
            sat.AddClause([choices[i], below, !within]);
        }
    }

    private Literal[] NewLiterals(int count) => [.. Enumerable.Range(0, count).Select(_ => sat.NewVariable())];
}
