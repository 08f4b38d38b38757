using DlSmt.Cnf.Differences;
using DlSmt.Theory.Formulas;

namespace DlSmt.Cnf.Elimination;

/// <summary>
/// The minimum-degree order, stopped at a width limit. Ties go to the smallest estimated table, so a chain is merged
/// in balanced halves. The zero variables are never eliminated: they are the origin of every model.
/// </summary>
internal sealed class EliminationOrder
{
    // A variable in more relations than this waits until some have been merged.
    private const int MostInputs = 256;
    private const float Huge = 1e30f;

    private readonly int widthLimit;
    private readonly List<Factor>?[] occurrences;
    private readonly int[] liveCounts;
    private readonly bool[] kept;
    private readonly int[] versions;
    private readonly int[] stamps;
    private readonly int[] hits;
    private readonly float[] sizes;
    private readonly List<int> bag = [];
    private readonly SortedSet<int> hubs = [];
    private readonly List<Factor> steps = [];
    private readonly PriorityQueue<(int Variable, int Version), (int Degree, float Size)> candidates = new();
    private int stamp;

    public EliminationOrder(FormulaStore store, List<Factor> factors, List<Formula> opaque, int widthLimit)
    {
        int count = store.VariableCount;
        this.widthLimit = widthLimit;
        (occurrences, liveCounts, kept) = (new List<Factor>?[count], new int[count], new bool[count]);
        (versions, stamps, hits, sizes) = (new int[count], new int[count], new int[count], new float[count]);
        kept[Variable.IntZero.Index] = kept[Variable.RealZero.Index] = true;
        foreach (Formula node in opaque.Count > 0 ? store.Reachable(opaque) : [])
        {
            foreach (Variable variable in store.VariablesOf(node))
            {
                kept[variable.Index] = true;
            }
        }

        factors.ForEach(Register);
    }

    public List<Factor> Steps(Meter meter)
    {
        // A conjunct sheds its private variables first, however many it has.
        for (int variable = 0; variable < kept.Length; variable++)
        {
            if (!kept[variable] && liveCounts[variable] == 1 && Survey(variable, int.MaxValue) && bag.Count > 2)
            {
                meter.Spend(100 * bag.Count);
                Eliminate(variable);
            }
        }

        for (int variable = 0; variable < kept.Length; variable++)
        {
            meter.Spend(100);
            Consider(variable);
        }

        while (candidates.Count > 0 || ConsiderHubs(meter))
        {
            (int Variable, int Version) next = candidates.Dequeue();
            meter.Spend(1000);
            if (next.Version == versions[next.Variable] && liveCounts[next.Variable] > 0 && Survey(next.Variable, widthLimit))
            {
                Array.ForEach(Eliminate(next.Variable).Scope, Consider);
            }
        }

        return steps;
    }

    /// <summary>Every pair of intervals, or one shifted bitset for each point of the smaller side.</summary>
    private static float SeriesCost(float pairs, float range) => 1000 + Math.Min(50 * pairs, range * (50 + (MathF.Sqrt(pairs) / 64)));

    private void Register(Factor factor)
    {
        foreach (int variable in factor.Scope)
        {
            liveCounts[variable]++;
            if (!kept[variable])
            {
                (occurrences[variable] ??= []).Add(factor);
            }
        }
    }

    private void Consider(int variable)
    {
        if (liveCounts[variable] > MostInputs && !kept[variable])
        {
            hubs.Add(variable);
        }
        else
        {
            Enqueue(variable);
        }
    }

    /// <summary>A hub is surveyed only when nothing else is left to do, or each of its neighbours would pay for that.</summary>
    private bool ConsiderHubs(Meter meter)
    {
        foreach (int hub in hubs)
        {
            meter.Spend(30L * liveCounts[hub]);
            Enqueue(hub);
        }

        hubs.Clear();
        return candidates.Count > 0;
    }

    private void Enqueue(int variable)
    {
        versions[variable]++;
        if (!kept[variable] && liveCounts[variable] > 0 && Survey(variable, widthLimit))
        {
            candidates.Enqueue((variable, versions[variable]), (bag.Count, JoinSize(variable)));
        }
    }

    /// <summary>Collects the variable and its neighbours in the bag, or gives up at the limit.</summary>
    private bool Survey(int variable, int mostNeighbours)
    {
        stamp++;
        bag.Clear();
        List<Factor> factors = occurrences[variable]!;
        for (int i = factors.Count - 1; i >= 0; i--)
        {
            Factor factor = factors[i];
            if (factor.IsConsumed)
            {
                factors[i] = factors[^1];
                factors.RemoveAt(factors.Count - 1);
                continue;
            }

            AddToBag(factor);
            if (bag.Count - 1 > mostNeighbours || (liveCounts[variable] > MostInputs && factors.Count - i > MostInputs && bag.Count > 3))
            {
                return false;
            }
        }

        return true;
    }

    private void AddToBag(Factor factor)
    {
        foreach (int member in factor.Scope)
        {
            if (stamps[member] != stamp)
            {
                (stamps[member], hits[member], sizes[member]) = (stamp, 0, 0);
                bag.Add(member);
            }

            hits[member]++;
            sizes[member] = Math.Max(sizes[member], factor.Scope.Length == 2 ? factor.Size : 1);
        }
    }

    /// <summary>Constraints on one pair are intersected; all others multiply.</summary>
    private float JoinSize(int variable)
    {
        float size = 1;
        foreach (int member in bag)
        {
            size *= member == variable ? 1 : sizes[member];
        }

        foreach (Factor factor in occurrences[variable]!)
        {
            size *= factor.Scope.Length > 2 ? factor.Size : 1;
        }

        return Math.Min(size, Huge);
    }

    private Factor Eliminate(int variable)
    {
        Factor[] inputs = [.. occurrences[variable]!];
        bool series = bag.Count <= 3 && Array.TrueForAll(inputs, input => input.Scope.Length <= 2);
        bool Goes(int member) => member == variable || (!series && !kept[member] && hits[member] == liveCounts[member]);
        int[] scope = [.. bag.FindAll(member => !Goes(member))];
        float range = Math.Min(inputs.Sum(input => input.Range), Huge);
        float joined = JoinSize(variable);
        float size = Math.Min(joined, MathF.Pow(range + 1, Math.Max(scope.Length - 1, 0)));
        var step = new Factor
        {
            Scope = scope,
            Eliminated = [.. bag.FindAll(Goes)],
            Inputs = inputs,
            IsSeries = series,
            Choices = inputs.Sum(input => input.Choices),
            Range = range,
            Size = size,
            Cost = Math.Min(Huge, series ? SeriesCost(joined, range) : 20 * bag.Count * bag.Count * joined * (size + bag.Count)),
        };
        foreach (Factor input in inputs)
        {
            input.IsConsumed = true;
            Array.ForEach(input.Scope, member => liveCounts[member]--);
        }

        Register(step);
        steps.Add(step);
        return step;
    }
}
