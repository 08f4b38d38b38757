namespace DlSmt.Theory;

internal enum Sort : byte
{
    Bool,
    Int,
    Real,
}
