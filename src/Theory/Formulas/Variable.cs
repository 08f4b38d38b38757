namespace DlSmt.Theory.Formulas;

/// <summary>A variable of any sort, numbered densely by its <see cref="FormulaStore"/>.</summary>
internal readonly record struct Variable(int Index)
{
    /// <summary>Stands for the constant 0 in bounds on Int variables: x &lt;= 5 is x - IntZero &lt;= 5.</summary>
    public static Variable IntZero => new(0);

    public static Variable RealZero => new(1);

    public bool IsZero => Index < 2;

    public static Variable ZeroOf(Sort sort) => sort == Sort.Int ? IntZero : RealZero;
}
