using DlSmt.Theory.Formulas;

namespace DlSmt.Tests.Search;

/// <summary>Small random problems of the kinds that the specialised techniques look for, near the edge of satisfiability.</summary>
internal sealed class StructuredProblems(FormulaStore store, Random random)
{
    private readonly List<Formula> assertions = [];

    /// <summary>Some operations use no machine, some pairs are left free, and some gaps are strict.</summary>
    public List<Formula> JobShop()
    {
        Sort sort = random.Next(2) == 0 ? Sort.Int : Sort.Real;
        Variable origin = random.Next(2) == 0 ? Variable.ZeroOf(sort) : store.NewVariable(sort);
        (int jobCount, int machineCount) = (random.Next(3, 6), random.Next(1, 4));
        int horizon = (4 * jobCount) + random.Next(-2, 4 * machineCount);
        var tasks = new List<(Variable Start, int Duration, int Machine)>();
        for (int job = 0; job < jobCount; job++)
        {
            (Variable before, int lag) = (origin, random.Next(4));
            foreach (int machine in Enumerable.Range(0, machineCount).OrderBy(_ => random.Next()))
            {
                tasks.Add((store.NewVariable(sort), random.Next(1, 8), machine));
                assertions.Add(Precedes(before, lag, tasks[^1].Start));
                (before, lag) = (tasks[^1].Start, tasks[^1].Duration);
            }

            assertions.Add(Precedes(before, lag - horizon + random.Next(4), origin));
        }

        assertions.AddRange(Pairs(tasks).Where(pair => pair.A.Machine == pair.B.Machine && random.Next(60) > 0)
            .Select(pair => store.Or(Precedes(pair.A.Start, pair.A.Duration, pair.B.Start), Precedes(pair.B.Start, pair.B.Duration, pair.A.Start))));
        return assertions;
    }

    public List<Formula> ParallelMachines()
    {
        (int machines, int horizon) = (random.Next(1, 4), random.Next(3, 6));
        var tasks = new List<(Variable Machine, Variable Start, int Duration, int Job)>();
        for (int area = 0, job = 0; area < (machines * horizon) - 1 && tasks.Count < 7; area += tasks[^1].Duration)
        {
            int duration = random.Next(1, 4);
            job += random.Next(3) > 0 ? 1 : 0;
            tasks.Add((Ranged(0, machines - 1), Ranged(0, horizon - duration), duration, job));
        }

        assertions.AddRange(tasks.Zip(tasks.Skip(1)).Where(pair => pair.First.Job == pair.Second.Job)
            .Select(pair => Precedes(pair.First.Start, pair.First.Duration - (random.Next(5) / 4), pair.Second.Start)));
        assertions.AddRange(Pairs(tasks).Where(pair => pair.A.Job != pair.B.Job && random.Next(40) > 0).Select(pair => store.Or(
            !store.Equal(pair.A.Machine, pair.B.Machine, 0), Precedes(pair.A.Start, pair.A.Duration, pair.B.Start), Precedes(pair.B.Start, pair.B.Duration, pair.A.Start))));
        return assertions;
    }

    /// <summary>Ranges are full, cut short as symmetry breaking does, or cut shorter than that allows.</summary>
    public List<Formula> Colouring()
    {
        (int colours, int first, int shape) = (random.Next(2, 6), random.Next(-2, 3), random.Next(3));
        Variable[] nodes = [.. Enumerable.Range(0, random.Next(4, 10)).Select(index =>
            Ranged(first, first + Math.Min(colours - 1, shape == 0 ? colours : shape == 1 ? index : Math.Max(0, index - random.Next(2)))))];
        assertions.AddRange(Pairs(nodes).Where(_ => random.Next(7) < colours).Select(pair => !store.Equal(pair.A, pair.B, 0)));
        return assertions;
    }

    /// <summary>Disequalities with offsets and separations, mixed with a few arbitrary clauses.</summary>
    public List<Formula> Channels()
    {
        int count = random.Next(3, 7);
        Variable[] nodes = [.. Enumerable.Range(0, count).Select(_ => Ranged(random.Next(4) / 3, count - 1 + (random.Next(6) / 5)))];
        foreach ((Variable a, Variable b) in Pairs(nodes))
        {
            assertions.Add(random.Next(10) == 0 ? store.Or(Precedes(a, 2, b), Precedes(b, 1, a)) : !store.Equal(a, b, 0));
            assertions.Add(!store.Equal(a, b, random.Next(-3, 4)));
        }

        assertions.AddRange(Enumerable.Range(0, random.Next(4)).Select(_ => store.Or([.. Enumerable.Range(0, random.Next(1, 4)).Select(_ => AnyAtom([Variable.IntZero, .. nodes]))])));
        return assertions;
    }

    private static IEnumerable<(T A, T B)> Pairs<T>(IReadOnlyList<T> items) => items.SelectMany((a, index) => items.Take(index).Select(b => (a, b)));

    private Formula AnyAtom(Variable[] variables)
    {
        (Variable a, Variable b, int constant) = (variables[random.Next(variables.Length)], variables[random.Next(variables.Length)], random.Next(-2, 3));
        return (random.Next(2) == 0 ? store.Equal(a, b, constant) : store.AtMost(a, b, constant)).NegatedIf(random.Next(2) == 0);
    }

    private Formula Precedes(Variable before, int lag, Variable after) =>
        store.SortOf(before) == Sort.Real && random.Next(30) == 0 ? store.LessThan(before, after, -lag) : store.AtMost(before, after, -lag);

    private Variable Ranged(int low, int high)
    {
        Variable variable = store.NewVariable(Sort.Int);
        assertions.Add(random.Next(2) == 0
            ? store.And(Precedes(Variable.IntZero, low, variable), store.AtMost(variable, Variable.IntZero, high))
            : store.Or([.. Enumerable.Range(low, high - low + 1).Select(value => store.Equal(variable, Variable.IntZero, value))]));
        return variable;
    }
}
