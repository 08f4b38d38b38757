using DlSmt.Theory;

namespace DlSmt.Search;

/// <summary>
/// Decides a problem of disequalities over short ranges as pure SAT. Difference reasoning sees x != y only as
/// "below or above", which cannot strike a single value out of a range; a literal for each value can.
/// </summary>
internal sealed class SmallDomainSearch : IStrategy
{
    private const long MaxRange = 1024;
    private const long MaxClauses = 12_000_000;
    private const long MaxMeanWidth = 8;

    private readonly ValueProblem problem;
    private readonly EngineOptions options;
    private readonly Effort effort;
    private readonly LemmaChecker? checker;
    private readonly SatSolver sat;
    private readonly SearchCounters counters = new();
    private readonly Colouring? colouring;
    private readonly ValueLiterals literals;

    public SmallDomainSearch(ValueProblem problem, EngineOptions options, Effort effort, Bias bias = Bias.Neither, ClauseRing.Port? port = null)
    {
        (this.problem, this.options, this.effort) = (problem, options, effort);
        checker = options.CheckLemmas ? new LemmaChecker(new EdgeTable(), options.Statistics) : null;
        sat = new SatSolver(options, effort, checker, bias) { Port = port };
        colouring = options.Uses(Technique.ValueSymmetry) ? Colouring.Recognise(problem) : null;
        literals = new ValueLiterals(sat, problem.Lowest, colouring?.Highest ?? problem.Highest);
        for (int clause = 0; clause < problem.ClauseCount; clause++)
        {
            Encode(problem.Clauses[clause]);
        }

        List<List<int>> distinctSets = DistinctSets.Find(problem, effort);
        if (options.Uses(Technique.Counting))
        {
            distinctSets.ForEach(Count);
        }

        if (colouring is not null && distinctSets.Count > 0)
        {
            FixColours(distinctSets[0]);
        }

        options.Statistics.Add("small-domain-encodings");
    }

    /// <summary>About how many clauses the encoding takes, or null if the problem is not of this kind.</summary>
    public static long? SizeOf(ValueProblem problem)
    {
        if (Enumerable.Range(0, problem.VariableCount).Any(variable => problem.Highest[variable] - problem.Lowest[variable] >= MaxRange))
        {
            return null;
        }

        long size = 0;
        long width = 0;
        foreach (Gap gap in problem.Clauses.Items)
        {
            long excluded = gap.IsOutside ? Math.Min(gap.High - gap.Low + 1, MaxRange) : 2;
            width += excluded;
            size += (problem.Highest[gap.Left] - problem.Lowest[gap.Left] + 1) * excluded;
        }

        bool isMostlyExclusions = 2L * problem.Units.Count(gap => gap.IsOutside) > problem.ClauseCount;
        return isMostlyExclusions && width <= MaxMeanWidth * problem.Clauses.Items.Length && size <= MaxClauses ? size : null;
    }

    public Outcome? Run(long steps)
    {
        try
        {
            Verdict verdict = sat.Solve([], effort.After(steps));
            if (verdict != Verdict.Sat)
            {
                return verdict == Verdict.Unsat ? Outcome.Unsat : null;
            }

            long[] values = literals.ReadValues();
            colouring?.Rename(values);
            return Outcome.Sat(problem.ToModel(values));
        }
        finally
        {
            counters.Report(sat, options.Statistics);
        }
    }

    private void Encode(ReadOnlySpan<Gap> clause)
    {
        if (clause.Length == 1)
        {
            Encode(Literal.True, clause[0]);
            return;
        }

        var guards = new Literal[clause.Length];
        for (int i = 0; i < clause.Length; i++)
        {
            guards[i] = sat.NewVariable();
            Encode(guards[i], clause[i]);
        }

        sat.AddClause(guards);
    }

    private void Encode(Literal guard, Gap gap)
    {
        gap = gap.Left == problem.Anchor ? gap.Reversed : gap;
        for (long value = literals.LowestOf(gap.Left); value <= literals.HighestOf(gap.Left); value++)
        {
            Literal taken = literals.Is(gap.Left, value);
            (long low, long high) = (Math.Max(value - gap.High, literals.LowestOf(gap.Right)), Math.Min(value - gap.Low, literals.HighestOf(gap.Right)));
            if (!gap.IsOutside)
            {
                sat.AddClause([!guard, !taken, literals.IsAtMost(gap.Right, high)]);
                sat.AddClause([!guard, !taken, !literals.IsAtMost(gap.Right, low - 1)]);
            }

            for (long other = low; gap.IsOutside && other <= high; other++)
            {
                sat.AddClause([!guard, !taken, !literals.Is(gap.Right, other)]);
            }

            effort.Spend(30 * (gap.IsOutside ? Math.Max(high - low + 1, 1) : 2));
        }
    }

    /// <summary>Variables that all differ cannot outnumber their values, and if they match them, every value is taken.</summary>
    private void Count(List<int> distinct)
    {
        (long low, long high) = (distinct.Min(literals.LowestOf), distinct.Max(literals.HighestOf));
        if (high - low + 1 > distinct.Count)
        {
            return;
        }

        Literal[][] holes = [.. Enumerable.Range(0, (int)(high - low) + 1).Select(offset => distinct.Select(variable => literals.Is(variable, low + offset)).ToArray())];
        checker?.Pigeonhole(holes);
        options.Statistics.Add("counting-lemmas");
        foreach (Literal[] hole in holes)
        {
            sat.AddClause(holes.Length < distinct.Count ? [] : hole);
        }

        distinct.ForEach(variable => literals.Order(variable));
    }

    /// <summary>Any solution can be renamed so that a set of different variables has the first colours, in order.</summary>
    private void FixColours(List<int> distinct)
    {
        options.Statistics.Add("fixed-colours", distinct.Count);
        foreach ((int index, int variable) in distinct.Index())
        {
            sat.AddClause([literals.Is(variable, literals.LowestOf(variable) + index)]);
        }
    }
}
