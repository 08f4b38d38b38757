namespace DlSmt.Theory.Formulas;

/// <summary>Builds Count nodes in a normal form, in which each operand is a different node and none is needed or idle by itself.</summary>
internal static class Counts
{
    /// <summary>The weights of one count, and its threshold, must stay below this together.</summary>
    public const long LargestTotal = 1L << 60;

    /// <summary>That the weights of the formulas that hold add up to at least the threshold. A weight may have either sign.</summary>
    public static Formula AtLeast(this FormulaStore store, List<(Formula Formula, long Weight)> summands, long threshold)
    {
        var weights = new Dictionary<Formula, long>(summands.Count);
        foreach ((Formula formula, long weight) in summands)
        {
            threshold -= formula.IsNegated ? weight : 0;
            weights[formula.Positive] = weights.GetValueOrDefault(formula.Positive) + (formula.IsNegated ? -weight : weight);
        }

        threshold -= (weights.Remove(Formula.True, out long certain) ? certain : 0) + weights.Values.Sum(weight => Math.Min(weight, 0));
        (Formula Formula, long Weight)[] terms =
        [
            .. weights.Where(entry => entry.Value != 0).Select(entry => (Formula: entry.Key.NegatedIf(entry.Value < 0), Weight: Math.Min(Math.Abs(entry.Value), threshold)))
                .OrderByDescending(term => term.Weight).ThenBy(term => term.Formula.Code),
        ];
        long slack = terms.Sum(term => term.Weight) - threshold;
        if (threshold <= 0 || slack < 0)
        {
            return Formula.Of(threshold <= 0);
        }

        int needed = terms.Count(term => term.Weight > slack);
        Formula[] operands = Array.ConvertAll(terms, term => term.Formula);
        return needed > 0 ? store.And([.. operands[..needed], store.AtLeast([.. terms[needed..]], threshold - terms[..needed].Sum(term => term.Weight))])
            : terms[^1].Weight == threshold ? store.Or(operands)
            : store.InternCount(operands, [.. terms.Select(term => term.Weight), threshold]);
    }

    /// <summary>What a Count says with its sign: the weights of these formulas that hold, heaviest first, reach the threshold.</summary>
    public static (List<(Formula Formula, long Weight)> Summands, long Threshold) CountOf(this FormulaStore store, Formula count)
    {
        ReadOnlySpan<long> weights = store.WeightsOf(count);
        var summands = new List<(Formula Formula, long Weight)>(weights.Length);
        foreach (Formula operand in store.OperandsOf(count))
        {
            summands.Add((operand.NegatedIf(count.IsNegated), weights[summands.Count]));
        }

        return (summands, count.IsNegated ? summands.Sum(summand => summand.Weight) - weights[^1] + 1 : weights[^1]);
    }
}
