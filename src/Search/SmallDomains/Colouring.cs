namespace DlSmt.Search;

/// <summary>
/// A problem whose values are mere names: nothing but x != y, over ranges with a common start. A range may stop short
/// where numbering the colours by first use would stay inside it anyway; such ranges are widened, and restored by renaming.
/// </summary>
internal sealed class Colouring
{
    private readonly int[] byRange;
    private readonly long first;

    private Colouring(ValueProblem problem, int[] byRange)
    {
        this.byRange = byRange;
        first = problem.Lowest[byRange[0]];
        Highest = [.. problem.Highest];
        foreach (int variable in byRange)
        {
            Highest[variable] = problem.Highest[byRange[^1]];
        }
    }

    /// <summary>The widened upper bounds, under which any renaming of the colours turns a solution into a solution.</summary>
    public long[] Highest { get; }

    public static Colouring? Recognise(ValueProblem problem)
    {
        int[] byRange = [.. Enumerable.Range(0, problem.VariableCount).Where(variable => variable != problem.Anchor).OrderBy(variable => problem.Highest[variable])];
        (long first, long last) = (problem.Lowest[byRange[0]], problem.Highest[byRange[^1]]);
        bool isColouring = problem.Clauses.Items.Length == problem.ClauseCount
            && Array.TrueForAll(problem.Clauses.Items, gap => gap is { IsDisequality: true, Low: 0 } && gap.Left != problem.Anchor && gap.Right != problem.Anchor)
            && byRange.Index().All(entry => problem.Lowest[entry.Item] == first && problem.Highest[entry.Item] >= Math.Min(last, first + entry.Index));
        return isColouring ? new Colouring(problem, byRange) : null;
    }

    public void Rename(long[] values)
    {
        var names = new Dictionary<long, long>();
        foreach (int variable in byRange)
        {
            names.TryAdd(values[variable], first + names.Count);
            values[variable] = names[values[variable]];
        }
    }
}
