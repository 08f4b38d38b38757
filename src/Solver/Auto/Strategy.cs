using DlSmt.Cnf;
using DlSmt.Theory;

namespace DlSmt.Solving;

internal enum Route : byte
{
    /// <summary>Clause learning goes on with the whole problem.</summary>
    Cdcl,

    PointAlgebra,

    /// <summary>Dynamic programming decides everything.</summary>
    Elimination,

    /// <summary>Dynamic programming shrinks the problem for clause learning.</summary>
    Fringe,

    /// <summary>Each independent part gets a clause-learning engine.</summary>
    Parts,
}

/// <summary>What <c>auto</c> does with a problem that a short run of clause learning has not settled, and why.</summary>
internal sealed record Strategy(Route Route, string Reason, EliminationPlan? Plan = null)
{
    // Tables on more variables than this rarely stay small.
    private const int WidthLimit = 6;

    // Clause learning may need every combination of the choices that one summary replaces; below this many that is cheap.
    private const int ManyChoices = 12;

    // Splitting off less than this is not worth what the running engine has learned.
    private const double LargestPartShare = 0.8;

    public static Strategy Choose(FormulaStore store, List<Formula> conjuncts, EngineOptions options, Budget budget)
    {
        if (conjuncts.Contains(Formula.False))
        {
            return new(Route.Cdcl, "an assertion is false as it stands");
        }

        if (options.Uses(Technique.PointAlgebra) && IsPointAlgebra(store, conjuncts, budget))
        {
            return new(Route.PointAlgebra, "every constraint compares two variables, which takes linear time");
        }

        if (options.Uses(Technique.Elimination) || options.Uses(Technique.Fringe))
        {
            var plan = new EliminationPlan(store, conjuncts, options.Eager ? 2 + (options.Seed & 3) : WidthLimit, budget);
            if (plan.IsComplete && options.Uses(Technique.Elimination))
            {
                return new(Route.Elimination, $"every variable can be eliminated with tables on at most {plan.Width} variables", plan);
            }

            if (!plan.IsComplete && options.Uses(Technique.Fringe) && (options.Eager ? plan.Steps.Count > 0 : RemovesMuch(plan)))
            {
                return new(Route.Fringe, $"{plan.Steps.Sum(step => step.Eliminated.Length)} variables of low width can be eliminated first", plan);
            }
        }

        return options.Uses(Technique.Components) && new Partition(store, new Remainder(conjuncts, [], []), separate: true) is { Count: > 1 } parts
            && (options.Eager || parts.LargestShare <= LargestPartShare)
            ? new(Route.Parts, $"the problem has {parts.Count} independent parts")
            : new(Route.Cdcl, "the problem has no large part that is independent or of low width");
    }

    private static bool RemovesMuch(EliminationPlan plan) =>
        plan.Summaries.Exists(summary => summary.Choices >= ManyChoices)
        || plan.Summaries.Sum(summary => summary.Choices) >= Math.Max(ManyChoices, plan.TotalChoices / 4);

    private static bool IsPointAlgebra(FormulaStore store, List<Formula> conjuncts, Budget budget)
    {
        // Deep conjuncts are not read at all, so a Boolean-heavy problem is dismissed at its first gate.
        var pairs = new PairReader(store, new Meter(budget));
        bool Compares(Formula conjunct) => pairs.Read(conjunct) is { } literal && literal.Set.LargestConstant(allowStrict: true).IsZero;
        bool IsShallow(Formula conjunct) => Array.TrueForAll(store.OperandsOf(conjunct).ToArray(), operand => store.KindOf(operand) < FormulaKind.And);
        return conjuncts.TrueForAll(conjunct => IsShallow(conjunct) && Compares(conjunct));
    }
}
