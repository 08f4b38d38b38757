using DlSmt.Theory;

namespace DlSmt.Cnf;

/// <summary>
/// Reads a formula on just two variables, however it is spelled, as one <see cref="PairLiteral"/> on store indices
/// with Left &gt; Right. A Boolean p is read as the Int constraint p - 0 &gt; 0, so nothing downstream needs a second kind of variable.
/// </summary>
internal sealed class PairReader(FormulaStore store, Meter meter)
{
    // Null for a gate over more than two variables.
    private readonly Dictionary<int, PairLiteral?> gates = [];
    private readonly Stack<Formula> pending = new();

    /// <summary>The two variables of an atom or a Boolean.</summary>
    public static (int Left, int Right) VariablesOf(FormulaStore store, Formula leaf)
    {
        if (store.KindOf(leaf) == FormulaKind.Boolean)
        {
            return (store.VariableOf(leaf).Index, Variable.IntZero.Index);
        }

        Atom atom = store.AtomOf(leaf);
        return (atom.Left.Index, atom.Right.Index);
    }

    /// <summary>Null if the formula is a constant or has more than two variables.</summary>
    public PairLiteral? Read(Formula formula)
    {
        pending.Clear();
        pending.Push(formula);
        while (pending.TryPeek(out Formula top))
        {
            int before = pending.Count;
            if (IsUnread(top))
            {
                meter.Spend(50L * store.OperandsOf(top).Length);
                foreach (Formula operand in store.OperandsOf(top))
                {
                    if (IsUnread(operand))
                    {
                        pending.Push(operand);
                    }
                }

                if (pending.Count > before)
                {
                    continue;
                }

                gates[top.Node] = ReadGate(top);
            }

            pending.Pop();
        }

        return Known(formula);
    }

    private static DifferenceSet Choose(DifferenceSet condition, DifferenceSet then, DifferenceSet otherwise) =>
        condition.Intersect(then).Union(condition.Complement().Intersect(otherwise));

    // Halving keeps a wide conjunction at n log n.
    private static DifferenceSet IntersectAll(ReadOnlySpan<DifferenceSet> sets) =>
        sets.Length == 1 ? sets[0] : IntersectAll(sets[..(sets.Length / 2)]).Intersect(IntersectAll(sets[(sets.Length / 2)..]));

    private bool IsUnread(Formula formula) => store.KindOf(formula) >= FormulaKind.And && !gates.ContainsKey(formula.Node);

    private PairLiteral? Known(Formula formula)
    {
        PairLiteral? positive = store.KindOf(formula) switch
        {
            FormulaKind.True => null,
            >= FormulaKind.And => gates[formula.Node],
            _ => ReadLeaf(formula),
        };
        return formula.IsNegated && positive is { } literal ? literal with { Set = literal.Set.Complement() } : positive;
    }

    private PairLiteral ReadLeaf(Formula leaf)
    {
        (int left, int right) = VariablesOf(store, leaf);
        Interval interval = store.KindOf(leaf) switch
        {
            FormulaKind.Boolean => Interval.From(Rational.One),
            FormulaKind.AtMost => Interval.UpTo(store.AtomOf(leaf).Constant),
            _ => Interval.Point(store.AtomOf(leaf).Constant),
        };
        bool integral = store.SortOf(new Variable(left)) != Sort.Real;
        return left > right ? new(left, right, DifferenceSet.Of(interval, integral)) : new(right, left, DifferenceSet.Of(-interval, integral));
    }

    private PairLiteral? ReadGate(Formula gate)
    {
        ReadOnlySpan<Formula> operands = store.OperandsOf(gate);
        var sets = new DifferenceSet[operands.Length];
        (int Left, int Right) pair = default;
        for (int i = 0; i < operands.Length; i++)
        {
            if (Known(operands[i]) is not { } literal || (i > 0 && literal.Pair != pair))
            {
                return null;
            }

            (pair, sets[i]) = (literal.Pair, literal.Set);
            meter.Spend(100L * literal.Set.Count);
        }

        return new PairLiteral(pair.Left, pair.Right, store.KindOf(gate) switch
        {
            FormulaKind.And => IntersectAll(sets),
            FormulaKind.Xor => Choose(sets[0], sets[1].Complement(), sets[1]),
            _ => Choose(sets[0], sets[1], sets[2]),
        });
    }
}
