namespace DlSmt.Frontend.Terms;

/// <summary>
/// Names that the standard or Z3 defines and that we do not decide. A term that uses one is well formed, so it must count
/// as undecidable and not be skipped. Most operators need no entry, as their arguments give them away.
/// </summary>
internal static class OtherTheories
{
    private const string SortNames = " String StringSequence RegLan RegEx Unicode Char RoundingMode Float16 Float32 Float64 Float128 bool bv ";

    private const string Names =
        " RNE RNA RTP RTN RTZ roundNearestTiesToEven roundNearestTiesToAway roundTowardPositive roundTowardNegative roundTowardZero"
        + " NaN +oo -oo +zero -zero to_fp to_fp_unsigned fp pi euler oo epsilon infinity root-obj sin cos tan asin acos atan sinh cosh tanh"
        + " asinh acosh atanh exp sqrt ** ~ /0 ^0 div0 mod0 rem0 equals equiv && || if_then_else @ lblpos lblneg choice"
        + " nil insert head tail is-nil is-insert const default map union intersection difference setminus complement subset card"
        + " set-has-size array-ext as-array bit0 bit1 mkbv int2bv nat2bv int_to_bv at-most at-least pble pbge pbeq divisible"
        + " partial-order linear-order piecewise-linear-order tree-order transitive-closure ";

    private static readonly string[] Prefixes = ["str.", "seq.", "re.", "fp.", "int.", "real.", "char.", "set."];

    public static bool HasSort(string name) => SortNames.Contains($" {name} ", StringComparison.Ordinal);

    public static bool HasSymbol(string name) =>
        Names.Contains($" {name} ", StringComparison.Ordinal) || Array.Exists(Prefixes, prefix => name.StartsWith(prefix, StringComparison.Ordinal));
}
