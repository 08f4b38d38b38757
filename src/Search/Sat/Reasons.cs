using System.Runtime.CompilerServices;
using DlSmt.Theory.Collections;

namespace DlSmt.Search.Sat;

/// <summary>Turns a reason into literals. A theory is asked at most once while a literal stays assigned, and only when needed.</summary>
internal sealed class Reasons(Trail trail, ClauseArena arena, IProofObserver? proof)
{
    private const int CacheWords = 1 << 16;

    // Each explanation is its length, the implied literal, then the antecedents.
    private Vec<Literal> cache = new();
    private Literal binary;

    public ITheory Theory { get; set; } = EmptyTheory.Instance;

    public long Explanations { get; private set; }

    /// <summary>The false literals that force a true one. The span lasts until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<Literal> Of(Literal implied)
    {
        Reason reason = trail.AssignmentOf(implied).Reason;
        if (reason.Kind == ReasonKind.Clause)
        {
            return arena.LiteralsOf(reason.Clause)[1..];
        }

        if (reason.Kind == ReasonKind.Binary)
        {
            binary = reason.OtherLiteral;
            return new ReadOnlySpan<Literal>(ref binary);
        }

        return Explain(implied);
    }

    /// <summary>Empties the cache once it is large and mostly about literals that are no longer assigned.</summary>
    public void Trim()
    {
        if (cache.Count > CacheWords + (16 * trail.Count))
        {
            cache.Clear();
            foreach (Literal literal in trail.Literals)
            {
                trail.AssignmentOf(literal).Explanation = 0;
            }
        }
    }

    private ReadOnlySpan<Literal> Explain(Literal implied)
    {
        ref Assignment assignment = ref trail.AssignmentOf(implied);
        if (assignment.Explanation == 0)
        {
            cache.Add(default);
            cache.Add(implied);
            int start = assignment.Explanation = cache.Count;
            Theory.Explain(implied, assignment.Reason.Token, ref cache);
            cache[start - 2] = new Literal(cache.Count - start);
            proof?.Lemma(cache.Span[(start - 1)..]);
            Explanations++;
        }

        return cache.Span.Slice(assignment.Explanation, cache[assignment.Explanation - 2].Code);
    }
}
