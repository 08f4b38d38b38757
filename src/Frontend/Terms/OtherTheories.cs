namespace DlSmt.Frontend.Terms;

/// <summary>
/// Names from the theories that we do not decide. A term that uses one is well formed, so it must count as undecidable
/// and not be skipped. Most operators need no entry, as their arguments give them away.
/// </summary>
internal static class OtherTheories
{
    public static bool HasSort(string name) => name is "String" or "RegLan" or "RoundingMode" or "Float16" or "Float32" or "Float64" or "Float128";

    public static bool HasSymbol(string name) =>
        name is "RNE" or "RNA" or "RTP" or "RTN" or "RTZ" or "roundNearestTiesToEven" or "roundNearestTiesToAway" or "roundTowardPositive"
            or "roundTowardNegative" or "roundTowardZero" or "sin" or "cos" or "tan" or "exp" or "sqrt" or "real.pi" or "int.to.str"
            or "re.none" or "re.all" or "re.allchar" or "str.from_int" or "str.from_code" or "seq.unit";
}
