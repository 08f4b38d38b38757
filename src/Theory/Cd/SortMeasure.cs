using System.Numerics;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Numbers;

namespace DlSmt.Theory.Cd;

/// <summary>
/// The paper's n and k for the atoms of one sort. The zero variable counts in n when it is used, and Boolean
/// variables never do. Scale is the least factor that makes every constant whole; k is taken after it.
/// </summary>
internal sealed record SortMeasure(List<Variable> Variables, Rational Scale, CompactDomain Domain)
{
    public static SortMeasure Of(FormulaStore store, List<Formula> nodes, Sort sort, Budget budget)
    {
        var variables = new SortedSet<int>();
        BigInteger scale = BigInteger.One;
        Rational largest = Rational.Zero;
        foreach (Formula node in nodes)
        {
            budget.Spend(4 + (scale.GetBitLength() / 64));
            FormulaKind kind = store.KindOf(node);
            if (kind is FormulaKind.AtMost or FormulaKind.Equal && store.AtomOf(node) is var atom && store.SortOf(atom.Left) == sort)
            {
                variables.Add(atom.Left.Index);
                variables.Add(atom.Right.Index);
                scale = Rational.WithDenominatorOf(scale, atom.Constant);

                // Over Int, x - y <= -1 is x - y < 0.
                bool strictIsSmaller = sort == Sort.Int && kind == FormulaKind.AtMost && atom.Constant.Sign < 0;
                largest = Rational.Max(largest, atom.Constant.Abs() - (strictIsSmaller ? 1 : 0));
            }
        }

        return new([.. variables.Select(index => new Variable(index))], scale, new CompactDomain(variables.Count, largest * scale, sort == Sort.Int));
    }
}
