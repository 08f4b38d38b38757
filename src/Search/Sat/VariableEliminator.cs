using DlSmt.Theory.Collections;
using DlSmt.Theory.Engines;

namespace DlSmt.Search.Sat;

/// <summary>
/// Replaces a variable's clauses by their resolvents when these are no more numerous. Where the variable is defined as a
/// conjunction, or as equivalent to another literal, only the definition is resolved against the rest.
/// </summary>
internal sealed class VariableEliminator(Trail trail, ClauseStore store, EliminatedClauses eliminated, Effort effort, IProofObserver? proof)
{
    private const int MaxPairs = 2000;
    private const int MaxResolventSize = 40;
    private const int MaxPasses = 4;

    private readonly OccurrenceLists occurrences = new(trail, store, effort, proof);
    private readonly bool[] marks = new bool[2 * trail.VariableCount];
    private Vec<int> positive = new();
    private Vec<int> negative = new();
    private Vec<Literal> resolvents = new();
    private Vec<(int End, int First, int Second)> resolventEnds = new();
    private Vec<long> schedule = new();

    public long Subsumed => occurrences.Subsumed;

    /// <param name="isFrozen">Variables that must stay.</param>
    /// <param name="growth">How many more clauses an elimination may add than it removes.</param>
    /// <param name="steps">The effort allowed.</param>
    /// <param name="subsumes">Whether to run subsumption between passes.</param>
    public void Run(Func<int, bool> isFrozen, int growth, long steps, bool subsumes)
    {
        long limit = effort.After(steps);
        try
        {
            for (int pass = 0; pass < MaxPasses && effort.Steps < limit && !store.IsRefuted; pass++)
            {
                occurrences.Subsume(subsumes ? effort.After((limit - effort.Steps) / 2) : 0);
                Schedule(isFrozen);
                for (int next = 0; next < schedule.Count && effort.Steps < limit; next++)
                {
                    effort.Poll();
                    TryEliminate((int)schedule[next], growth);
                }
            }
        }
        finally
        {
            occurrences.Return();
            DropLearnedClauses();
        }
    }

    private void Schedule(Func<int, bool> isFrozen)
    {
        schedule.Clear();
        for (int variable = 0; variable < trail.VariableCount; variable++)
        {
            long pairs = (long)occurrences.CountOf(Literal.Of(variable)) * occurrences.CountOf(!Literal.Of(variable));
            if (occurrences.IsTouched[variable] && pairs <= MaxPairs && !eliminated.Contains(variable) && !isFrozen(variable))
            {
                schedule.Add((pairs << 32) + variable);
            }

            occurrences.IsTouched[variable] = false;
        }

        schedule.Span.Sort();
    }

    private void TryEliminate(int variable, int growth)
    {
        Literal pivot = Literal.Of(variable);
        if (trail.IsAssigned(variable) || (long)occurrences.CountOf(pivot) * occurrences.CountOf(!pivot) > MaxPairs)
        {
            return;
        }

        positive.Clear();
        negative.Clear();
        occurrences.Gather(pivot, ref positive);
        occurrences.Gather(!pivot, ref negative);
        int positiveGate = 1;
        int negativeGate = FindConjunction(pivot, positive.Span, negative.Span);
        if (negativeGate == 0)
        {
            positiveGate = FindConjunction(!pivot, negative.Span, positive.Span);
            negativeGate = Math.Min(positiveGate, 1);
        }

        if (Resolve(pivot, positiveGate, negativeGate, positive.Count + negative.Count + growth))
        {
            eliminated.AddVariable(variable);
            DeriveResolvents();
            Retire(pivot, positive.Span);
            Retire(!pivot, negative.Span);
            int start = 0;
            foreach ((int end, _, _) in resolventEnds)
            {
                occurrences.Add(resolvents.Span[start..end]);
                start = end;
            }
        }
    }

    private void DeriveResolvents()
    {
        for (int index = 0, start = 0; proof is not null && index < resolventEnds.Count; start = resolventEnds[index++].End)
        {
            proof.Cite(occurrences[resolventEnds[index].First]);
            proof.Cite(occurrences[resolventEnds[index].Second]);
            proof.Derive(resolvents.Span[start..resolventEnds[index].End]);
        }
    }

