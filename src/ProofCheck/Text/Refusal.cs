using System.Diagnostics.CodeAnalysis;

namespace DlSmt.ProofCheck.Text;

/// <summary>The reason why the checker does not accept what it is reading.</summary>
internal sealed class Refusal(string reason) : Exception(reason)
{
    public static void Unless([DoesNotReturnIf(false)] bool condition, string reason)
    {
        if (!condition)
        {
            throw new Refusal(reason);
        }
    }
}
