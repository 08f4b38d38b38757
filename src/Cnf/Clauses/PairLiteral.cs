using DlSmt.Cnf.Differences;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Numbers;

namespace DlSmt.Cnf.Clauses;

/// <summary>Left - Right is in Set: all that a clause says about one pair of variables. In a <see cref="ClauseView"/> it may be a name instead.</summary>
internal readonly record struct PairLiteral(int Left, int Right, DifferenceSet Set)
{
    public (int Left, int Right) Pair => (Left, Right);

    /// <summary>The pair as one number, for tables.</summary>
    public long Key => KeyOf(Left, Right);

    public bool IsName => Left < 0;

    /// <summary>The block that a name stands for.</summary>
    public int Block => ~Left;

    // The multiplier is odd, so keys differ exactly if pairs do, and a table's hash sees both halves mixed.
    public static long KeyOf(int left, int right) => (((long)left << 32) | (uint)right) * -0x61C8864680B583EBL;

    public static PairLiteral NameOf(int block) => new(~block, 0, PairReader.Truth);

    /// <summary>The constraint on <paramref name="variable"/> minus the other variable.</summary>
    public DifferenceSet SeenFrom(int variable) => variable == Left ? Set : Set.Negate();

    /// <summary>A formula that says the same: bounds around the set, and a two-way disjunction for each gap in it.</summary>
    public Formula ToFormula(FormulaStore store)
    {
        (Variable left, Variable right) = (new Variable(Left), new Variable(Right));
        if (Set.IsEmpty || Set.IsAll || store.SortOf(left) == Sort.Bool)
        {
            return Set.IsEmpty || Set.IsAll ? Formula.Of(Set.IsAll) : ChoiceOfTruths(store.Boolean(left));
        }

        ReadOnlySpan<Interval> intervals = Set.Intervals;
        var parts = new Formula[intervals.Length];
        parts[0] = Confine(store, left, right, Set.Hull);
        for (int i = 1; i < intervals.Length; i++)
        {
            parts[i] = !Confine(store, left, right, new Interval(intervals[i - 1].High.Next(Set.IsIntegral), intervals[i].Low.Previous(Set.IsIntegral)));
        }

        return store.And(parts);
    }

    private static Formula Confine(FormulaStore store, Variable left, Variable right, Interval interval) =>
        interval.Low == interval.High
            ? store.Equal(left, right, interval.Low.Value)
            : store.And(Bound(store, left, right, interval.High), Bound(store, right, left, -interval.Low));

    private static Formula Bound(FormulaStore store, Variable left, Variable right, Endpoint high) =>
        !high.IsFinite ? Formula.True : high.IsClosed ? store.AtMost(left, right, high.Value) : store.LessThan(left, right, high.Value);

    private Formula ChoiceOfTruths(Formula boolean) => boolean.NegatedIf(Set.Contains(Rational.Zero));
}
