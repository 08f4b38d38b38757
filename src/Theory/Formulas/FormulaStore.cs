using System.Diagnostics;
using DlSmt.Theory.Numbers;

namespace DlSmt.Theory.Formulas;

/// <summary>
/// Variables, and the shared graph of formulas over them. Builders normalise locally and take time linear
/// (or n log n) in their arguments; nested conjunctions are not flattened, so sharing is never lost.
/// Any number of threads may read while none builds.
/// </summary>
internal sealed class FormulaStore
{
    /// <summary>Up to this many points that differ are written as their disequalities.</summary>
    public const int FewPoints = 24;

    private readonly List<Sort> sorts;
    private readonly NodeTable nodes;
    private Formula[] scratch = new Formula[16];

    public FormulaStore() => (sorts, nodes) = ([Sort.Int, Sort.Real], new NodeTable());

    /// <summary>A copy in which every handle of the original means the same. From here on the two grow apart.</summary>
    public FormulaStore(FormulaStore original) => (sorts, nodes) = ([.. original.sorts], original.nodes.Clone());

    /// <summary>Counts the two zero variables too.</summary>
    public int VariableCount => sorts.Count;

    public int NodeCount => nodes.Count;

    public bool HasDistinct => nodes.HasDistinct;

    public Variable NewVariable(Sort sort)
    {
        sorts.Add(sort);
        return new Variable(sorts.Count - 1);
    }

    public Sort SortOf(Variable variable) => sorts[variable.Index];

    public FormulaKind KindOf(Formula formula) => nodes.KindOf(formula.Node);

    /// <summary>The variable of a Boolean node.</summary>
    public Variable VariableOf(Formula formula) => nodes.VariableOf(formula.Node);

    /// <summary>The atom of an AtMost or Equal node, whatever the formula's sign.</summary>
    public Atom AtomOf(Formula formula) => nodes.AtomOf(formula.Node);

    /// <summary>The operands of a gate, whatever the formula's sign; empty for the other kinds.</summary>
    public ReadOnlySpan<Formula> OperandsOf(Formula formula) => nodes.OperandsOf(formula.Node);

    /// <summary>The weights of a Count node's operands, and last its threshold.</summary>
    public ReadOnlySpan<long> WeightsOf(Formula formula) => nodes.WeightsOf(formula.Node);

    /// <summary>The points of a Distinct node, by variable and then offset.</summary>
    public ReadOnlySpan<Point> PointsOf(Formula formula) => nodes.PointsOf(formula.Node);

    public Formula Boolean(Variable variable)
    {
        Debug.Assert(SortOf(variable) == Sort.Bool);
        return nodes.InternBoolean(variable);
    }

    /// <summary>left - right &lt;= constant.</summary>
    public Formula AtMost(Variable left, Variable right, Rational constant)
    {
        Debug.Assert(SortOf(left) == SortOf(right) && SortOf(left) != Sort.Bool);
        if (left == right)
        {
            return Formula.Of(constant.Sign >= 0);
        }

        if (SortOf(left) == Sort.Real)
        {
            return nodes.InternAtom(FormulaKind.AtMost, left, right, constant);
        }

        // Over Int a bound and its complement share a node, whose left variable is the later one.
        constant = constant.Floor();
        return left.Index > right.Index
            ? nodes.InternAtom(FormulaKind.AtMost, left, right, constant)
            : !nodes.InternAtom(FormulaKind.AtMost, right, left, -constant - Rational.One);
    }

    /// <summary>left - right &lt; constant.</summary>
    public Formula LessThan(Variable left, Variable right, Rational constant) => !AtMost(right, left, -constant);

    /// <summary>left - right = constant.</summary>
    public Formula Equal(Variable left, Variable right, Rational constant)
    {
        Debug.Assert(SortOf(left) == SortOf(right) && SortOf(left) != Sort.Bool);
        if (left == right || (SortOf(left) == Sort.Int && !constant.IsInteger))
        {
            return Formula.Of(constant.IsZero);
        }

        return left.Index > right.Index
            ? nodes.InternAtom(FormulaKind.Equal, left, right, constant)
            : nodes.InternAtom(FormulaKind.Equal, right, left, -constant);
    }

    public Formula Equal(Point left, Point right) => Equal(left.Variable, right.Variable, right.Offset - left.Offset);

    /// <summary>The points share a sort, and over Int their offsets are whole.</summary>
    public Formula Distinct(IEnumerable<Point> points)
    {
        Point[] sorted = [.. points.OrderBy(point => point.Variable.Index).ThenBy(point => point.Offset)];
        return sorted.Length <= FewPoints ? Pairwise(sorted)
            : sorted.Zip(sorted.Skip(1)).Any(pair => pair.First == pair.Second) ? Formula.False
            : sorted[0].Variable == sorted[^1].Variable ? Formula.True
            : nodes.InternDistinct(sorted);
    }

