namespace DlSmt.Solver.Terms;

/// <summary>A well-sorted term or comparison that difference logic cannot express. The message says why.</summary>
internal sealed class NotDifferenceException(string message) : Exception(message);
