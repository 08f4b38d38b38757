using DlSmt.Cnf.Clauses;
using DlSmt.Cnf.Differences;
using DlSmt.Cnf.Simplification;
using DlSmt.Theory.Collections;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Models;
using DlSmt.Theory.Numbers;

namespace DlSmt.Cnf.Values;

/// <summary>
/// A clause view in whole numbers, as the finders of structure and the searches on values need it. Booleans and names are
/// variables with the values 0 and 1. It has a solution if the view has, so what refutes it refutes the view. It may ask
/// less than the view does, so a solution of it is only a candidate.
/// </summary>
internal sealed record ValueProblem
{
    /// <summary>The variable that is held at 0.</summary>
    public const int Anchor = 0;

    // Purely Boolean clauses are left out when they outnumber the others by more than this.
    private const int MostExtraBooleanClauses = 20_000;

    private readonly ValueScale scale;

    /// <param name="groundsOf">By conjunct of the view.</param>
    public ValueProblem(ClauseView view, Func<int, Grounds?> groundsOf, IReadOnlyList<Bound> bounds, Meter meter)
    {
        (Store, Variables) = (view.Store, new ValueVariables(view, bounds));
        scale = new ValueScale(RealSets(view, bounds), Variables.Vertices);
        bool[] isNumeric = [.. Enumerable.Range(0, view.ClauseCount).Select(clause => HasAtom(view, clause))];
        bool keepsAll = view.ClauseCount - (2L * isNumeric.AsSpan().Count(true)) <= MostExtraBooleanClauses;
        var clauses = new ValueClauses(Store, Variables, scale, keepsAll ? view.LiteralCount + view.BlockCount - view.ConjunctCount : 8);
        for (int block = 0; block < view.BlockCount; block++)
        {
            bool isConjunct = block < view.ConjunctCount;
            for ((int clause, int end) = view.ClausesOf(block); clause < end; clause++)
            {
                if (keepsAll || isNumeric[clause])
                {
                    meter.Spend(80L * view[clause].Length);
                    clauses.Add(view[clause], isConjunct ? null : PairLiteral.NameOf(block), isConjunct ? groundsOf(block) : null);
                }
            }
        }

        foreach (Bound bound in bounds)
        {
            clauses.Add([bound.Literal], null, bound.Grounds);
        }

        (Clauses, ClauseGrounds) = clauses.Build();
        Ranges = new Ranges(Variables, clauses.Bounds, Clauses, ClauseGrounds, meter);
        IsExact = keepsAll && scale.IsExact && !Enumerable.Range(0, view.BlockCount).Any(view.IsOpaque);
    }

    public FormulaStore Store { get; }

    public ValueVariables Variables { get; }

    public Ranges Ranges { get; }

    /// <summary>What must hold besides the ranges. In each gap Left is the greater variable.</summary>
    public Grouped<Gap> Clauses { get; private init; }

    public Grounds?[] ClauseGrounds { get; private init; }

    /// <summary>Whether it asks all that the view does.</summary>
    public bool IsExact { get; private init; }

    public int ClauseCount => ClauseGrounds.Length;

    public int VariableCount => Variables.Count;

    public long[] Lowest => Ranges.Lowest;

    public long[] Highest => Ranges.Highest;

    /// <summary>The clauses of one literal.</summary>
    public IEnumerable<Gap> Units => Enumerable.Range(0, ClauseCount).Where(clause => Clauses[clause].Length == 1).Select(clause => Clauses[clause][0]);

    public bool IsFlag(int variable) => variable >= Variables.NumericCount;

    public bool IsReal(int variable) => variable != Anchor && !IsFlag(variable) && Store.SortOf(Variables.VariableOf(variable)) == Sort.Real;

    /// <summary>How many of the clause's gaps are on flags.</summary>
    public int FlagsIn(int clause)
    {
        int count = 0;
        foreach (ref readonly Gap gap in Clauses[clause])
        {
            count += IsFlag(gap.Left) ? 1 : 0;
        }

        return count;
    }

