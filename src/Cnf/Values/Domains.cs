using DlSmt.Cnf.Simplification;
using DlSmt.Theory.Collections;

namespace DlSmt.Cnf.Values;

/// <summary>The values of each variable that has few: those of its range that lie in none of its holes.</summary>
internal sealed class Domains
{
    public const int MostValues = 1024;

    private readonly ValueProblem problem;
    private readonly Grouped<int> holes;
    private readonly long[]?[] values;
    private readonly bool[] isListed;

    public Domains(ValueProblem problem)
    {
        this.problem = problem;
        var builder = new GroupBuilder<int>();
        for (int clause = 0; clause < problem.ClauseCount; clause++)
        {
            if (IsHole(problem.Clauses[clause]))
            {
                builder.Add(problem.Clauses[clause][0].Left, clause);
            }
        }

        (holes, values, isListed) = (builder.Build(problem.VariableCount), new long[]?[problem.VariableCount], new bool[problem.VariableCount]);
    }

    /// <summary>In rising order; null if there are too many. A list is made only when it is asked for.</summary>
    public long[]? this[int variable]
    {
        get
        {
            if (!isListed[variable])
            {
                (isListed[variable], values[variable]) = (true, problem.Ranges.IsBounded(variable) ? List(variable) : null);
            }

            return values[variable];
        }
    }

    public static bool IsHole(ReadOnlySpan<Gap> clause) => clause is [{ IsUnary: true, IsOutside: true }];

    public Grounds? GroundsOf(int variable) =>
        Grounds.Join(holes[variable].ToArray().Select(clause => problem.ClauseGrounds[clause]).Append(problem.Ranges.GroundsOf(variable)));

    private long[]? List(int variable)
    {
        long highest = problem.Highest[variable];
        List<Gap> ends = [.. holes[variable].ToArray().Select(clause => problem.Clauses[clause][0]).Where(hole => hole.Low <= highest).OrderBy(hole => hole.Low)];
        ends.Add(new Gap(variable, ValueProblem.Anchor, highest + 1, highest + 1, IsOutside: true));
        var found = new List<long>();
        long next = problem.Lowest[variable];
        foreach (Gap hole in ends)
        {
            if (found.Count + (hole.Low - next) > MostValues)
            {
                return null;
            }

            for (; next < hole.Low; next++)
            {
                found.Add(next);
            }

            next = Math.Max(next, hole.High + 1);
        }

        return [.. found];
    }
}
