using DlSmt.Theory.Formulas;
using DlSmt.Theory.Models;

namespace DlSmt.Theory.Engines;

internal enum Verdict : byte
{
    Unknown,
    Sat,
    Unsat,
}

/// <summary>The answer to one check.</summary>
internal sealed record Outcome(Verdict Verdict)
{
    public static Outcome Unsat { get; } = new(Verdict.Unsat);

    /// <summary>Present with Sat. An Unknown may have one that satisfies the assertions but not the assumptions. Its zero variables are 0.</summary>
    public Model? Model { get; init; }

    /// <summary>With Unsat, assumptions that suffice for it; null if the engine cannot tell which.</summary>
    public IReadOnlyList<Formula>? Core { get; init; }

    /// <summary>With Unknown, why.</summary>
    public StopReason Reason { get; init; }

    public static Outcome Sat(Model model) => new(Verdict.Sat) { Model = model };

    public static Outcome Stopped(StopReason reason) => new(Verdict.Unknown) { Reason = reason };
}
