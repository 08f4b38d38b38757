using DlSmt.Theory;

namespace DlSmt.Search;

/// <summary>
/// A problem that is clauses over numeric atoms alone, restated over whole numbers as the searches on values need it.
/// It is satisfiable exactly if the original is. One variable, the anchor, is held at 0 and gives the others their ranges.
/// </summary>
internal sealed class ValueProblem
{
    public required FormulaStore Store { get; init; }

    public required Variable[] Variables { get; init; }

    /// <summary>Reals are multiplied by this, as <see cref="Scaling"/> explains.</summary>
    public required long RealFactor { get; init; }

    public required int Anchor { get; init; }

    /// <summary>Bounds that every solution obeys; not finite where none is known.</summary>
    public required long[] Lowest { get; init; }

    public required long[] Highest { get; init; }

    /// <summary>What must hold besides the bounds.</summary>
    public required Grouped<Gap> Clauses { get; init; }

    public required int ClauseCount { get; init; }

    public int VariableCount => Variables.Length;

    public bool IsBounded => Lowest.All(Gap.IsFinite) && Highest.All(Gap.IsFinite);

    /// <summary>The clauses of one literal.</summary>
    public IEnumerable<Gap> Units => Enumerable.Range(0, ClauseCount).Where(clause => Clauses[clause].Length == 1).Select(clause => Clauses[clause][0]);

    public Model ToModel(ReadOnlySpan<long> values)
    {
        var model = new Model(Store.VariableCount);
        for (int variable = 0; variable < VariableCount; variable++)
        {
            model[Variables[variable]] = (Rational)values[variable] / FactorOf(variable);
        }

        model.ShiftToZero(Store);
        return model;
    }

    /// <summary>The values nearest to a model of some related problem.</summary>
    public long[] ValuesNear(Model model) =>
    [
        .. Enumerable.Range(0, VariableCount).Select(variable =>
        {
            Rational scaled = ((model[Variables[variable]] - model[Variables[Anchor]]) * FactorOf(variable)).Floor();
            return scaled.TryGetInt64(out long value) && Math.Abs(value) < 1L << 50 ? value : 0;
        }),
    ];

    private long FactorOf(int variable) => Store.SortOf(Variables[variable]) == Sort.Real ? RealFactor : 1;
}
