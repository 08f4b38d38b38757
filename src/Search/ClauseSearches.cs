using DlSmt.Theory;

namespace DlSmt.Search;

/// <summary>One thread's incremental searches. They outlive questions, and each is brought up to date only when it is wanted.</summary>
internal sealed class ClauseSearches(FormulaStore store, AssertionStack stack, EngineOptions options, Effort effort, Bias bias, ClauseExchange? exchange)
{
    private ClauseSearch? main;
    private ClauseSearch? full;

    /// <summary>The search that every kind of problem gets, if it has been made.</summary>
    public ClauseSearch? Main => main;

    public void OnPop()
    {
        main?.OnPop();
        full?.OnPop();
    }

    public ClauseSearch LoadMain(Question question) =>
        Load(ref main, question, options.Uses(Technique.Polarity) ? EncodingKind.Lean : EncodingKind.Full, bias);

    public ClauseSearch LoadFull(Question question) => Load(ref full, question, EncodingKind.Full, bias == Bias.Model ? Bias.Neither : Bias.Refutation);

    private ClauseSearch Load(ref ClauseSearch? slot, Question question, EncodingKind kind, Bias searchBias)
    {
        if (slot?.Question == question)
        {
            return slot;
        }

        ClauseRing.Port? port = slot is null ? exchange?.Connect(question, kind) : null;
        ClauseSearch loading = slot ?? new ClauseSearch(store, stack, options, effort, kind == EncodingKind.Full, searchBias);

        // A search that is interrupted while it loads is lost.
        slot = null;
        loading.Load(question, port);
        return slot = loading;
    }
}