    public Formula And(params ReadOnlySpan<Formula> operands) => Conjoin(operands, negateOperands: false);

    public Formula Or(params ReadOnlySpan<Formula> operands) => !Conjoin(operands, negateOperands: true);

    public Formula Implies(Formula premise, Formula conclusion) => Or(!premise, conclusion);

    public Formula Iff(Formula a, Formula b) => !Xor(a, b);

    public Formula Xor(Formula a, Formula b)
    {
        bool negate = a.IsNegated != b.IsNegated;
        (a, b) = a.Node <= b.Node ? (a.Positive, b.Positive) : (b.Positive, a.Positive);
        Formula result = a == b ? Formula.False : a == Formula.True ? !b : nodes.InternGate(FormulaKind.Xor, [a, b]);
        return result.NegatedIf(negate);
    }

    public Formula Ite(Formula condition, Formula then, Formula otherwise)
    {
        if (condition.IsNegated)
        {
            (condition, then, otherwise) = (!condition, otherwise, then);
        }

        if (condition == Formula.True || then == otherwise)
        {
            return then;
        }

        if (then.Node == 0 || then.Node == condition.Node)
        {
            return then.IsNegated ? And(!condition, otherwise) : Or(condition, otherwise);
        }

        if (otherwise.Node == 0 || otherwise.Node == condition.Node)
        {
            return otherwise == Formula.True || otherwise == !condition ? Or(!condition, then) : And(condition, then);
        }

        return then == !otherwise ? Iff(condition, then) : nodes.InternGate(FormulaKind.Ite, [condition, then, otherwise]);
    }

    /// <summary>For <see cref="Counts"/>, which brings the operands to their normal form.</summary>
    public Formula InternCount(Formula[] operands, long[] weights) => nodes.InternCount(operands, weights);

    /// <summary>The unsigned gate, which may be of another store, with new operands. True is the conjunction of none.</summary>
    public Formula Rebuild(FormulaStore owner, Formula gate, ReadOnlySpan<Formula> operands) => owner.KindOf(gate) switch
    {
        FormulaKind.Xor => Xor(operands[0], operands[1]),
        FormulaKind.Ite => Ite(operands[0], operands[1], operands[2]),
        FormulaKind.Count => this.AtLeast([.. operands.ToArray().Zip(owner.WeightsOf(gate).ToArray())], owner.WeightsOf(gate)[^1]),
        _ => And(operands),
    };

    /// <summary>For copies of gates that are known to differ: the node is neither simplified nor shared with an equal one.</summary>
    public Formula AppendGate(FormulaKind kind, ReadOnlySpan<Formula> operands) => nodes.AppendGate(kind, operands);

    /// <summary>Makes room for a copy of the other store.</summary>
    public void ReserveFor(FormulaStore other) => nodes.Reserve(other.NodeCount + 64, other.nodes.OperandCount + 64);

    /// <summary>The disequalities of all pairs of the points.</summary>
    public Formula Pairwise(ReadOnlySpan<Point> points, Action<int>? afterRow = null)
    {
        var pairs = new List<Formula>();
        for (int later = 1; later < points.Length; later++)
        {
            foreach (Point earlier in points[..later])
            {
                pairs.Add(!Equal(earlier, points[later]));
            }

            afterRow?.Invoke(later);
        }

        return And([.. pairs]);
    }

    public StoreMark Mark() => new(VariableCount, NodeCount);

    /// <summary>Forgets every variable and formula made since the mark. Their handles must not be used again.</summary>
    public void Rollback(StoreMark mark)
    {
        sorts.RemoveRange(mark.VariableCount, sorts.Count - mark.VariableCount);
        nodes.Truncate(mark.NodeCount);
    }

    private Formula Conjoin(ReadOnlySpan<Formula> operands, bool negateOperands)
    {
        if (scratch.Length < operands.Length)
        {
            scratch = new Formula[operands.Length * 2];
        }

        Span<Formula> sorted = scratch.AsSpan(0, operands.Length);
        for (int i = 0; i < operands.Length; i++)
        {
            sorted[i] = operands[i].NegatedIf(negateOperands);
        }

        sorted.Sort();
        int count = 0;
        Formula previous = Formula.True;
        foreach (Formula operand in sorted)
        {
            if (operand == !previous)
            {
                return Formula.False;
            }

            if (operand != previous)
            {
                sorted[count++] = previous = operand;
            }
        }

        return count <= 1 ? previous : nodes.InternGate(FormulaKind.And, sorted[..count]);
    }
}

/// <summary>The size of a store at some moment.</summary>
internal readonly record struct StoreMark(int VariableCount, int NodeCount);
