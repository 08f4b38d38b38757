using System.Numerics;

namespace DlSmt.Theory.Collections;

/// <summary>An undirected graph as rows of bits, for growing cliques.</summary>
internal sealed class BitGraph(int vertexCount)
{
    private readonly int words = (vertexCount + 63) / 64;
    private readonly ulong[] bits = new ulong[vertexCount * ((vertexCount + 63) / 64)];

    public bool Joins(int a, int b) => ((Row(a)[b >> 6] >> b) & 1) != 0;

    public void Join(int a, int b)
    {
        Row(a)[b >> 6] |= 1UL << b;
        Row(b)[a >> 6] |= 1UL << a;
    }

    /// <summary>Extends a clique until it is maximal, each time by the candidate with the most neighbours among the candidates.</summary>
    public List<int> GrowClique(ReadOnlySpan<int> seed, Action<long> spend)
    {
        List<int> clique = [.. seed];
        ulong[] candidates = [.. Row(seed[0])];
        for (int applied = 1; ; applied++)
        {
            if (applied == clique.Count)
            {
                (int best, bool areAllJoined) = BestCandidate(candidates, spend);
                if (areAllJoined)
                {
                    clique.AddRange(Members(candidates));
                    return clique;
                }

                clique.Add(best);
            }

            for (int word = 0; word < words; word++)
            {
                candidates[word] &= Row(clique[applied])[word];
            }
        }
    }

    /// <summary>The other vertices that are joined to three quarters of these.</summary>
    public List<int> JoinedToMost(List<int> members)
    {
        ulong[] set = new ulong[words];
        members.ForEach(member => set[member >> 6] |= 1UL << member);
        return [.. Enumerable.Range(0, bits.Length / words).Where(vertex => ((set[vertex >> 6] >> vertex) & 1) == 0 && 4 * DegreeWithin(vertex, set) >= 3 * members.Count)];
    }

    private int DegreeWithin(int vertex, ulong[] set)
    {
        int degree = 0;
        ReadOnlySpan<ulong> row = Row(vertex);
        for (int word = 0; word < row.Length; word++)
        {
            degree += BitOperations.PopCount(row[word] & set[word]);
        }

        return degree;
    }

    private static IEnumerable<int> Members(ulong[] set)
    {
        for (int word = 0; word < set.Length; word++)
        {
            for (ulong rest = set[word]; rest != 0; rest &= rest - 1)
            {
                yield return (word << 6) + BitOperations.TrailingZeroCount(rest);
            }
        }
    }

    private (int Best, bool AreAllJoined) BestCandidate(ulong[] candidates, Action<long> spend)
    {
        (int best, int most, int least, int count) = (-1, -1, int.MaxValue, 0);
        foreach (int candidate in Members(candidates))
        {
            int degree = DegreeWithin(candidate, candidates);
            (best, most) = degree > most ? (candidate, degree) : (best, most);
            least = Math.Min(least, degree);
            count++;
        }

        spend(20 + ((long)count * (words + 8)));
        return (best, least >= count - 1);
    }

    private Span<ulong> Row(int vertex) => bits.AsSpan(vertex * words, words);
}
