using DlSmt.Cnf.Simplification;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Numbers;

namespace DlSmt.Cnf.Structures;

/// <summary>While Presence holds, it occupies its machine for Duration from Start on.</summary>
/// <param name="End">If the task's duration is a choice, the variable of its end; otherwise that of its start.</param>
/// <param name="EndLag">While the task is present, End is at least this far above the variable of its start.</param>
internal readonly record struct Operation(Point Start, Rational Duration, Formula Presence, Variable End, Rational EndLag);

/// <summary>Tasks of which no two that are present overlap. The assertions imply that, together with the assumptions in its grounds.</summary>
internal sealed record Machine(Operation[] Tasks, Grounds? Grounds)
{
    public int OptionalTasks => Tasks.Count(task => task.Presence != Formula.True);
}
