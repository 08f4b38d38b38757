using DlSmt.Solver.Terms;
using DlSmt.Theory.Collections;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Models;
using DlSmt.Theory.Numbers;

namespace DlSmt.Solver.Cases;

/// <summary>
/// Gives deferred variables their meaning, by lemmas that hold whatever is asserted. The search treats the variables as free,
/// so what it refutes is refuted. Its model is accepted only if it is right about those that it relies on, and each of
/// them is difference logic once finitely many values are told apart.
/// </summary>
internal sealed class CaseSplitter(TermBuilder terms, AssertionStack stack)
{
    private readonly FormulaStore store = terms.Store;
    private readonly ScopedMap<Formula, bool> lemmas = new();
    private readonly ScopedMap<Variable, Split> splits = new();
    private readonly ScopedMap<Formula, List<(Variable Variable, Rational[] Values)>> expansions = new();
    private readonly Stack<(int Definitions, int Lemmas, int Splits, int Expansions, int Wanted)> scopes = new();
    private int definitions;
    private DomainFinder? domains;

    /// <summary>Variables whose values matter although no assertion may mention them, until the scope is popped.</summary>
    public List<Variable> Wanted { get; } = [];

    /// <summary>Values of the last model that was refuted. Under them the new lemmas say exactly what its broken sums mean.</summary>
    public List<Formula> Pins { get; } = [];

    /// <summary>The first deferred variable that the last check found to be outside the language.</summary>
    public Variable Undecided { get; set; }

    /// <summary>The assertions that are neither lemmas nor definitions.</summary>
    public IEnumerable<Formula> Asked => stack.Assertions.Where(assertion => lemmas.IndexOf(assertion) < 0);

    public void Push()
    {
        AssertDefinitions();
        scopes.Push((definitions, lemmas.Count, splits.Count, expansions.Count, Wanted.Count));
    }

    public void Pop()
    {
        (definitions, int lemmaCount, int splitCount, int expansionCount, int wanted) = scopes.Pop();
        lemmas.Truncate(lemmaCount);
        splits.Truncate(splitCount);
        expansions.Truncate(expansionCount);
        Wanted.RemoveRange(wanted, Wanted.Count - wanted);
    }

    public void AssertDefinitions()
    {
        for (; definitions < terms.Definitions.Count; definitions++)
        {
            // Completing a model does not mend a cell, so its range counts as asked.
            if (terms.Fresh[definitions].Derivation.Operation != Operation.Cell)
            {
                Add(terms.Definitions[definitions]);
            }
            else if (terms.Definitions[definitions] != Formula.True)
            {
                stack.Assert(terms.Definitions[definitions]);
            }
        }
    }

    public void Add(Formula lemma)
    {
        if (lemma != Formula.True && lemmas.IndexOf(lemma) < 0)
        {
            lemmas.Add(lemma, true);
            stack.Assert(lemma);
        }
    }

    /// <summary>Finds the domains of a check, and adds the lemmas that small ones allow. Gives a deferred variable that those leave open.</summary>
    public Variable? Prepare(IReadOnlyList<Formula> assumptions, bool expands, Budget budget)
    {
        List<Formula> asked = [.. Asked, .. assumptions];
        domains = new DomainFinder(terms, [.. asked, .. terms.Definitions], budget);
        domains.Lemmas.ForEach(Add);
        var uses = new Uses(terms, asked, Wanted, budget);
        var expander = new Expander(terms, domains);
        var chains = new SumLemmas(terms, new Model(), domains, Add);
        Variable? open = null;
        foreach ((Formula use, Variable variable, Derivation derivation) in uses.Deferred)
        {
            if (expansions.TryGet(use, out List<(Variable Variable, Rational[] Values)>? earlier)
                && earlier.TrueForAll(entry => domains.ValuesOf(entry.Variable)?.All(entry.Values.Contains) == true))
            {
                continue;
            }

            int known = terms.Fresh.Count;
            if (expands && derivation.Operation == Operation.Bound && Split.OfDuration(derivation.Operands[0], store, domains) is { } split)
            {
                // The sum becomes a difference with a shared end, in which the planner can find machines.
                if (splits.IndexOf(variable) < 0)
                {
                    splits.Add(variable, split);
                    chains.Refute(use.Positive, split);
                }

                open ??= domains.ValuesOf(split.Parts[0].Left) is null ? variable : null;
            }
            else if (expands && expander.Choose(derivation) is { } replaced && expander.Expand(use, variable, derivation, replaced) is { } lemma)
            {
                expansions.Add(use, replaced);
                Add(lemma);
                open ??= Enumerable.Range(known, terms.Fresh.Count - known).Any(index => terms.Fresh[index].Derivation.IsDeferred) ? variable : null;
            }
            else
            {
                open ??= variable;
            }

            budget.ThrowIfExhausted();
        }

        AssertDefinitions();
        return open;
    }

