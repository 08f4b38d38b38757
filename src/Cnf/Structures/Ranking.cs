using DlSmt.Theory.Formulas;

namespace DlSmt.Cnf.Structures;

/// <summary>
/// An option implies the condition of the target. In each measure of the mask, the target's variable is then not above that
/// of the option's own support, and in those of StrictMask it is below.
/// </summary>
internal readonly record struct Lead(int Target, uint Mask, uint StrictMask)
{
    /// <summary>Most problems have only the first measure.</summary>
    public bool FallsInFirstMeasure => (StrictMask & 1) != 0;
}

internal sealed record Option(Formula Formula, Lead[] Leads);

/// <summary>If the condition holds, so does one of the options.</summary>
/// <param name="Ranks">Its variable in each measure that it has.</param>
internal sealed record Support((int Measure, Variable Variable)[] Ranks, Formula Condition, Option[] Options);

/// <summary>
/// Supports that lean on each other, as in the level rankings of answer-set programs and the progress measures of games.
/// No chain of leads can stay in one measure and fall in it again and again, so supports that have no other way out must
/// all have false conditions.
/// </summary>
/// <param name="IsAscending">Whether "above" and "below" change places.</param>
internal sealed record Ranking(Support[] Supports, bool IsAscending);
