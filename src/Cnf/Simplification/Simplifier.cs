using System.Runtime.InteropServices;
using DlSmt.Cnf.Clauses;
using DlSmt.Cnf.Differences;
using DlSmt.Theory.Collections;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Models;
using DlSmt.Theory.Numbers;

namespace DlSmt.Cnf.Simplification;

/// <summary>
/// Brings facts to a smaller and more uniform spelling, in a copy of their store. Every fact that it gives follows from the
/// given ones under its grounds, and <see cref="Restore"/> turns any model of the new facts into one of the given ones.
/// </summary>
internal sealed class Simplifier
{
    private const int MostRounds = 8;

    // A round that changes fewer facts than one in this many is the last.
    private const int FactsPerChange = 200;

    // Slack in fewer variables than one in this many is not worth a rewriting.
    private const int VariablesPerSlack = 10;

    private readonly EngineOptions options;
    private readonly Meter meter;
    private readonly Removals removals;
    private readonly IReadOnlyList<Variable> kept;

    /// <param name="kept">Numeric variables that bounds will be added on.</param>
    public Simplifier(FormulaStore source, List<Fact> facts, IReadOnlyList<Variable> kept, EngineOptions options, Meter meter)
    {
        (this.options, this.meter, Store, Facts) = (options, meter, new FormulaStore(source), facts);
        (this.kept, removals, Pairs) = (kept, new Removals(Store), new PairReader(Store, meter));
        if (Store.HasDistinct && DistinctExpander.PairsIn(Store, facts.ConvertAll(fact => fact.Formula)) <= options.Tuning.MostDistinctPairs)
        {
            DistinctExpander.Expand(Store, CollectionsMarshal.AsSpan(facts), meter);
        }

        Flatten();
        if (options.Uses(Technique.Simplification))
        {
            Settle();
            if (options.Uses(Technique.FlagProjection) && !IsRefuted && ProjectFlags())
            {
                Settle();
            }

            if (options.Uses(Technique.SlackRemoval) && !IsRefuted && RemoveSlack())
            {
                Settle();
            }
        }
    }

    public FormulaStore Store { get; }

    public PairReader Pairs { get; }

    /// <summary>No constant is among them, unless False is the only one.</summary>
    public List<Fact> Facts { get; private set; }

    public bool IsRefuted => Facts is [{ Formula.Node: 0 }];

    public int SolvedEqualities => removals.Solved.Count;

    public int ProjectedFlags { get; private set; }

    public int FixedBooleans => removals.FlagCount - ProjectedFlags;

    /// <summary>Whether a value was chosen for the variable, which only holds while no bound is added on it.</summary>
    public bool HasChosen(Variable variable) => removals.Chosen.Contains(variable);

    /// <summary>What the variable equals among those that remain.</summary>
    public Point PointOf(Variable variable) => removals.Equalities.Find(variable).Point;

    /// <summary>Left - Right &lt;= Constant, or its negation, over the variables that remain.</summary>
    public Fact Translate(Atom bound, bool isNegated)
    {
        ((Variable left, Variable right, Rational constant), Grounds? grounds) = removals.Equalities.Substitute(bound);
        return new Fact(Store.AtMost(left, right, constant).NegatedIf(isNegated), grounds);
    }

    /// <summary>Gives the variables that went their values, in place.</summary>
    public Model Restore(Model model) => removals.Restore(model);

    private void Settle()
    {
        bool isLast = false;
        for (int round = 1; !IsRefuted; round++)
        {
            int changed = isLast ? 0 : FixBooleans();
            if (IsRefuted)
            {
                return;
            }

            var pairFacts = new PairFacts(Store, Facts, Pairs, meter);
            int substituted = isLast ? 0 : SolveEqualities(pairFacts);
            changed = isLast ? 0 : substituted > 0 ? changed + substituted : ReduceOthers(pairFacts);
            if (changed == 0)
            {
                DropConstants();
                return;
            }

            isLast = round == MostRounds || (round > 1 && changed < Facts.Count / FactsPerChange);
            Flatten();
        }
    }

    /// <summary>Opens conjunctions, and drops what is repeated.</summary>
    private void Flatten()
    {
        var flat = new List<Fact>(Facts.Count);
        bool[] seen = new bool[2 * Store.NodeCount];
        var pending = new Vec<Formula>();
        foreach (Fact fact in Facts)
        {
            for (pending.Add(fact.Formula); pending.Count > 0; meter.Spend(15))
            {
                Formula formula = pending.Pop();
                bool isConjunction = !formula.IsNegated && Store.KindOf(formula) == FormulaKind.And;
                ReadOnlySpan<Formula> operands = isConjunction && !seen[formula.Code] ? Store.OperandsOf(formula) : [];
                for (int i = operands.Length - 1; i >= 0; i--)
                {
                    pending.Add(operands[i]);
                }

                if (!isConjunction && !seen[formula.Code])
                {
                    flat.Add(fact with { Formula = formula });
                }

                seen[formula.Code] = true;
            }
        }

        Facts = flat;
        DropConstants();
    }

