using System.Runtime.InteropServices;
using DlSmt.ProofCheck.Terms;
using DlSmt.ProofCheck.Text;

namespace DlSmt.ProofCheck.Steps;

/// <summary>
/// A family of axioms. Each reads its operands up to its closing parenthesis, checks its side conditions, and states a
/// clause that is true in every model. The table of terms refuses whatever is ill sorted.
/// </summary>
internal abstract class Axioms(Lexer lexer, TermReader reader, TermTable terms)
{
    private readonly List<int> clause = [], operands = [];

    protected Lexer Lexer => lexer;

    protected TermReader Reader => reader;

    protected TermTable Terms => terms;

    /// <summary>The span lasts until the next call.</summary>
    public ReadOnlySpan<int> Prove(Word rule)
    {
        clause.Clear();
        State(rule);
        return CollectionsMarshal.AsSpan(clause);
    }

    protected abstract void State(Word rule);

    protected void Add(int formula, bool isPositive)
    {
        Refusal.Unless(terms.SortOf(formula) == Sort.Bool, "a literal is not Boolean");
        clause.Add((2 * formula) + (isPositive ? 0 : 1));
    }

    protected void Positive(int formula) => Add(formula, isPositive: true);

    protected void Negative(int formula) => Add(formula, isPositive: false);

    /// <summary>Reads the rest of the list, which must be this many terms, or with <paramref name="orMore"/> at least as many.</summary>
    protected ReadOnlySpan<int> Operands(int count, bool orMore = false)
    {
        operands.Clear();
        reader.ReadRest(operands);
        return operands.Count == count || (orMore && operands.Count > count)
            ? CollectionsMarshal.AsSpan(operands)
            : throw new Refusal($"expected {(orMore ? "at least " : "")}{count} term{(count == 1 ? "" : "s")}, not {operands.Count}");
    }

    /// <summary>The arguments of a term that must have this head.</summary>
    protected ReadOnlySpan<int> Match(int term, Word head) =>
        terms.HeadOf(term) == head ? terms.ArgumentsOf(term) : throw new Refusal($"{terms.Show(term)} is no application of {Words.Spellings.Split(' ')[(int)head]}");
}
