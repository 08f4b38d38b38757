namespace DlSmt;

/// <summary>Proofs for a <see cref="DlSolver"/>.</summary>
public static class DlProving
{
    /// <summary>Looks for a proof that the assertions are unsatisfiable. This is a search of its own, so no check needs to come first.</summary>
    /// <param name="solver">Stays as it is. Its objectives play no part.</param>
    /// <param name="options">Only the assumptions and the timeout count.</param>
    /// <param name="cancellation">Makes the status Unknown, without an exception.</param>
    /// <exception cref="ArgumentException">An assumption is outside difference logic.</exception>
    public static DlProof Prove(this DlSolver solver, DlCheckOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(solver);
        (string problem, DlOptions settings) = solver.ToProvable(options);
        string script = $"(set-option :produce-proofs true)\n{problem}(get-proof)\n";
        try
        {
            string output = new DlScript(settings).Run(script, cancellation);
            return output.StartsWith("unsat\n", StringComparison.Ordinal) && !output.Contains("\n(error ", StringComparison.Ordinal)
                ? new DlProof(DlStatus.Unsat, script, output)
                : new DlProof(output.StartsWith("sat\n", StringComparison.Ordinal) ? DlStatus.Sat : DlStatus.Unknown, script, null);
        }
        catch (OperationCanceledException)
        {
            return new DlProof(DlStatus.Unknown, script, null);
        }
    }
}
