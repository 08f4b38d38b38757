using DlSmt.Cnf.Differences;
using DlSmt.Theory.Collections;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Numbers;

namespace DlSmt.Cnf.Clauses;

/// <summary>
/// Evaluates a formula on just two variables, however it is spelled, to one <see cref="PairLiteral"/> on store indices
/// with Left &gt; Right. A Boolean p is read as the Int constraint p - 0 &gt; 0, so nothing downstream needs a second kind of variable.
/// </summary>
internal sealed class PairReader(FormulaStore store, Meter meter)
{
    private static readonly DifferenceSet Falsehood = DifferenceSet.Of(Interval.UpTo(Rational.Zero), integral: true);

    // Marks a gate over more than two variables, or a count.
    private static readonly DifferenceSet Wide = DifferenceSet.Of(Interval.All, integral: false);

    // Atoms are many and their constants few, so their sets are shared.
    private readonly Dictionary<LeafShape, DifferenceSet> leafSets = [];
    private readonly Stack<Formula> pending = new();

    // By node. The set is that of the sign with which the gate was first read.
    private Vec<(PairLiteral Literal, bool IsNegated)> gates = new();
    private Vec<DifferenceSet> sets = new();

    /// <summary>The set of a Boolean that holds.</summary>
    public static DifferenceSet Truth { get; } = DifferenceSet.Of(Interval.From(Rational.One), integral: true);

    /// <summary>Null if the formula is a constant or has more than two variables.</summary>
    public PairLiteral? Read(Formula formula)
    {
        if (formula.Node >= gates.Count)
        {
            gates.Resize(store.NodeCount);
        }

        if (IsUnread(formula))
        {
            ReadUnder(formula);
        }

        return Known(formula);
    }

    private static DifferenceSet Choose(DifferenceSet condition, DifferenceSet then, DifferenceSet otherwise) =>
        condition.Intersect(then).Union(condition.Complement().Intersect(otherwise));

    // Halving keeps a wide gate at n log n.
    private static DifferenceSet Combine(ReadOnlySpan<DifferenceSet> sets, bool isUnion)
    {
        if (sets.Length == 1)
        {
            return sets[0];
        }

        (DifferenceSet first, DifferenceSet second) = (Combine(sets[..(sets.Length / 2)], isUnion), Combine(sets[(sets.Length / 2)..], isUnion));
        return isUnion ? first.Union(second) : first.Intersect(second);
    }

    private bool IsUnread(Formula formula) => store.KindOf(formula) >= FormulaKind.And && gates[formula.Node].Literal.Set is null;

    private void ReadUnder(Formula root)
    {
        pending.Clear();
        pending.Push(root);
        while (pending.TryPeek(out Formula top))
        {
            if (IsUnread(top))
            {
                meter.Spend(20L * store.OperandsOf(top).Length);
                bool isWide = IsSeenToBeWide(top, out bool isReady) || store.KindOf(top) == FormulaKind.Count;
                if (!isWide && !isReady)
                {
                    PushUnreadOperands(top);
                    continue;
                }

                gates[top.Node] = (isWide ? new PairLiteral(0, 0, Wide) : ReadGate(top), top.IsNegated);
            }

            pending.Pop();
        }
    }

    private void PushUnreadOperands(Formula gate)
    {
        foreach (Formula operand in store.OperandsOf(gate))
        {
            if (IsUnread(operand))
            {
                pending.Push(operand.NegatedIf(gate.IsNegated));
            }
        }
    }

    /// <summary>Whether the operands that are known already have more than two variables between them.</summary>
    private bool IsSeenToBeWide(Formula gate, out bool areAllKnown)
    {
        (int Left, int Right) common = default;
        areAllKnown = true;
        foreach (Formula operand in store.OperandsOf(gate))
        {
            if (IsUnread(operand))
            {
                areAllKnown = false;
                continue;
            }

            (int Left, int Right) pair = PairOf(operand);
            if (pair.Left == 0 || (common.Left != 0 && pair != common))
            {
                return true;
            }

            common = pair;
        }

        return false;
    }

    /// <summary>Left is 0 if there is no pair.</summary>
    private (int Left, int Right) PairOf(Formula known)
    {
        FormulaKind kind = store.KindOf(known);
        if (kind is not (FormulaKind.AtMost or FormulaKind.Equal))
        {
            return kind == FormulaKind.Boolean ? (store.VariableOf(known).Index, Variable.IntZero.Index) : gates[known.Node].Literal.Pair;
        }

        Atom atom = store.AtomOf(known);
        return (Math.Max(atom.Left.Index, atom.Right.Index), Math.Min(atom.Left.Index, atom.Right.Index));
    }

    private PairLiteral? Known(Formula formula)
    {
        (int left, int right) = PairOf(formula);
        if (left == 0)
        {
            return null;
        }

        (PairLiteral gate, bool isNegated) = gates[formula.Node];
        return new PairLiteral(left, right, gate.Set is null ? SetOfLeaf(formula) : isNegated == formula.IsNegated ? gate.Set : gate.Set.Complement());
    }

    private DifferenceSet SetOfLeaf(Formula leaf)
    {
        if (store.KindOf(leaf) == FormulaKind.Boolean)
        {
            return leaf.IsNegated ? Falsehood : Truth;
        }

        Atom atom = store.AtomOf(leaf);
        var shape = new LeafShape(atom.Constant, store.KindOf(leaf) == FormulaKind.Equal, store.SortOf(atom.Left) == Sort.Int, atom.Left.Index < atom.Right.Index, leaf.IsNegated);
        if (!leafSets.TryGetValue(shape, out DifferenceSet? set))
        {
            Interval interval = shape.IsEquation ? Interval.Point(atom.Constant) : Interval.UpTo(atom.Constant);
            set = DifferenceSet.Of(shape.IsMirrored ? -interval : interval, shape.IsIntegral);
            leafSets[shape] = set = leaf.IsNegated ? set.Complement() : set;
        }

        return set;
    }

    private PairLiteral ReadGate(Formula gate)
    {
        ReadOnlySpan<Formula> operands = store.OperandsOf(gate);
        FormulaKind kind = store.KindOf(gate);
        sets.Clear();
        for (int i = 0; i < operands.Length; i++)
        {
            sets.Add(Known(operands[i].NegatedIf(gate.IsNegated && (i > 0 || kind == FormulaKind.And)))!.Value.Set);
            meter.Spend(100L * sets.Last.Count);
        }

        (int left, int right) = PairOf(operands[0]);
        return new PairLiteral(left, right, kind switch
        {
            FormulaKind.And => Combine(sets.Span, isUnion: gate.IsNegated),
            FormulaKind.Xor => Choose(sets[0], sets[1].Complement(), sets[1]),
            _ => Choose(sets[0], sets[1], sets[2]),
        });
    }

    private readonly record struct LeafShape(Rational Constant, bool IsEquation, bool IsIntegral, bool IsMirrored, bool IsNegated);
}
