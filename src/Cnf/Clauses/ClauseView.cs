using DlSmt.Cnf.Differences;
using DlSmt.Theory.Collections;
using DlSmt.Theory.Formulas;

namespace DlSmt.Cnf.Clauses;

/// <summary>
/// The one reading of formulas as clauses, in linear size. Whatever concerns one pair of variables is one literal, however
/// it is spelled. Clauses come in blocks: first one for each conjunct, then one for each subformula that fits into no clause.
/// Such a subformula stands in clauses as a name, and holds exactly if the clauses of its block do.
/// </summary>
internal sealed class ClauseView
{
    private readonly List<Formula> formulas;
    private readonly Grouped<PairLiteral> clauses;
    private readonly int[] blockStarts;

    /// <param name="pairs">A reader of the same store whose work is to be reused.</param>
    public ClauseView(FormulaStore store, IReadOnlyList<Formula> conjuncts, Meter meter, PairReader? pairs = null)
    {
        (Store, ConjunctCount) = (store, conjuncts.Count);
        (formulas, blockStarts, clauses) = new ClauseReader(store, conjuncts, pairs ?? new PairReader(store, meter), meter).Read();
    }

    public FormulaStore Store { get; }

    public int ConjunctCount { get; }

    public int BlockCount => formulas.Count;

    public int ClauseCount => blockStarts[^1];

    public int LiteralCount => clauses.StartOf(ClauseCount);

    public ReadOnlySpan<PairLiteral> Literals => clauses.Items.AsSpan(0, LiteralCount);

    /// <summary>It has at most one literal on a pair, and none that is always true or always false.</summary>
    public ReadOnlySpan<PairLiteral> this[int clause] => clauses[clause];

    public Formula FormulaOf(int block) => formulas[block];

    public (int First, int End) ClausesOf(int block) => (blockStarts[block], blockStarts[block + 1]);

    /// <summary>A large distinct or a count is left unread. Its block has no clause, and so says less than its formula.</summary>
    public bool IsOpaque(int block) => Store.KindOf(formulas[block]) is FormulaKind.Distinct or FormulaKind.Count;

    /// <summary>Whether the literal is a Boolean or a name.</summary>
    public bool IsFlag(in PairLiteral literal) => literal.IsName || Store.SortOf(new Variable(literal.Left)) == Sort.Bool;
}
