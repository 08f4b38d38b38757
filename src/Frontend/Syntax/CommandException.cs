namespace DlSmt.Frontend.Syntax;

/// <summary>A command that cannot be carried out. Offset is the place of the cause in the command's source.</summary>
internal sealed class CommandException(int offset, string message) : Exception(message)
{
    public int Offset { get; } = offset;

    /// <summary>The command may be well formed, but is past one of our limits or outside our language.</summary>
    public bool IsLimit { get; init; }

    /// <summary>The command only repeats an earlier declaration, so nothing is lost with it.</summary>
    public bool IsRepetition { get; init; }

    /// <summary>The input is not an SMT-LIB 2 script at all, so reading on would only give more errors.</summary>
    public bool IsFatal { get; init; }
}
