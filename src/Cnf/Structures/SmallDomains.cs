using DlSmt.Cnf.Values;

namespace DlSmt.Cnf.Structures;

/// <summary>
/// The variables that are better searched value by value: those with few values, from which clauses exclude single values
/// or short stretches. Difference reasoning sees x != y only as "below or above", which cannot strike a value out of a range.
/// </summary>
internal sealed class SmallDomains
{
    /// <summary>An exclusion of up to this many values is encoded value by value.</summary>
    public const int NarrowExclusion = 12;

    public const long MaxClauses = 12_000_000;

    private const int ClausesPerValue = 12;
    private const int ClausesOfAGuard = 10;

    private readonly Domains domains;
    private readonly bool[] isSmall;

    private SmallDomains(ValueProblem problem, Domains domains)
    {
        (this.domains, isSmall) = (domains, new bool[problem.VariableCount]);
        for (int clause = 0; clause < problem.ClauseCount; clause++)
        {
            foreach (Gap gap in Domains.IsHole(problem.Clauses[clause]) ? [] : problem.Clauses[clause])
            {
                if (problem.IsFlag(gap.Left) || IsNarrow(gap, domains))
                {
                    isSmall[gap.Left] = isSmall[gap.Right] = true;
                }
            }
        }

        isSmall[ValueProblem.Anchor] = true;
        foreach (Gap gap in problem.Clauses.Items.Where(gap => !gap.IsUnary && isSmall[gap.Left] && isSmall[gap.Right]))
        {
            Size += domains[gap.Left]!.Length * (IsNarrow(gap, domains) ? ExcludedBy(gap, domains) : 2);
        }

        Count = Enumerable.Range(1, problem.Variables.NumericCount - 1).Count(variable => isSmall[variable]);
        IsMostlyDisequalities = problem.Clauses.Items.Where(gap => gap.IsOutside && !gap.IsUnary).Sum(gap => IsNarrow(gap, domains) && ExcludedBy(gap, domains) == 1 ? 1 : -1) > 0;
        Size += Enumerable.Range(0, isSmall.Length).Sum(variable => (long)ClausesPerValue * (this[variable]?.Length ?? 0));
    }

    /// <summary>About how many clauses their encoding takes, that of the values themselves included.</summary>
    public long Size { get; }

    /// <summary>How many numeric variables they are.</summary>
    public int Count { get; }

    /// <summary>Whether most exclusions are of a single value.</summary>
    public bool IsMostlyDisequalities { get; }

    /// <summary>Null for a variable that is not among them.</summary>
    public long[]? this[int variable] => isSmall[variable] ? domains[variable] : null;

    /// <summary>Null unless most of the choices between numbers are such exclusions, and their encoding is of a size to hold.</summary>
    public static SmallDomains? Find(ValueProblem problem, Domains domains)
    {
        (int exclusions, int others) = (0, 0);
        int[] guarded = new int[problem.VariableCount];
        for (int clause = 0; clause < problem.ClauseCount; clause++)
        {
            ReadOnlySpan<Gap> gaps = problem.Clauses[clause];
            int atoms = gaps.Length - problem.FlagsIn(clause);
            if (atoms > 0 && gaps is not [{ IsOutside: false }] && !Domains.IsHole(gaps))
            {
                // A flag beside an exclusion may be a guard of many. Otherwise it says more than a choice of values.
                bool isExclusion = gaps is [var only] ? IsNarrow(only, domains)
                    : gaps is [var first, var second] && atoms == 1 && (IsNarrow(first, domains) || IsNarrow(second, domains)) && ++guarded[Math.Max(first.Left, second.Left)] > ClausesOfAGuard;
                (exclusions, others) = isExclusion ? (exclusions + 1, others) : (exclusions, others + 1);
            }
        }

        return exclusions > others && new SmallDomains(problem, domains) is { Size: <= MaxClauses } small ? small : null;
    }

    private static bool IsNarrow(Gap gap, Domains domains) =>
        gap.IsOutside && domains[gap.Left] is [_, ..] && domains[gap.Right] is [_, ..] && ExcludedBy(gap, domains) <= NarrowExclusion;

    /// <summary>About how many values of one variable a value of the other rules out.</summary>
    private static long ExcludedBy(Gap gap, Domains domains) =>
        domains[gap.Left] is var values ? 1 + ((gap.High - gap.Low) * values!.Length / (values[^1] - values[0] + 1)) : 0;
}
