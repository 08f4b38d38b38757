namespace DlSmt.Theory.Formulas;

internal enum Sort : byte
{
    Bool,
    Int,
    Real,
}