    private void DropConstants()
    {
        Facts.RemoveAll(fact => fact.Formula == Formula.True);
        Facts = Facts.FindIndex(fact => fact.Formula == Formula.False) is var place and >= 0 ? [Facts[place]] : Facts;
    }

    /// <summary>Replaces the Booleans whose values are forced, and asserts the atoms that are.</summary>
    private int FixBooleans()
    {
        if (!Facts.Exists(fact => Store.KindOf(fact.Formula) == FormulaKind.Boolean))
        {
            return 0;
        }

        var units = new UnitPropagation(Store, Facts, meter);
        if (units.Conflict is { } conflict)
        {
            Facts = [conflict];
            return 1;
        }

        int changed = Rewrite(CollectionsMarshal.AsSpan(Facts), node =>
            Store.KindOf(node) == FormulaKind.Boolean && units.ValueOf(node) != 0 ? new Fact(Formula.Of(units.ValueOf(node) > 0), units.GroundsOf(node)) : new Fact(node));
        foreach (Formula truth in units.Truths)
        {
            if (Store.KindOf(truth) == FormulaKind.Boolean)
            {
                removals.Define(truth.Positive, Store.VariableOf(truth), Formula.Of(!truth.IsNegated));
            }
            else if (Store.KindOf(truth) < FormulaKind.And)
            {
                Facts.Add(new Fact(truth, units.GroundsOf(truth)));
            }
        }

        Flatten();
        return changed;
    }

    private int SolveEqualities(PairFacts pairFacts)
    {
        int before = removals.Solved.Count;
        foreach ((Atom equation, Grounds? grounds) in options.Uses(Technique.EqualitySolving) ? pairFacts.Equations : [])
        {
            if (removals.Equalities.Solve(equation, grounds) is { } variable)
            {
                removals.Solved.Add(variable);
            }
        }

        return removals.Solved.Count == before ? 0 : Rewrite(CollectionsMarshal.AsSpan(Facts), node => removals.Equalities.Substitute(Store, node));
    }

    private int ReduceOthers(PairFacts pairFacts)
    {
        Fact[] others = [.. pairFacts.Others.Select(place => Facts[place])];
        int changed = others.Length == 0 ? 0 : Rewrite(others, pairFacts.Reduce);
        for (int i = 0; i < others.Length; i++)
        {
            Facts[pairFacts.Others[i]] = others[i];
        }

        return changed;
    }

    private bool ProjectFlags()
    {
        // A variable that stands for others is restored before the flags are, and so cannot be one.
        Dictionary<Formula, Variable> choices = new Occurrences(Store, Facts, meter).Choices(removals.Representatives([.. kept, .. removals.Solved]));
        if (choices.Count == 0 && !Enumerable.Range(0, Store.VariableCount).Any(index => Store.SortOf(new Variable(index)) == Sort.Bool))
        {
            return false;
        }

        List<(Formula Flag, Variable Owner, Formula Value)> projected = new FlagProjector(Store, Facts, choices, meter).Run();
        projected.ForEach(entry => removals.Define(entry.Flag, entry.Owner, entry.Value));
        options.Statistics.Add("projected-numbers", removals.Chosen.Count);
        ProjectedFlags = projected.Count;
        if (projected.Count > 0)
        {
            Flatten();
        }

        return projected.Count > 0;
    }

    private bool RemoveSlack()
    {
        // Without a choice to make, one search for shortest paths settles everything.
        if (Facts.TrueForAll(fact => Store.KindOf(fact.Formula) == FormulaKind.AtMost))
        {
            return false;
        }

        List<(Variable Moved, Point Stop, Grounds? Grounds)> slack = new Occurrences(Store, Facts, meter).Slack(removals.Representatives(kept));
        if (slack.Count == 0 || slack.Count < Store.VariableCount / VariablesPerSlack)
        {
            return false;
        }

        options.Statistics.Add("slack-variables", slack.Count);
        removals.Move(slack);
        Rewrite(CollectionsMarshal.AsSpan(Facts), node => removals.Equalities.Substitute(Store, node));
        Flatten();
        return true;
    }

    private int Rewrite(Span<Fact> facts, Func<Formula, Fact> replace) => Rewriter.Rewrite(Store, facts, replace, meter);
}
