using DlSmt.Solver.Terms;
using DlSmt.Theory.Collections;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Models;
using DlSmt.Theory.Numbers;

namespace DlSmt.Solver.Cases;

/// <summary>
/// Which differences have only finitely many values under some bounds and sums that a model satisfies. Two Int variables
/// are in one <em>class</em> if their difference is bounded both ways, and two Real variables if it is fixed.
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
    private readonly int[] classes;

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
            (known, classes) = (derived.Count, confining.Components());
            (bool[] hasCeiling, bool[] hasFloor) = (bounded.Reach([0, 1], reverse: false), bounded.Reach([0, 1], reverse: true));
            sums.ForEach(sum => Follow(sum.Term, sum.IsStrict, hasCeiling, hasFloor));
        }
        while (derived.Count > known);
    }

    public bool AreConfined(Variable a, Variable b) => classes[a.Index] == classes[b.Index];

    public bool IsFinite(Variable variable) => AreConfined(variable, Variable.ZeroOf(store.SortOf(variable)));

    /// <summary>Equal for two variables that a chain of equations joins.</summary>
    public int TieOf(Variable variable) => ties.Find(variable.Index);

    public Rational ValueOf(Variable variable) => model[variable];

    public int ClassOf(Variable variable) => classes[variable.Index];

    /// <summary>What is left of a sum of variables when each is replaced by the first of its class, and the finite ones are dropped.</summary>
    public Term Residue(in Term sum)
    {
        var firsts = new Dictionary<int, int>();
        var parts = new List<Summand>();
        foreach (Summand part in sum.Parts)
        {
            if (IsFinite(new Variable(part.Key)))
            {
                continue;
            }

            if (firsts.TryAdd(classes[part.Key], parts.Count))
            {
                parts.Add(part);
            }
            else if (firsts[classes[part.Key]] is var first)
            {
                parts[first] = parts[first] with { Coefficient = parts[first].Coefficient + part.Coefficient };
            }
        }

        return Term.Of([.. parts.Where(part => !part.Coefficient.IsZero)], 0);
    }

    private void Add(Variable left, Variable right, bool isTight)
    {
        bounded.Add(right.Index, left.Index);
        if (isTight || store.SortOf(left) == Sort.Int)
        {
            confining.Add(right.Index, left.Index);
        }
    }

    /// <summary>The summands that cannot fall for ever leave a ceiling over the others.</summary>
    private void Follow(in Term sum, bool isStrict, bool[] hasCeiling, bool[] hasFloor)
    {
        Term residue = Residue(sum);
        Summand[] falling = Array.FindAll(residue.Parts.ToArray(), part => !(part.Coefficient.Sign > 0 ? hasFloor : hasCeiling)[part.Key]);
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
