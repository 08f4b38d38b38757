namespace DlSmt.Search;

internal enum EncodingKind
{
    Lean,
    Full,
    SmallDomain,
}

/// <summary>
/// The rings of the question being asked. Encoding is deterministic, so searches that were made for the same question
/// with the same kind of encoding agree on their variables. Searches with an earlier history may not, and share nothing.
/// </summary>
internal sealed class ClauseExchange
{
    private readonly Dictionary<EncodingKind, ClauseRing> rings = [];
    private Question? current;

    public ClauseRing.Port Connect(Question question, EncodingKind kind)
    {
        lock (rings)
        {
            if (question != current)
            {
                current = question;
                rings.Clear();
            }

            return (rings.GetValueOrDefault(kind) ?? (rings[kind] = new ClauseRing())).Connect();
        }
    }
}
