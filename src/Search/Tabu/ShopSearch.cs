using DlSmt.Cnf.Structures;
using DlSmt.Cnf.Values;
using DlSmt.Search.Strategies;
using DlSmt.Theory.Collections;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Models;
using DlSmt.Theory.Numbers;

namespace DlSmt.Search.Tabu;

/// <summary>
/// Tabu search beside side constraints. It schedules the shop alone; each clause of atoms that the schedule then violates has
/// its nearest alternative made a precedence, and the search goes on. What is left, Booleans above all, is for the complete search.
/// </summary>
internal sealed class ShopSearch(ValueProblem problem, IReadOnlyList<Machine> queues, Model? hint, Effort effort, Rng random) : IPartialSearch
{
    private const long FirstPatience = 20_000_000;

    private readonly List<Gap> chosen = [];
    private long[]? priorities;
    private TabuSearch? tabu;
    private long patience = FirstPatience;
    private long stepsOnChoices;

    public double Promise { get; private set; } = 1;

    public long BestCost => tabu?.BestLateness ?? long.MaxValue;

    public Model BestModel() => tabu!.WithBestSchedule(shop =>
    {
        Model model = problem.ToModel(shop.ReadValues());
        foreach (int operation in Enumerable.Range(0, shop.Count).Where(operation => !shop.Modes[operation].IsEmpty))
        {
            Grant(shop.Modes[operation][shop.Chosen[operation]].Presence, model);
        }

        return model;
    });

    public bool TryMoveOn()
    {
        chosen.Clear();
        priorities = [.. MiddlesOfWindows().Select((middle, variable) => problem.Ranges.IsBounded(variable)
            ? middle + ((problem.Highest[variable] - problem.Lowest[variable]) / 256 * random.Next(64))
            : middle)];
        (tabu, stepsOnChoices) = (null, 0);
        return true;
    }

    public Outcome? Run(long steps)
    {
        long start = effort.Steps;
        tabu ??= Start();
        if (tabu is null)
        {
            Promise = chosen.Count == 0 ? 0 : Promise;
            TryMoveOn();
            return null;
        }

        if (tabu.Run(steps))
        {
            long[] values = tabu.WithBestSchedule(shop => shop.ReadValues());
            if (!TryChooseForViolated(values))
            {
                return Outcome.Sat(BestModel());
            }

            (priorities, tabu) = (values, null);
        }

        // The choices may have left no schedule.
        if (chosen.Count > 0 && (stepsOnChoices += effort.Steps - start) > patience)
        {
            patience *= 2;
            TryMoveOn();
        }

        return null;
    }

    private TabuSearch? Start()
    {
        effort.Spend((20L * problem.ClauseCount) + (1000L * problem.VariableCount));
        TabuSearch? From(Func<Shop, int[]> order, Model? modes = null) =>
            Shop.Of(problem, queues, chosen) is { } shop ? new TabuSearch(WithModesOf(modes, shop), order(shop), effort, random) : null;
        if (priorities is not null || hint is null)
        {
            return From(shop => shop.SortBy(priorities ?? MiddlesOfWindows())!);
        }

        // A hint may be the best schedule so far, or only the first that came up.
        TabuSearch?[] starts =
        [
            From(shop => shop.SortBy(problem.ValuesNear(hint))!, hint),
            From(shop => shop.SortBy(MiddlesOfWindows())!),
            From(shop => shop.Dispatch(MiddlesOfWindows())),
        ];
        return starts.OfType<TabuSearch>().MinBy(start => start.BestLateness);
    }

    private Shop WithModesOf(Model? model, Shop shop)
    {
        Evaluator? evaluator = model is null ? null : new Evaluator(problem.Store, model);
        for (int operation = 0; evaluator is not null && operation < shop.Count; operation++)
        {
            if (shop.Modes[operation].Length > 1 && Array.FindIndex(shop.Modes[operation].ToArray(), mode => evaluator.Holds(mode.Presence)) is var index and >= 0)
            {
                shop.Choose(operation, index);
            }
        }

        return shop;
    }

    private long[] MiddlesOfWindows() => [.. problem.Lowest.Zip(problem.Highest, (low, high) => (low + high) / 2)];

    private bool TryChooseForViolated(long[] values)
    {
        int before = chosen.Count;
        effort.Spend(5L * problem.Clauses.Items.Length);
        long Miss(Gap gap) => Math.Max(gap.Low - (values[gap.Left] - values[gap.Right]), values[gap.Left] - values[gap.Right] - gap.High);
        for (int clause = 0; clause < problem.ClauseCount; clause++)
        {
            bool isOpen = problem.Clauses[clause] is not [{ IsOutside: false }];
            foreach (Gap gap in problem.Clauses[clause])
            {
                isOpen &= !problem.IsFlag(gap.Left) && !gap.Admits(values[gap.Left] - values[gap.Right]) && !(gap.IsUnary && problem.Clauses[clause].Length > 2);
            }

            if (isOpen && problem.Clauses[clause].ToArray().SelectMany(Sides).Where(side => !chosen.Contains(side) && FitsRanges(side)).OrderBy(Miss).ToArray() is [var nearest, ..])
            {
                effort.Spend(10L * chosen.Count);
                chosen.Add(nearest);
            }
        }

        return chosen.Count > before;
    }

    private static Gap[] Sides(Gap gap) => gap.IsOutside
        ? [gap with { Low = -Gap.Unbounded, High = gap.Low - 1, IsOutside = false }, gap with { Low = gap.High + 1, High = Gap.Unbounded, IsOutside = false }]
        : [gap];

    private bool FitsRanges(Gap gap) => !gap.Excludes(problem.Lowest[gap.Left] - problem.Highest[gap.Right], problem.Highest[gap.Left] - problem.Lowest[gap.Right]);

    /// <summary>Makes a presence hold where that takes only setting Booleans, or a variable to a value.</summary>
    private void Grant(Formula presence, Model model)
    {
        FormulaStore store = problem.Store;
        foreach (Formula condition in store.KindOf(presence) == FormulaKind.And && !presence.IsNegated ? store.OperandsOf(presence) : [presence])
        {
            if (store.KindOf(condition) == FormulaKind.Boolean)
            {
                model.SetTruth(store.VariableOf(condition), !condition.IsNegated);
            }
            else if (store.KindOf(condition) == FormulaKind.Equal && !condition.IsNegated && store.AtomOf(condition) is var (left, right, constant))
            {
                (Variable moved, Rational value) = problem.Variables.NumberOf(left) == ValueProblem.Anchor ? (right, model[left] - constant) : (left, model[right] + constant);
                model[moved] = moved.IsZero ? model[moved] : value;
            }
        }
    }
}