    /// <summary>
    /// Looks for output = a and b and ..., as one clause with the output and a binary clause without it for each input.
    /// Moves those clauses to the fronts of their lists and returns the number of inputs, or 0.
    /// </summary>
    private int FindConjunction(Literal output, Span<int> withOutput, Span<int> withNegation)
    {
        MarkImplied(output, withNegation, true);
        int found = 0;
        while (found < withOutput.Length && !NegatesOnlyMarked(occurrences[withOutput[found]], output))
        {
            found++;
        }

        MarkImplied(output, withNegation, false);
        if (found == withOutput.Length)
        {
            return 0;
        }

        (withOutput[0], withOutput[found]) = (withOutput[found], withOutput[0]);
        SetMarks(occurrences[withOutput[0]], true);
        int inputs = 0;
        for (int i = 0; i < withNegation.Length; i++)
        {
            if (occurrences[withNegation[i]] is [Literal first, Literal second] && marks[first.Code ^ 1] && marks[second.Code ^ 1])
            {
                (withNegation[inputs], withNegation[i]) = (withNegation[i], withNegation[inputs]);
                inputs++;
            }
        }

        SetMarks(occurrences[withOutput[0]], false);
        return inputs;
    }

    private void MarkImplied(Literal output, ReadOnlySpan<int> withNegation, bool value)
    {
        foreach (int clause in withNegation)
        {
            if (occurrences[clause] is [Literal first, Literal second])
            {
                marks[(first == !output ? second : first).Code] = value;
            }
        }
    }

    private bool NegatesOnlyMarked(ReadOnlySpan<Literal> clause, Literal except)
    {
        foreach (Literal literal in clause)
        {
            if (literal != except && !marks[literal.Code ^ 1])
            {
                return false;
            }
        }

        return true;
    }

    private void SetMarks(ReadOnlySpan<Literal> clause, bool value)
    {
        foreach (Literal literal in clause)
        {
            marks[literal.Code] = value;
        }
    }

    /// <summary>Collects the resolvents, or returns false once they are too many or too long.</summary>
    private bool Resolve(Literal pivot, int positiveGate, int negativeGate, int maxResolvents)
    {
        resolvents.Clear();
        resolventEnds.Clear();
        bool fits = true;
        for (int i = 0; i < positive.Count && fits; i++)
        {
            SetMarks(occurrences[positive[i]], true);
            for (int j = 0; j < negative.Count && fits; j++)
            {
                if (positiveGate == 0 || (i < positiveGate) != (j < negativeGate))
                {
                    fits = AddResolvent(pivot, positive[i], negative[j]) <= MaxResolventSize
                        && resolventEnds.Count <= maxResolvents;
                }
            }

            SetMarks(occurrences[positive[i]], false);
        }

        return fits;
    }

    /// <summary>Returns the resolvent's size, or 0 for a tautology. The first clause is marked.</summary>
    private int AddResolvent(Literal pivot, int firstClause, int secondClause)
    {
        ReadOnlySpan<Literal> first = occurrences[firstClause], second = occurrences[secondClause];
        effort.Add(10 + (2 * (first.Length + second.Length)));
        int start = resolvents.Count;
        foreach (Literal literal in second)
        {
            if (literal != !pivot && !marks[literal.Code])
            {
                if (marks[literal.Code ^ 1])
                {
                    resolvents.SetCount(start);
                    return 0;
                }

                resolvents.Add(literal);
            }
        }

        foreach (Literal literal in first)
        {
            if (literal != pivot)
            {
                resolvents.Add(literal);
            }
        }

        resolventEnds.Add((resolvents.Count, firstClause, secondClause));
        return resolvents.Count - start;
    }

    private void Retire(Literal pivot, ReadOnlySpan<int> clauses)
    {
        foreach (int clause in clauses)
        {
            eliminated.AddClause(pivot, occurrences[clause]);
            occurrences.Remove(clause);
        }
    }

    private void DropLearnedClauses()
    {
        foreach (ref BinaryClause binary in store.Binaries)
        {
            binary.First = eliminated.Touches([binary.First, binary.Second]) ? Literal.True : binary.First;
        }

        foreach (ClauseRef clause in store.Arena)
        {
            store.Arena[clause].Flags |= eliminated.Touches(store.Arena.LiteralsOf(clause)) ? ClauseFlags.Deleted : ClauseFlags.None;
        }
    }
}
