using DlSmt.Cnf.Differences;
using DlSmt.Cnf.Simplification;
using DlSmt.Cnf.Structures;
using DlSmt.Cnf.Values;
using DlSmt.Solver.Planning;
using DlSmt.Solver.Sessions;
using DlSmt.Theory.Engines;

namespace DlSmt.Cli.Analyze;

/// <summary>What <c>auto</c> finds in a problem, and how it would divide its time, in words.</summary>
internal sealed class PlanReport
{
    public PlanReport(Problem problem)
    {
        var stack = new AssertionStack();
        problem.Assertions.ToList().ForEach(stack.Assert);
        var options = new EngineOptions();
        Plan plan = new Planner(problem.Store, stack, options).Preview();
        Simplifier simplifier = plan.Study.Simplifier;
        Simplified = $"{Count(simplifier.Facts.Count, "fact")} left; {Count(simplifier.FixedBooleans, "Boolean")} fixed, "
            + $"{Count(simplifier.ProjectedFlags, "flag")} projected away, {Count(simplifier.SolvedEqualities, "variable")} substituted";
        (Engine, Reason) = plan.Contradiction is null ? (EngineKind.PointAlgebra, "nothing is left to decide") : (EngineKind.Cdcl, "the simplifier refutes the assertions");
        foreach (Part part in plan.Study.Parts)
        {
            Attack attack = plan.AttackOn(part);
            Parts.Add(new PartReport(part.Variables.Count, [.. StructuresOf(attack)], StepsOf(attack, new Worker(0, options, new Effort()))));
        }
    }

    public string Simplified { get; }

    public List<PartReport> Parts { get; } = [];

    /// <summary>The engine nearest to the leading strategy of the largest part.</summary>
    public EngineKind Engine { get; private set; }

    public string Reason { get; private set; }

    private static string Count(int count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";

    private static IEnumerable<string> StructuresOf(Attack attack)
    {
        if (attack.Structures?.Machines is [_, ..] machines)
        {
            (int least, int most, int optional) = (machines.Min(machine => machine.Tasks.Length), machines.Max(machine => machine.Tasks.Length), machines.Sum(machine => machine.OptionalTasks));
            yield return $"{Count(machines.Count, "machine")} of {(least == most ? "" : $"{least} to ")}{most} tasks{(optional == 0 ? "" : $", {optional} of all tasks optional")}";
        }

        if (attack.Structures?.Ranking is { } ranking)
        {
            yield return $"a ranking of {Count(ranking.Supports.Length, "support")}";
        }

        if (attack.Structures?.ImpliedBounds is [_, ..] implied)
        {
            yield return $"{Count(implied.Count, "bound")} implied by choices";
        }

        if (attack.Structures?.DistinctMachines is [_, ..] distinct)
        {
            yield return $"{Count(distinct.Count, "large distinct")} kept whole";
        }

        if (attack.Values is { } values && SmallDomains.Find(values, new Domains(values)) is { } small)
        {
            yield return $"{Count(small.Count, "variable")} with small domains";
            if (DistinctSets.Find(values, variable => small[variable] is not null, new Meter(new Budget())) is [{ Count: > 2 } largest, ..])
            {
                yield return $"sets of up to {largest.Count} variables that must differ";
            }
        }

        if (attack.Values is { } packed && new BoxPacking(packed, new Meter(new Budget())).FindPackings().Select(boxes => boxes.Length).DefaultIfEmpty().Max() is var boxCount and > 2)
        {
            yield return $"a packing of {boxCount} boxes";
        }
    }

    private List<PlanStep> StepsOf(Attack attack, Worker worker)
    {
        (Engine, Reason) = (EngineKind.Cdcl, attack.Refutation ?? "the problem has no large part of low width");
        if (attack.Refutation is not null)
        {
            return [new PlanStep("counting", 100, attack.Refutation)];
        }

        var offers = new List<Offer>();
        foreach (Offer offer in attack.Offers)
        {
            EliminationStrategy? elimination = offer.Kind == StrategyKind.Elimination ? (EliminationStrategy)offer.Create(worker) : null;
            if (elimination is not { Reason: null })
            {
                offers.Add(offer with { Reason = elimination?.Reason ?? offer.Reason, Share = offer.Share * (elimination?.Promise ?? 1) });
                (Engine, Reason) = offer.Kind == StrategyKind.PointAlgebra ? (EngineKind.PointAlgebra, offer.Reason)
                    : elimination is not null ? (elimination.IsComplete ? EngineKind.Treewidth : EngineKind.Cdcl, elimination.Reason!)
                    : (Engine, Reason);
            }
        }

        double total = offers.Sum(offer => offer.Share);
        return [.. offers.OrderByDescending(offer => offer.Share).Select(offer => new PlanStep(offer.Kind.Name(), (int)Math.Round(100 * offer.Share / total), offer.Reason))];
    }
}

internal sealed record PartReport(int Variables, List<string> Structures, List<PlanStep> Steps);

/// <summary>A strategy with the share of the thread that it starts with.</summary>
internal sealed record PlanStep(string Strategy, int Percent, string Reason);
