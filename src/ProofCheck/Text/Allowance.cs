using DlSmt.Theory.Numbers;

namespace DlSmt.ProofCheck.Text;

/// <summary>
/// Keeps the checker's work proportional to its input, since a short step can stand for a huge clause or polynomial.
/// The unit is the work of copying a literal.
/// </summary>
internal sealed class Allowance
{
    /// <summary>The price of what takes lasting memory: an argument of a term, a factor of a monomial, a literal of a lemma.</summary>
    public const long PerCell = 32;

    private const long PerByte = 1024;

    private long left = 1L << 28;

    public void Earn(int bytes) => left += bytes * PerByte;

    public void Spend(long work) => Refusal.Unless((left -= work) >= 0, "this takes far more work than the length of the input justifies");

    /// <summary>Pays for computing with a number, and gives it back.</summary>
    public Rational Pay(Rational number)
    {
        if (!number.TryGetInt64(out _))
        {
            long limbs = (number.Numerator.GetBitLength() + number.Denominator.GetBitLength()) / 64;
            Spend(limbs * limbs);
        }

        return number;
    }
}
