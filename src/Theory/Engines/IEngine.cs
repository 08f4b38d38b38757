using DlSmt.Theory.Formulas;

namespace DlSmt.Theory.Engines;

/// <summary>A decision procedure.</summary>
internal interface IEngine
{
    /// <exception cref="BudgetExhaustedException">Time or memory ran out, or the caller cancelled.</exception>
    /// <exception cref="OutsideClassException">The problem is not of a kind that this engine takes.</exception>
    Outcome Solve(Problem problem, Budget budget);
}

/// <summary>A conjunction of formulas to satisfy. Variables of the store that it does not mention are unconstrained.</summary>
internal sealed record Problem(FormulaStore Store, IReadOnlyList<Formula> Assertions);

/// <summary>The message names the class needed and the class found.</summary>
internal sealed class OutsideClassException(string message) : Exception(message);

/// <summary>The solver caught itself in an error, such as a model that fails its check. Never a verdict.</summary>
internal sealed class InternalFaultException(string message) : Exception(message);
