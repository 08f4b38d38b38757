using DlSmt.Cnf.Clauses;
using DlSmt.Cnf.Differences;
using DlSmt.Cnf.Simplification;
using DlSmt.Theory.Collections;
using DlSmt.Theory.Formulas;

namespace DlSmt.Cnf.Values;

/// <summary>Collects the clauses of a <see cref="ValueProblem"/>, and sets the plain bounds against the anchor aside.</summary>
internal sealed class ValueClauses(FormulaStore store, ValueVariables variables, ValueScale scale, int capacity)
{
    private Vec<Gap> gaps = new(capacity);
    private Vec<int> starts = new();
    private Vec<Grounds?> grounds = new();
    private Vec<(long Low, long High)> intervals = new();

    public List<(Gap Gap, Grounds? Grounds)> Bounds { get; } = [];

    public (Grouped<Gap> Clauses, Grounds?[] Grounds) Build() => (new Grouped<Gap>([.. starts.Span, gaps.Count], [.. gaps.Span]), [.. grounds.Span]);

    /// <param name="name">The name whose block has the clause, if any.</param>
    public void Add(ReadOnlySpan<PairLiteral> clause, PairLiteral? name, Grounds? why)
    {
        if (name is null && clause is [var only])
        {
            AddUnit(only, why);
            return;
        }

        int start = gaps.Count;
        if (name is { } guard)
        {
            gaps.Add(new Gap(variables.NumberOfFlag(guard), ValueProblem.Anchor, 0, 0, IsOutside: false));
        }

        foreach (PairLiteral literal in clause)
        {
            (int left, int right) = Scale(literal);
            if (intervals.Span is [var below, var above] && !Gap.IsFinite(below.Low) && !Gap.IsFinite(above.High))
            {
                gaps.Add(new Gap(left, right, below.High + 1, above.Low - 1, IsOutside: true).From(Math.Max(left, right)));
                continue;
            }

            foreach ((long low, long high) in intervals)
            {
                gaps.Add(new Gap(left, right, low, high, IsOutside: false).From(Math.Max(left, right)));
            }
        }

        starts.Add(start);
        grounds.Add(why);
    }

    /// <summary>One clause for the bounds around the set, and one for each gap in it.</summary>
    private void AddUnit(PairLiteral literal, Grounds? why)
    {
        (int left, int right) = Scale(literal);
        if (Gap.IsFinite(intervals[0].Low) || Gap.IsFinite(intervals.Last.High))
        {
            AddUnit(new Gap(left, right, intervals[0].Low, intervals.Last.High, IsOutside: false), why);
        }

        for (int i = 1; i < intervals.Count; i++)
        {
            AddUnit(new Gap(left, right, intervals[i - 1].High + 1, intervals[i].Low - 1, IsOutside: true), why);
        }
    }

    private void AddUnit(Gap gap, Grounds? why)
    {
        gap = gap.From(Math.Max(gap.Left, gap.Right));
        if (gap is { IsUnary: true, IsOutside: false })
        {
            Bounds.Add((gap, why));
            return;
        }

        starts.Add(gaps.Count);
        gaps.Add(gap);
        grounds.Add(why);
    }

    /// <summary>Leaves the literal's intervals in their field, and returns the numbers of its variables.</summary>
    private (int Left, int Right) Scale(in PairLiteral literal)
    {
        intervals.Clear();
        Sort sort = literal.IsName ? Sort.Bool : store.SortOf(new Variable(literal.Left));
        if (sort == Sort.Bool)
        {
            intervals.Add(literal.Set.Hull.Low.IsFinite ? (1, 1) : (0, 0));
            return (variables.NumberOfFlag(literal), ValueProblem.Anchor);
        }

        foreach (ref readonly Interval interval in literal.Set.Intervals)
        {
            (long low, long high) = scale.Of(interval, sort == Sort.Real);
            if (intervals.Count > 0 && low <= intervals.Last.High + 1)
            {
                intervals.Last.High = Math.Max(high, intervals.Last.High);
            }
            else
            {
                intervals.Add((low, high));
            }
        }

        return (variables.NumberOf(new Variable(literal.Left)), variables.NumberOf(new Variable(literal.Right)));
    }
}
