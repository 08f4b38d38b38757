using DlSmt.ProofCheck.Terms;
using DlSmt.ProofCheck.Text;

namespace DlSmt.ProofCheck.Steps;

/// <summary>The right side of the axiom expand: one step of unfolding the function at the top of a term.</summary>
internal static class Expansion
{
    public static int Of(TermTable terms, int term)
    {
        int[] x = [.. terms.ArgumentsOf(term)];
        Word head = terms.HeadOf(term);
        bool IsInt(int part) => terms.SortOf(part) == Sort.Int;
        int Negated(int part) => terms.Apply(Word.Times, terms.Number(-1, terms.SortOf(part)), part);
        return head switch
        {
            _ when terms.FunctionOf(term) is { Body: not 0 } function => terms.Substitute(function.Body, x),
            >= Word.Equal and <= Word.Divide when x.Any(IsInt) && (head == Word.Divide || x.Any(part => terms.SortOf(part) == Sort.Real)) =>
                terms.Apply(head, [.. x.Select(part => IsInt(part) ? terms.Apply(Word.ToReal, part) : part)]),
            Word.And or Word.Or or Word.Xor or Word.Plus or Word.Minus or Word.Times or Word.Divide or Word.Div when x.Length > 2 =>
                x.Aggregate((left, right) => terms.Apply(head, left, right)),
            Word.Implies when x.Length > 2 => Enumerable.Reverse(x).Aggregate((right, left) => terms.Apply(head, left, right)),
            Word.Equal or Word.AtMost or Word.Less or Word.AtLeast or Word.Greater when x.Length > 2 =>
                terms.Apply(Word.And, [.. x.Zip(x[1..], (left, right) => terms.Apply(head, left, right))]),
            Word.Minus => x.Length == 1 ? Negated(x[0]) : terms.Apply(Word.Plus, x[0], Negated(x[1])),
            Word.Greater => terms.Apply(Word.Less, x[1], x[0]),
            Word.AtLeast => terms.Apply(Word.AtMost, x[1], x[0]),
            Word.Abs => terms.Apply(Word.Ite, terms.Apply(Word.Less, x[0], terms.Number(0, terms.SortOf(x[0]))), terms.Apply(Word.Minus, x[0]), x[0]),
            Word.IsInt => terms.Equal(x[0], terms.Apply(Word.ToReal, terms.Apply(Word.ToInt, x[0]))),
            _ => throw new Refusal($"{terms.Show(term)} has no definition"),
        };
    }
}
