using DlSmt.ProofCheck.Text;

namespace DlSmt.ProofCheck.Terms;

/// <summary>Int is a subset of Real: an Int term may stand for a Real one, and every Int term has a whole value.</summary>
internal enum Sort : byte { Bool, Int, Real }

/// <summary>
/// One declaration or definition. Terms refer to this and not to its name, and a body is read before its function
/// exists. So no definition is recursive, and none can capture or change a symbol that is already in use.
/// </summary>
/// <param name="Body">Over the parameters, or 0 for a declaration.</param>
internal sealed record Function(Word Name, Sort[] Domain, Sort Result, int Body = 0)
{
    public static bool Fits(Sort given, Sort wanted) => given == wanted || (given == Sort.Int && wanted == Sort.Real);
}
