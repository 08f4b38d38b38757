using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;

namespace DlSmt.Search.Lookahead;

/// <summary>
/// Cuts a problem into cubes by look-ahead, as in cube and conquer (Heule, Kullmann, Wieringa and Biere).
/// The cubes are the leaves of a tree in which every inner node has a formula on one side and its negation on the other.
/// They therefore cover every assignment whatever the look-ahead believes: it decides only how even the parts are.
/// </summary>
internal sealed class CubeSplitter(Problem problem, EngineOptions options)
{
    private const int Candidates = 100;
    private const long SearchSteps = 20_000_000;
    private const long ProbeSteps = 200_000_000;

    private readonly Prober prober = new(problem, options);

    /// <summary>That many cubes, any known to be satisfiable first and then the hardest; fewer only if the problem has too few subformulas to tell them apart.</summary>
    public List<Formula[]> Split(int count)
    {
        var finished = new List<Formula[]>();
        var open = new PriorityQueue<Leaf, double>();
        Add([]);
        while (open.Count + finished.Count < count && open.TryDequeue(out Leaf? leaf, out _))
        {
            if ((leaf.Branch ?? AnyUnused(leaf.Cube)) is { } branch)
            {
                Add([.. leaf.Cube, branch]);
                Add([.. leaf.Cube, !branch]);
            }
            else
            {
                finished.Add(leaf.Cube);
            }
        }

        return [.. open.UnorderedItems.OrderBy(item => (!item.Element.HasModel, item.Priority)).Select(item => item.Element.Cube), .. finished];

        void Add(Formula[] cube)
        {
            // When there are too many subformulas to try them all, a short search picks out those that matter.
            Verdict verdict = prober.Subformulas.Count > Candidates ? prober.Search(cube, SearchSteps) : Verdict.Unknown;
            Formula? branch = verdict != Verdict.Unsat && prober.Enter(cube) ? LookAhead() : null;

            // The leaf with the fewest literals fixed is taken for the hardest. Refuted ones come last, shallowest first.
            open.Enqueue(new Leaf(cube, branch, verdict == Verdict.Sat), branch is null ? (double)int.MaxValue + cube.Length : prober.Fixed);
        }
    }

    /// <summary>The formula that fixes most on both of its sides, or null if the current cube needs no more cutting.</summary>
    private Formula? LookAhead()
    {
        long limit = prober.Steps + ProbeSteps;
        var scored = new List<(Formula Formula, double Score)>();
        foreach (Formula candidate in prober.Subformulas.OrderByDescending(prober.ActivityOf).Where(prober.IsOpen))
        {
            (double? ifTrue, double? ifFalse) = (prober.Try(candidate), prober.Try(!candidate));
            if (ifTrue is { } first && ifFalse is { } second)
            {
                // The product prefers two fair halves to one tiny and one nearly whole.
                scored.Add((candidate, first * second));
            }
            else if (!prober.Assume(candidate.NegatedIf(ifTrue is null)))
            {
                return null;
            }

            if (scored.Count >= Candidates || (prober.Steps > limit && scored.Count > 0))
            {
                break;
            }
        }

        return scored.Where(entry => prober.IsOpen(entry.Formula)).OrderByDescending(entry => entry.Score).Select(entry => (Formula?)entry.Formula).FirstOrDefault();
    }

    private Formula? AnyUnused(Formula[] cube) =>
        prober.Subformulas.Where(formula => !cube.Contains(formula) && !cube.Contains(!formula)).Select(formula => (Formula?)formula).FirstOrDefault();

    private sealed record Leaf(Formula[] Cube, Formula? Branch, bool HasModel);
}
