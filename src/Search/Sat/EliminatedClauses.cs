using DlSmt.Theory.Collections;

namespace DlSmt.Search.Sat;

/// <summary>The clauses that left with eliminated variables: enough to give those variables values, or to bring them back.</summary>
internal sealed class EliminatedClauses
{
    // Each clause starts with its literal of the eliminated variable.
    private Vec<Literal> literals = new();
    private Vec<int> starts = new();
    private Vec<int> variables = new();
    private Vec<bool> isEliminated = new();

    public ReadOnlySpan<int> Variables => variables.Span;

    public int ClauseCount => starts.Count;

    public ReadOnlySpan<Literal> this[int index] => literals.Span[starts[index]..(index + 1 < starts.Count ? starts[index + 1] : literals.Count)];

    public void Resize(int variableCount) => isEliminated.Resize(variableCount);

    public bool Contains(int variable) => isEliminated[variable];

    public bool Touches(ReadOnlySpan<Literal> clause)
    {
        foreach (Literal literal in clause)
        {
            if (isEliminated[literal.Variable])
            {
                return true;
            }
        }

        return false;
    }

    public void AddVariable(int variable)
    {
        variables.Add(variable);
        isEliminated[variable] = true;
    }

    public void AddClause(Literal pivot, ReadOnlySpan<Literal> clause)
    {
        starts.Add(literals.Count);
        literals.Add(pivot);
        foreach (Literal literal in clause)
        {
            if (literal != pivot)
            {
                literals.Add(literal);
            }
        }
    }

    public void Clear()
    {
        foreach (int variable in variables)
        {
            isEliminated[variable] = false;
        }

        variables.Clear();
        literals.Clear();
        starts.Clear();
    }

    /// <summary>Turns a model of the remaining clauses into one of all clauses, undoing the newest elimination first.</summary>
    public void Extend(Span<bool> values)
    {
        for (int index = starts.Count - 1; index >= 0; index--)
        {
            bool isSatisfied = false;
            foreach (Literal literal in this[index])
            {
                isSatisfied |= values[literal.Variable] != literal.IsNegative;
            }

            if (!isSatisfied)
            {
                values[this[index][0].Variable] ^= true;
            }
        }
    }
}
