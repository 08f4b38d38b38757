using DlSmt.Theory.Formulas;
using DlSmt.Theory.Numbers;

namespace DlSmt.Theory.Models;

/// <summary>Values of variables. One that was never set is 0, or false.</summary>
internal sealed class Model(int capacity = 0)
{
    private Rational[] values = new Rational[capacity];

    /// <summary>A Boolean variable reads as 0 or 1.</summary>
    public Rational this[Variable variable]
    {
        get => variable.Index < values.Length ? values[variable.Index] : Rational.Zero;
        set
        {
            if (variable.Index >= values.Length)
            {
                Array.Resize(ref values, Math.Max(variable.Index + 1, values.Length * 2));
            }

            values[variable.Index] = value;
        }
    }

    public Rational this[Point point] => this[point.Variable] + point.Offset;

    public bool IsTrue(Variable variable) => !this[variable].IsZero;

    public void SetTruth(Variable variable, bool value) => this[variable] = value ? Rational.One : Rational.Zero;

    /// <summary>Translates each sort so that its zero variable is 0. No difference changes.</summary>
    public void ShiftToZero(FormulaStore store)
    {
        Rational intShift = this[Variable.IntZero];
        Rational realShift = this[Variable.RealZero];
        if (intShift.IsZero && realShift.IsZero)
        {
            return;
        }

        for (int index = 0; index < store.VariableCount; index++)
        {
            var variable = new Variable(index);
            Sort sort = store.SortOf(variable);
            if (sort != Sort.Bool)
            {
                this[variable] -= sort == Sort.Int ? intShift : realShift;
            }
        }
    }
}
