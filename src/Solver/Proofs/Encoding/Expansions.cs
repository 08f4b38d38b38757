using DlSmt.Solver.Proofs.Calculus;
using DlSmt.Theory.Formulas;

namespace DlSmt.Solver.Proofs.Encoding;

/// <summary>The terms that the format defines by others: calls, attributes, subtraction, abs, greater-than, and operators with more than two operands.</summary>
internal static class Expansions
{
    /// <summary>Null if the term has axioms of its own.</summary>
    public static ProofTerm? Of(TermTable terms, ProofTerm term) => Unfold(terms, term) is { } unfolded ? Promote(terms, term) ?? unfolded : null;

    public static Step Prove(Steps steps, ProofTerm term, ProofTerm expansion) =>
        steps.Equate(steps.Terms.OpOf(term) == Op.Annotated ? Rule.DropAttributes : Rule.Expand, [term], term, expansion);

    /// <summary>Without a logic, a script may have an Int among Reals. Such a term first expands to one with to_real.</summary>
    private static ProofTerm? Promote(TermTable terms, ProofTerm term)
    {
        (bool hasInt, bool needsReal) = (false, terms.OpOf(term) == Op.Divide);
        foreach (ProofTerm operand in terms.OpOf(term) is >= Op.Equal and <= Op.Divide ? terms[term] : [])
        {
            (hasInt, needsReal) = (hasInt || terms.SortOf(operand) == Sort.Int, needsReal || terms.SortOf(operand) == Sort.Real);
        }

        return hasInt && needsReal ? terms.With(term, Array.ConvertAll(terms[term].ToArray(), operand => terms.SortOf(operand) == Sort.Int ? terms.Apply(Op.ToReal, operand) : operand)) : null;
    }

    private static ProofTerm? Unfold(TermTable terms, ProofTerm term)
    {
        ReadOnlySpan<ProofTerm> operands = terms[term];
        Op op = terms.OpOf(term);
        return op switch
        {
            Op.Call => terms.BodyOf(term),
            Op.Annotated => operands[0],
            Op.Xor or Op.Minus or Op.Divide when operands.Length > 2 => operands.ToArray().Aggregate((left, right) => terms.Apply(op, left, right)),
            Op.Equal or (>= Op.AtMost and <= Op.Greater) when operands.Length > 2 => Chain(terms, op, [.. operands]),
            Op.AtLeast or Op.Greater => terms.Apply(op == Op.AtLeast ? Op.AtMost : Op.Less, operands[1], operands[0]),
            Op.Minus when terms.Apply(Op.Times, terms.Constant(-1, terms.SortOf(term)), operands[^1]) is var negation =>
                operands.Length == 1 ? negation : terms.Apply(Op.Plus, operands[0], negation),
            Op.Abs => terms.Apply(Op.Ite, terms.Apply(Op.Less, operands[0], terms.Constant(0, terms.SortOf(term))), terms.Apply(Op.Minus, operands[0]), operands[0]),
            _ => null,
        };
    }

    private static ProofTerm Chain(TermTable terms, Op op, ProofTerm[] operands) => terms.Apply(Op.And, [.. operands.Zip(operands.Skip(1), (left, right) => terms.Apply(op, left, right))]);
}
