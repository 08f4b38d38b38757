using DlSmt.Cnf.Differences;
using DlSmt.Theory.Formulas;

namespace DlSmt.Cnf.Clauses;

/// <summary>
/// Removes the names from a <see cref="ClauseView"/> by multiplying small blocks out, as in the paper's proposition on
/// quantifier-free definable relations. The paper's classes allow no new variable.
/// </summary>
internal sealed class ClauseExpander(ClauseView view, Meter meter)
{
    /// <summary>The most clauses that one block may be multiplied out to.</summary>
    public const int MostClauses = 1024;

    private readonly List<PairLiteral[]>?[] expanded = new List<PairLiteral[]>?[view.BlockCount];

    /// <summary>Whether some conjunct was not a clause as written.</summary>
    public bool HasExpanded { get; private set; }

    /// <summary>Null if some conjunct is neither a clause nor small.</summary>
    public List<PairLiteral[]>? Expand()
    {
        // A subformula has a smaller node than its users, so the names of a block are done before it.
        foreach (int block in Enumerable.Range(0, view.BlockCount).OrderBy(block => (view.FormulaOf(block).Node, -block)))
        {
            if (view.IsOpaque(block) || (expanded[block] = Expand(block)) is null)
            {
                return null;
            }
        }

        return [.. expanded.Take(view.ConjunctCount).SelectMany(clauses => clauses!)];
    }

    private List<PairLiteral[]>? Expand(int block)
    {
        var result = new List<PairLiteral[]>();
        (int first, int end) = view.ClausesOf(block);
        HasExpanded |= end - first > 1 && view.Store.KindOf(view.FormulaOf(block)) > FormulaKind.And;
        for (int clause = first; clause < end; clause++)
        {
            if (MultiplyOut(view[clause]) is not { } products || result.Count + products.Count > MostClauses)
            {
                return null;
            }

            result.AddRange(products);
        }

        return result;
    }

    private List<PairLiteral[]>? MultiplyOut(ReadOnlySpan<PairLiteral> clause)
    {
        var common = new List<PairLiteral>();
        List<PairLiteral[]> products = [[]];
        foreach (PairLiteral literal in clause)
        {
            List<PairLiteral[]> member = literal.IsName ? expanded[literal.Block]! : [[literal]];
            if (member is [var only])
            {
                common.AddRange(only);
                continue;
            }

            if (products.Count * member.Count > MostClauses)
            {
                return null;
            }

            HasExpanded |= member.Count > 1;
            products = [.. products.SelectMany(left => member.Select(right => Combine(left, right))).OfType<PairLiteral[]>()];
        }

        return [.. products.Select(product => Combine(product, common)).OfType<PairLiteral[]>()];
    }

    /// <summary>Null if the clause is always true.</summary>
    private PairLiteral[]? Combine(PairLiteral[] left, IReadOnlyList<PairLiteral> right)
    {
        meter.Spend(200L * (left.Length + right.Count));
        PairLiteral[] both = [.. left, .. right];
        return ClauseMerger.Merge(both) is var size and >= 0 ? both[..size] : null;
    }
}
