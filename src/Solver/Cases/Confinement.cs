using DlSmt.Solver.Terms;
using DlSmt.Theory.Collections;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Models;
using DlSmt.Theory.Numbers;

namespace DlSmt.Solver.Cases;

/// <summary>
/// Which differences have only finitely many values under some bounds and sums that a model satisfies. The first stratum
/// has what the bounds show. Each later one adds what the sums make of the one before.
/// </summary>
internal sealed class Confinement
{
    private readonly FormulaStore store;
    private readonly Model model;
    private readonly Digraph bounded;
    private readonly Digraph confining;
    private readonly DisjointSets ties;
    private readonly HashSet<(Variable, Variable)> tight = [];
    private readonly HashSet<(int, int, bool)> derived = [];
    private readonly List<Stratum> strata = [];

    /// <param name="sums">Terms that are at most 0, or below it.</param>
    public Confinement(FormulaStore store, Model model, List<ChosenBound> bounds, List<(Term Term, bool IsStrict)> sums, Budget budget)
    {
        (this.store, this.model) = (store, model);
        (bounded, confining, ties) = (new Digraph(store.VariableCount), new Digraph(store.VariableCount), new DisjointSets(store.VariableCount));
        foreach (((Variable left, Variable right, Rational constant), _) in bounds)
        {
            bool isTight = model[left] - model[right] == constant;
            Add(left, right, isTight);
            if (isTight && !left.IsZero && !right.IsZero && tight.Add((left, right)) && tight.Contains((right, left)))
            {
                ties.Join(left.Index, right.Index);
            }
        }

        int known;
        do
        {
            budget.Spend(bounded.EdgeCount + store.VariableCount);
            known = derived.Count;
            strata.Add(new Stratum(store, confining.Components(), bounded.Reach([0, 1], reverse: false), bounded.Reach([0, 1], reverse: true)));
            sums.ForEach(sum => Follow(sum.Term, sum.IsStrict, strata[^1]));
        }
        while (derived.Count > known);
    }

    public bool IsFinite(Variable variable) => strata[^1].IsFinite(variable);

    /// <summary>
    /// The first stratum that makes a difference of the sum, or null. A search knows a later stratum only through the lemmas
    /// of the sums that made it, so to split those on what they themselves confine would never end.
    /// </summary>
    public Stratum? StratumFor(Term sum) => strata.Find(stratum => stratum.Residue(sum) is var rest && (rest.IsConstant || rest.AsDifference(store) is not null));

    /// <summary>For how many strata a summand has no floor.</summary>
    public int Lateness(Summand part) => strata.Count(stratum => stratum.CanFallForEver(part));

    /// <summary>Equal for two variables that a chain of equations joins.</summary>
    public int TieOf(Variable variable) => ties.Find(variable.Index);

    public Rational ValueOf(Variable variable) => model[variable];

    private void Add(Variable left, Variable right, bool isTight)
    {
        bounded.Add(right.Index, left.Index);
        if (isTight || store.SortOf(left) == Sort.Int)
        {
            confining.Add(right.Index, left.Index);
        }
    }

    /// <summary>The summands that cannot fall for ever leave a ceiling over the others.</summary>
    private void Follow(in Term sum, bool isStrict, Stratum stratum)
    {
        Term residue = stratum.Residue(sum);
        Summand[] falling = Array.FindAll(residue.Parts.ToArray(), stratum.CanFallForEver);
        Derive(residue, isTight: !isStrict && sum.ValueIn(model).IsZero);
        Derive(Term.Of(falling, 0), isTight: false);
        foreach (Summand part in falling.Length == 0 ? residue.Parts : [])
        {
            Derive(Term.Of([part], 0), isTight: false);
        }
    }

    private void Derive(in Term capped, bool isTight)
    {
        if (capped.AsDifference(store) is var (left, right, _) && derived.Add((left.Index, right.Index, isTight)))
        {
            Add(left, right, isTight);
        }
    }
}
