namespace DlSmt.Theory.Formulas;

/// <summary>The front end numbers its further sorts after these.</summary>
internal enum Sort : ushort
{
    Bool,
    Int,
    Real,
}
