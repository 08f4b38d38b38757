using DlSmt.Cnf.Simplification;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Models;

namespace DlSmt.Solver.Planning;

/// <summary>One question's work on a study. The parts take turns, so that a hard one cannot keep an easy refutation waiting.</summary>
internal sealed class Plan
{
    private const long Endless = 1L << 56;

    private readonly Study study;
    private readonly List<Fact> bounds;
    private readonly Model? hint;
    private readonly Rival? rival;
    private readonly Crew crew;
    private readonly Dictionary<Part, Attack> attacks = [];
    private readonly Queue<Part> open;
    private readonly Model model;
    private long turn;

    public Plan(Study study, List<Fact> bounds, Model? hint, Rival? rival, Crew crew)
    {
        (this.study, this.bounds, this.hint, this.rival, this.crew) = (study, bounds, hint, rival, crew);
        (open, model, turn) = (new Queue<Part>(study.Parts), new Model(study.Store.VariableCount), 2 * crew.Options.Tuning.ShortestSlice);
    }

    public Study Study => study;

    /// <summary>False, with its grounds, if the simplifier or one bound refutes the question.</summary>
    public Fact? Contradiction => study.Simplifier.IsRefuted ? study.Simplifier.Facts[0] : bounds.FindIndex(bound => bound.Formula == Formula.False) is var place and >= 0 ? bounds[place] : null;

    /// <summary>Whether the verdict owes nothing to the study: plain clause learning found it.</summary>
    public bool WasPlain { get; private set; }

    /// <summary>Whether the incremental search gave the verdict.</summary>
    public bool WasRivalled => rival?.Answer is not null;

    public Attack AttackOn(Part part) =>
        attacks.GetValueOrDefault(part) ?? (attacks[part] = new Attack(part, BoundsOf(part), hint, part == study.Parts[^1] ? rival : null, crew));

    public Outcome Run(Budget budget, long steps)
    {
        if (Contradiction is { } contradiction)
        {
            return Outcome.Unsat with { Core = [.. Grounds.AssumptionsOf(contradiction.Grounds)] };
        }

        Effort effort = crew.First.Effort;
        for (long limit = effort.After(steps); open.TryPeek(out Part? part);)
        {
            Model? known = BoundsOf(part).Count == 0 ? part.Model : null;
            Outcome outcome = known is not null ? Outcome.Sat(known)
                : effort.Steps >= limit ? Outcome.Stopped(StopReason.Effort)
                : AttackOn(part).Run(budget, Math.Max(1, Math.Min(open.Count == 1 ? Endless : turn, limit - effort.Steps)));
            WasPlain = WasRivalled || (attacks.GetValueOrDefault(part) is { Winner: StrategyKind.Lean or StrategyKind.Full, Structures: null or { AddsNothing: true } });
            if (WasRivalled || outcome.Verdict == Verdict.Unsat || (outcome.Verdict == Verdict.Unknown && (outcome.Reason != StopReason.Effort || effort.Steps >= limit)))
            {
                return rival?.Answer ?? (outcome.Reason == StopReason.Effort ? outcome with { Model = NearMiss(part) } : outcome);
            }

            open.Dequeue();
            if (outcome.Model is { } found)
            {
                part.Variables.ForEach(variable => model[variable] = found[variable]);
                attacks.Remove(part);
                if (known is null && part != study.Parts[^1])
                {
                    part.Settle(found);
                }
            }
            else
            {
                open.Enqueue(part);
                turn = Math.Min(turn + (turn / open.Count), Endless);
            }
        }

        return Outcome.Sat(study.Simplifier.Restore(model));
    }

    /// <summary>A model of the assertions alone, if the one part left has come by values that satisfy its facts.</summary>
    private Model? NearMiss(Part part)
    {
        if (open.Count > 1 || study.HasAssumptions || bounds.Count == 0 || attacks.GetValueOrDefault(part)?.TakeNearMiss() is not { } found)
        {
            return null;
        }

        var whole = new Model(study.Store.VariableCount);
        foreach (Part each in study.Parts)
        {
            each.Variables.ForEach(variable => whole[variable] = (each == part ? found : model)[variable]);
        }

        return study.Simplifier.Restore(whole);
    }

    private List<Fact> BoundsOf(Part part) => bounds.FindAll(bound => bound.Formula.Node != 0 && study.PartOf(bound) == part);
}
