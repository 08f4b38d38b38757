namespace DlSmt;

/// <summary>A refutation in the RESOLUTE format, with the script that it refutes. Saved as two files, they are what a checker takes.</summary>
public sealed class DlProof
{
    internal DlProof(DlStatus status, string script, string? text) => (Status, Script, Text) = (status, script, text);

    /// <summary>Unsat if there is a proof, Sat if there can be none, and Unknown if the search for one was stopped.</summary>
    public DlStatus Status { get; }

    /// <summary>The assertions and assumptions in SMT-LIB.</summary>
    public string Script { get; }

    /// <summary>The line <c>unsat</c> and then the proof. Null unless the status is Unsat.</summary>
    public string? Text { get; }
}
