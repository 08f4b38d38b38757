using System.Numerics;
using DlSmt.Theory;

namespace DlSmt.Search;

/// <summary>Recognises a <see cref="ValueProblem"/>, giving up at the first thing that does not belong in one.</summary>
internal sealed class ValueProblemReader(FormulaStore store, Effort effort)
{
    // With this, no path through the largest accepted problem comes near Gap.Unbounded.
    private const long MaxConstant = 1L << 36;
    private const int MaxVariables = 1 << 20;

    private readonly int[] numbers = new int[store.VariableCount];
    private readonly List<Variable> variables = [];
    private Vec<Formula> atoms = new();
    private Vec<int> clauseEnds = new();
    private Vec<Formula> pending = new();
    private Vec<Gap> gaps = new();
    private long denominator = 1;
    private bool hasStrictReal;

    public ValueProblem? Read(IReadOnlyList<Formula> assertions)
    {
        if (!store.Conjuncts(assertions).TrueForAll(TryFlatten) || variables.Count is 0 or > MaxVariables)
        {
            return null;
        }

        long realFactor = denominator * (hasStrictReal ? variables.Count : 1);
        var clauses = new GroupBuilder<Gap>(atoms.Count);
        for (int clause = 0; clause < clauseEnds.Count; clause++)
        {
            if (!TryScale(atoms.Span[(clause == 0 ? 0 : clauseEnds[clause - 1])..clauseEnds[clause]], realFactor))
            {
                return null;
            }

            foreach (Gap gap in Merge(gaps.Span))
            {
                clauses.Add(clause, gap);
            }
        }

        var ranges = new RangeFinder(variables.Count, clauses.Build(clauseEnds.Count), clauseEnds.Count, effort);
        return ranges.IsEmpty ? null : new ValueProblem
        {
            Store = store,
            Variables = [.. variables],
            RealFactor = realFactor,
            Anchor = ranges.Anchor,
            Lowest = ranges.Lowest,
            Highest = ranges.Highest,
            Clauses = ranges.Remaining,
            ClauseCount = ranges.RemainingCount,
        };
    }

    /// <summary>Joins the intervals on each pair that touch, and two opposite half-lines into one interval to stay outside.</summary>
    private static Span<Gap> Merge(Span<Gap> clause)
    {
        clause.Sort(static (a, b) => (a.Left, a.Right, a.IsOutside, a.Low).CompareTo((b.Left, b.Right, b.IsOutside, b.Low)));
        int last = 0;
        foreach (Gap gap in clause[1..])
        {
            Gap previous = clause[last];
            bool canJoin = previous.Left == gap.Left && previous.Right == gap.Right && !gap.IsOutside;
            if (canJoin && !previous.IsOutside && gap.Low <= previous.High + 1)
            {
                clause[last] = previous with { High = Math.Max(previous.High, gap.High) };
            }
            else if (canJoin && !Gap.IsFinite(previous.Low) && !Gap.IsFinite(gap.High))
            {
                clause[last] = new Gap(gap.Left, gap.Right, previous.High + 1, gap.Low - 1, IsOutside: true);
            }
            else
            {
                clause[++last] = gap;
            }
        }

        return clause[..(last + 1)];
    }

    private bool TryFlatten(Formula conjunct)
    {
        pending.Add(conjunct);
        while (pending.Count > 0)
        {
            effort.Spend(60);
            Formula formula = pending.Pop();
            FormulaKind kind = store.KindOf(formula);
            if (kind == FormulaKind.And && formula.IsNegated)
            {
                foreach (Formula operand in store.OperandsOf(formula))
                {
                    pending.Add(!operand);
                }
            }
            else if (kind is not (FormulaKind.AtMost or FormulaKind.Equal) || !TryAdd(formula))
            {
                return false;
            }
        }

        clauseEnds.Add(atoms.Count);
        return true;
    }

    private bool TryAdd(Formula formula)
    {
        Atom atom = store.AtomOf(formula);
        Number(atom.Left);
        Number(atom.Right);
        hasStrictReal |= formula.IsNegated && store.SortOf(atom.Left) == Sort.Real;
        if (!atom.Constant.IsInteger)
        {
            denominator = (long)BigInteger.Min(Rational.WithDenominatorOf(denominator, atom.Constant), MaxConstant);
        }

        // Opening shared disjunctions could take exponential space.
        atoms.Add(formula);
        return denominator < MaxConstant && atoms.Count <= 8L * store.NodeCount;
    }

    private int Number(Variable variable)
    {
        if (numbers[variable.Index] == 0)
        {
            variables.Add(variable);
            numbers[variable.Index] = variables.Count;
        }

        return numbers[variable.Index] - 1;
    }

    private bool TryScale(ReadOnlySpan<Formula> clause, long realFactor)
    {
        gaps.Clear();
        foreach (Formula formula in clause)
        {
            effort.Spend(60);
            Atom atom = store.AtomOf(formula);
            Rational scaled = store.SortOf(atom.Left) == Sort.Real ? atom.Constant * realFactor : atom.Constant;
            if (!scaled.TryGetInt64(out long constant) || Math.Abs(constant) > MaxConstant)
            {
                return false;
            }

            (int left, int right) = (Number(atom.Left), Number(atom.Right));
            Gap gap = store.KindOf(formula) == FormulaKind.Equal ? new Gap(left, right, constant, constant, formula.IsNegated)
                : formula.IsNegated ? new Gap(left, right, constant + 1, Gap.Unbounded, IsOutside: false)
                : new Gap(left, right, -Gap.Unbounded, constant, IsOutside: false);
            gaps.Add(gap.From(Math.Max(left, right)));
        }

        return true;
    }
}
