namespace DlSmt.Cnf.Clauses;

/// <summary>Gathers the literals and variables of a block together with those of the names under it.</summary>
internal sealed class BlockWalk(ClauseView view)
{
    private readonly int[] blockStamps = new int[view.BlockCount];
    private readonly int[] variableStamps = new int[view.Store.VariableCount];
    private readonly Stack<int> pending = new();
    private int stamp;

    public List<PairLiteral> Literals { get; } = [];

    /// <summary>Store indices, each once.</summary>
    public List<int> Variables { get; } = [];

    /// <summary>The clauses and literals that the last visit saw.</summary>
    public long Steps { get; private set; }

    /// <summary>False if there is more to see than that, or an opaque block.</summary>
    public bool TryVisit(int root, long mostSteps)
    {
        (stamp, Steps) = (stamp + 1, 0);
        Literals.Clear();
        Variables.Clear();
        pending.Clear();
        pending.Push(root);
        while (pending.TryPop(out int block))
        {
            if (view.IsOpaque(block))
            {
                return false;
            }

            for ((int clause, int end) = view.ClausesOf(block); clause < end; clause++)
            {
                if (Steps + view[clause].Length >= mostSteps)
                {
                    return false;
                }

                Visit(view[clause]);
            }
        }

        return true;
    }

    private void Visit(ReadOnlySpan<PairLiteral> clause)
    {
        Steps += Math.Max(clause.Length, 1);
        foreach (PairLiteral literal in clause)
        {
            if (!literal.IsName)
            {
                Literals.Add(literal);
                Note(literal.Left);
                Note(literal.Right);
            }
            else if (blockStamps[literal.Block] != stamp)
            {
                blockStamps[literal.Block] = stamp;
                pending.Push(literal.Block);
            }
        }
    }

    private void Note(int variable)
    {
        if (variableStamps[variable] != stamp)
        {
            variableStamps[variable] = stamp;
            Variables.Add(variable);
        }
    }
}
