using DlSmt.Theory.Collections;

namespace DlSmt.Search.Sat;

/// <summary>Cites the reasons on the trail that a clause is resolved from. It walks them a second time, so a search without proofs pays nothing.</summary>
internal sealed class Antecedents(Trail trail, Reasons reasons, IProofObserver proof)
{
    private Vec<long> stamps = new();
    private long stamp;
    private Vec<(Literal Literal, bool IsDone)> pending = new();
    private Vec<Literal> resolved = new();
    private Vec<Literal> reason = new();

    /// <summary>Cites a false clause, and the reasons that turn it into the goal.</summary>
    public void Cite(ReadOnlySpan<Literal> conflict, ReadOnlySpan<Literal> goal)
    {
        stamps.Resize(trail.VariableCount);
        stamp++;
        foreach (Literal literal in goal)
        {
            stamps[literal.Variable] = stamp;
        }

        resolved.Clear();
        Visit(conflict);
        while (pending.Count > 0)
        {
            (Literal literal, bool isDone) = pending.Pop();
            if (isDone)
            {
                resolved.Add(!literal);
            }
            else if (stamps[literal.Variable] != stamp)
            {
                stamps[literal.Variable] = stamp;
                pending.Add((literal, true));
                Visit(reasons.Of(!literal));
            }
        }

        // Every theory lemma is known by now. A literal goes only after every reason that could bring it back.
        proof.Cite(conflict);
        while (resolved.Count > 0)
        {
            proof.Cite(ReasonOf(resolved.Pop()));
        }
    }

    /// <summary>The same from the reason of a true literal, which stays in the goal.</summary>
    public void Cite(Literal implied, ReadOnlySpan<Literal> goal)
    {
        if (trail.LevelOf(implied) > 0 && trail.AssignmentOf(implied).Reason.Kind != ReasonKind.Decision)
        {
            Cite(ReasonOf(implied), goal);
        }
    }

    /// <summary>Derives the literals that the root has gained by propagation, while their reasons still exist.</summary>
    public void DeriveRoot(int from)
    {
        for (int position = from; trail.Level == 0 && position < trail.Count; position++)
        {
            proof.Cite(ReasonOf(trail[position]));
            proof.Derive([trail[position]]);
        }
    }

    private ReadOnlySpan<Literal> ReasonOf(Literal implied)
    {
        reason.Clear();
        reason.Add(implied);
        reason.AddRange(reasons.Of(implied));
        return reason.Span;
    }

    private void Visit(ReadOnlySpan<Literal> falsified)
    {
        foreach (Literal literal in falsified)
        {
            if (stamps[literal.Variable] != stamp && trail.LevelOf(literal) > 0)
            {
                pending.Add((literal, false));
            }
        }
    }
}
