using DlSmt.Search.Strategies;
using DlSmt.Theory.Collections;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;

namespace DlSmt.Search.Counting;

/// <summary>
/// Refutes counts that ask for more than they allow, such as a roster with too few staff, which clause learning cannot add up.
/// It lets every operand be a fraction, and descends on the squared shortfalls of the counts and clauses. If those do not
/// vanish, they are multipliers under which the constraints add up to a contradiction. That sum is checked in whole numbers.
/// </summary>
internal sealed class Weighing : IStrategy
{
    private const double Negligible = 1e-9;
    private const double Overshoot = 1.6;
    private const int SweepsPerCheck = 8;
    private const int MostSweeps = 20_000;

    private readonly Effort effort;
    private readonly List<long> thresholds = [];
    private readonly Grouped<(int Row, long Weight)> columns;
    private readonly double[] scales;
    private readonly double[] shortfalls;
    private readonly double[] fractions;
    private int sweeps;

    public Weighing(FormulaStore store, IEnumerable<Formula> facts, Effort effort)
    {
        this.effort = effort;
        var numbers = new Dictionary<int, int>();
        var builder = new GroupBuilder<(int, long)>();
        var norms = new List<double>();
        foreach (Formula fact in facts.Where(fact => store.KindOf(fact) == FormulaKind.Count || (fact.IsNegated && store.KindOf(fact) == FormulaKind.And)))
        {
            (List<(Formula Formula, long Weight)> summands, long threshold) = store.KindOf(fact) == FormulaKind.Count
                ? store.CountOf(fact)
                : ([.. store.OperandsOf(fact).ToArray().Select(operand => (!operand, 1L))], 1);
            foreach ((Formula formula, long weight) in summands)
            {
                numbers.TryAdd(formula.Node, numbers.Count);
                builder.Add(numbers[formula.Node], (thresholds.Count, formula.IsNegated ? -weight : weight));
                threshold -= formula.IsNegated ? weight : 0;
            }

            thresholds.Add(threshold);
            norms.Add(summands.Sum(summand => (double)summand.Weight * summand.Weight));
        }

        (columns, fractions) = (builder.Build(numbers.Count), new double[numbers.Count]);
        (scales, shortfalls) = ([.. norms.Select(norm => 1 / norm)], [.. thresholds.Select(threshold => (double)threshold)]);
        effort.Add(100L * columns.Items.Length);
    }

    public double Promise { get; private set; } = 1;

    public Outcome? Run(long steps)
    {
        for (long limit = effort.After(steps); effort.Steps < limit && Promise > 0;)
        {
            effort.Spend(100 + (8L * columns.Items.Length));
            Sweep();
            if (++sweeps % SweepsPerCheck == 0)
            {
                double[] multipliers = [.. shortfalls.Zip(scales, (shortfall, scale) => Math.Max(shortfall, 0) * scale)];
                Promise = sweeps < MostSweeps && multipliers.Zip(shortfalls, (multiplier, shortfall) => multiplier * shortfall).Sum() > Negligible ? 1 : 0;
                if (Promise > 0 && IsContradiction(multipliers))
                {
                    return Outcome.Unsat;
                }
            }
        }

        return null;
    }

    private void Sweep()
    {
        for (int column = 0; column < fractions.Length; column++)
        {
            (double pull, double stiffness) = (0, 0);
            foreach ((int row, long weight) in columns[column])
            {
                pull += Math.Max(shortfalls[row], 0) * scales[row] * weight;
                stiffness += scales[row] * weight * weight;
            }

            double move = Math.Clamp(fractions[column] + (Overshoot * pull / stiffness), 0, 1) - fractions[column];
            fractions[column] += move;
            foreach ((int row, long weight) in move == 0 ? [] : columns[column])
            {
                shortfalls[row] -= move * weight;
            }
        }
    }

    /// <summary>Whether the weighted sum of the constraints asks for more than any values give.</summary>
    private bool IsContradiction(double[] multipliers)
    {
        double unit = multipliers.Max() / int.MaxValue;
        long[] whole = Array.ConvertAll(multipliers, multiplier => Math.Clamp((long)(multiplier / unit), 0, int.MaxValue));
        Int128 excess = 0;
        for (int row = 0; row < whole.Length; row++)
        {
            excess += (Int128)whole[row] * thresholds[row];
        }

        for (int column = 0; column < fractions.Length; column++)
        {
            Int128 coefficient = 0;
            foreach ((int row, long weight) in columns[column])
            {
                coefficient += (Int128)whole[row] * weight;
            }

            excess -= Int128.Max(coefficient, 0);
        }

        return excess > 0;
    }
}
