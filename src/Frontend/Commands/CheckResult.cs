using DlSmt.Solver.Optimisation;
using DlSmt.Solver.Terms;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;

namespace DlSmt.Frontend.Commands;

/// <summary>What the last check left for the commands that ask about it.</summary>
internal sealed class CheckResult
{
    public required Verdict Verdict { get; init; }

    /// <summary>For get-info :reason-unknown.</summary>
    public string? Reason { get; init; }

    /// <summary>The term outside the language that made the answer unknown, with its position.</summary>
    public string? Refusal { get; init; }

    /// <summary>The model, if there is one.</summary>
    public TermEvaluator? Values { get; init; }

    /// <summary>The terms of check-sat-assuming as written.</summary>
    public IReadOnlyList<(string Text, Formula Formula)> Assumptions { get; init; } = [];

    /// <summary>What is proved about each objective.</summary>
    public IReadOnlyList<(string Name, ObjectiveBounds Bounds)> Objectives { get; init; } = [];

    /// <summary>The points of the Pareto front that checks in a row have given.</summary>
    public List<Term[]> Front { get; init; } = [];

    /// <summary>With Unsat, the tracked assertions and assumptions that suffice.</summary>
    public IReadOnlyList<Formula>? Core { get; set; }

    /// <summary>With Unsat, if proofs are on.</summary>
    public PendingProof? Proof { get; init; }

    public bool IsCoreShrunk { get; set; }
}
