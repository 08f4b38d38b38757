using DlSmt.Theory.Formulas;

namespace DlSmt.Cnf.Structures;

/// <summary>An option implies the condition of the target, and that the target's variable lies below that of the option's own support.</summary>
internal readonly record struct Lead(int Target, bool IsStrict);

internal sealed record Option(Formula Formula, Lead[] Leads);

/// <summary>If the condition holds, so does one of the options.</summary>
internal sealed record Support(Variable Rank, Formula Condition, Option[] Options);

/// <summary>
/// Supports that lean on each other, as in the level rankings of answer-set programs and the progress measures of games.
/// No chain of leads can take a strict step for ever, so supports that have no other way out must all have false conditions.
/// </summary>
/// <param name="IsAscending">Whether "below" is to be read as "above".</param>
internal sealed record Ranking(Support[] Supports, bool IsAscending);