    /// <summary>The same variables and ranges, with only some of the clauses.</summary>
    public ValueProblem Where(Func<int, bool> keeps)
    {
        int[] kept = [.. Enumerable.Range(0, ClauseCount).Where(keeps)];
        if (kept.Length == ClauseCount)
        {
            return this;
        }

        var clauses = new GroupBuilder<Gap>();
        foreach ((int index, int clause) in kept.Index())
        {
            foreach (Gap gap in Clauses[clause])
            {
                clauses.Add(index, gap);
            }
        }

        return this with { Clauses = clauses.Build(kept.Length), ClauseGrounds = Array.ConvertAll(kept, clause => ClauseGrounds[clause]), IsExact = false };
    }

    public long FactorOf(int variable) => IsReal(variable) ? scale.RealFactor : 1;

    /// <summary>A scaled lower bound without what strictness added, so that it holds for every exact solution too.</summary>
    public long Weaken(int variable, long lowerBound) =>
        IsReal(variable) && Gap.IsFinite(lowerBound) ? lowerBound - (((lowerBound % scale.Grain) + scale.Grain) % scale.Grain) : lowerBound;

    public Rational Unscale(int variable, long value) => (Rational)value / FactorOf(variable);

    /// <summary>The greatest scaled value that is at most this one, or as near as the scale reaches.</summary>
    public long Scale(int variable, Rational value) =>
        (value * FactorOf(variable)).Floor().TryGetInt64(out long scaled) ? Math.Clamp(scaled, -1L << 56, 1L << 56) : (long)value.Sign << 56;

    /// <summary>The formula of a gap on one variable that is not real. It may be new to the store.</summary>
    public Formula FormulaOf(Gap unary)
    {
        if (IsFlag(unary.Left))
        {
            Formula flag = Variables.IsName(unary.Left) ? Variables.FormulaOfName(unary.Left) : Store.Boolean(Variables.VariableOf(unary.Left));
            return flag.NegatedIf(unary.Low == 0);
        }

        (Variable left, Variable right) = (Variables.VariableOf(unary.Left), Variables.OriginOf(unary.Left));
        return (unary.Low == unary.High ? Store.Equal(left, right, unary.Low) : Store.And(
            Gap.IsFinite(unary.High) ? Store.AtMost(left, right, unary.High) : Formula.True,
            Gap.IsFinite(unary.Low) ? Store.AtMost(right, left, -unary.Low) : Formula.True)).NegatedIf(unary.IsOutside);
    }

    public Model ToModel(ReadOnlySpan<long> values)
    {
        var model = new Model(Store.VariableCount);
        for (int variable = 1; variable < VariableCount; variable++)
        {
            if (!Variables.IsName(variable))
            {
                model[Variables.VariableOf(variable)] = Unscale(variable, values[variable]);
            }
        }

        model.ShiftToZero(Store);
        return model;
    }

    /// <summary>The values nearest to a model of some related problem.</summary>
    public long[] ValuesNear(Model model)
    {
        var evaluator = new Evaluator(Store, model);
        return
        [
            .. Enumerable.Range(0, VariableCount).Select(variable =>
                variable == Anchor ? 0
                : Variables.IsName(variable) ? (evaluator.Holds(Variables.FormulaOfName(variable)) ? 1 : 0)
                : IsFlag(variable) ? (model.IsTrue(Variables.VariableOf(variable)) ? 1 : 0)
                : Math.Clamp(Scale(variable, model[Variables.VariableOf(variable)] - model[Variables.OriginOf(variable)]), -1L << 50, 1L << 50)),
        ];
    }

    private static bool HasAtom(ClauseView view, int clause)
    {
        foreach (PairLiteral literal in view[clause])
        {
            if (!view.IsFlag(literal))
            {
                return true;
            }
        }

        return false;
    }

    private static HashSet<DifferenceSet> RealSets(ClauseView view, IReadOnlyList<Bound> bounds)
    {
        HashSet<DifferenceSet> sets = [.. bounds.Select(bound => bound.Literal.Set).Where(set => !set.IsIntegral)];
        foreach (PairLiteral literal in view.Literals)
        {
            if (!literal.Set.IsIntegral)
            {
                sets.Add(literal.Set);
            }
        }

        return sets;
    }
}
