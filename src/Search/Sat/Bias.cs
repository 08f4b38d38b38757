namespace DlSmt.Search.Sat;

/// <summary>Which answer a search, or a whole thread, is tuned to find.</summary>
internal enum Bias
{
    Neither,
    Refutation,
    Model,
}