    /// <summary>Adds lemmas that the model breaks. If there are none, gives what it needs that is outside the language.</summary>
    /// <returns>Null if lemmas were added, and an empty list if the model is accepted.</returns>
    public List<Need>? Refine(Model model, IReadOnlyList<Formula> assumptions, Budget budget)
    {
        int known = lemmas.Count;
        Pins.Clear();
        var found = new Case(terms, model, budget);
        found.Add([.. Asked, .. assumptions], Wanted);
        Confinement confinement = Instantiate(found, model, instance =>
        {
            bool isAsserted = instance.Lemma == Formula.True || lemmas.IndexOf(instance.Lemma) is >= 0 and var index && index < known;
            Add(instance.Lemma);
            return isAsserted;
        });
        List<Need> outside = found.Applications;
        var refuter = new SumLemmas(terms, model, domains!, Add);
        foreach (Need sum in found.Sums)
        {
            budget.Spend(sum.Derivation.Operands[0].PartCount);
            if (SplitOf(sum, confinement) is not { } split)
            {
                outside.Add(sum);
            }
            else if (model.IsTrue(sum.Variable) != (sum.Derivation.Operands[0].ValueIn(model).Sign <= 0))
            {
                refuter.Refute(store.Boolean(sum.Variable), split);
                Pins.AddRange(split.Parts.Select(part => terms.Pin(part.Difference, part.Difference.ValueIn(model))));
            }
        }

        AssertDefinitions();
        return lemmas.Count > known ? null : outside;
    }

    /// <summary>Bounds that a complete model satisfies, and within which the assertions stay true once the model is completed again.</summary>
    public List<ChosenBound> BoundsAround(Model model, Budget budget)
    {
        var found = new Case(terms, model, budget);
        var values = new TermEvaluator(terms, model);
        found.Add(Asked, Wanted);
        var pins = new List<Formula>();
        Confinement confinement = Instantiate(found, model, instance =>
        {
            pins.Add(instance.Premise);
            return values.Holds(instance.Instance);
        });
        void Pin(Term term) => pins.Add(terms.Pin(term, term.ValueIn(model)));
        foreach (Need need in found.Sums.Concat(found.Applications))
        {
            if (need.Derivation.Operation == Operation.Bound && SplitOf(need, confinement) is { } split)
            {
                split.Parts.ForEach(part => Pin(part.Difference));
                Rational worth = split.Parts.Aggregate(Rational.Zero, (sum, part) => sum + part.Term.ValueIn(model));
                pins.Add(terms.PlainAtMost(split.Rest, Term.Of(-worth)).NegatedIf(!model.IsTrue(need.Variable)));
                continue;
            }

            IEnumerable<Variable> cells = Enumerable.Range(0, need.Derivation.Table is null ? 0 : terms.Fresh.Count)
                .Where(index => terms.Fresh[index].Derivation.Table == need.Derivation.Table).Select(index => terms.Fresh[index].Variable);
            foreach (Variable variable in need.Derivation.Operands.SelectMany(operand => operand.Variables).Append(need.Variable).Concat(cells))
            {
                Pin(store.SortOf(variable) == Sort.Bool ? default : Term.Of(variable));
            }
        }

        found.Add(pins, []);
        return found.Bounds;
    }

    /// <summary>Adds to the case the instance of each application whose keys are finite, which may make more things finite.</summary>
    /// <param name="holds">Whether the model is known to satisfy an instance.</param>
    private Confinement Instantiate(Case found, Model model, Func<(Formula Premise, Formula Instance, Formula Lemma), bool> holds)
    {
        while (true)
        {
            Confinement confinement = found.Confine();
            var instances = new List<(Formula Instance, Formula Cause)>();
            found.Applications.RemoveAll(need =>
            {
                Variable[]? keys = Instances.Keys(need.Derivation, confinement.IsFinite, key => domains![key].Width);
                bool dividesByZero = need.Derivation.Operation is not (Operation.Product or Operation.Read) && need.Derivation.Operands[1].ValueIn(model).IsZero;
                if (keys is null || dividesByZero)
                {
                    return false;
                }

                (Formula, Formula Instance, Formula) instance = Instances.Lemma(terms, need.Variable, need.Derivation, keys, key => model[key]);
                instances.Add((holds(instance) ? instance.Instance : Formula.True, need.Cause));
                return true;
            });
            if (instances.Count == 0)
            {
                return confinement;
            }

            instances.ForEach(instance => found.Add([instance.Instance], [], instance.Cause));
        }
    }

    /// <summary>A sum keeps its split while that is finite, so that its lemmas build on each other.</summary>
    private Split? SplitOf(Need sum, Confinement confinement)
    {
        Term term = sum.Derivation.Operands[0];
        if (confinement.StratumFor(term) is not { } stratum)
        {
            return null;
        }

        if (!splits.TryGet(sum.Variable, out Split? split) || !split.IsFiniteIn(stratum))
        {
            splits.Add(sum.Variable, split = Split.Of(term, holds: !confinement.ValueOf(sum.Variable).IsZero, store, confinement, stratum, domains!));
        }

        return split;
    }
}
