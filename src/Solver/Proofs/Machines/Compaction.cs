using DlSmt.Solver.Proofs.Calculus;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Numbers;

namespace DlSmt.Solver.Proofs.Machines;

/// <summary>A task, with steps that prove it to start and end within a window, and to be apart from each earlier task.</summary>
internal sealed record Placed(Stint Task, Step Released, Step Due, Step[] Apart);

/// <summary>
/// Proves that a window is as long as n tasks that lie apart in it, in about 4 n^3 steps where case analysis would try their orders. It takes
/// one task out and moves those after it left by its duration. The rest are then still apart, in a window that is shorter by as much.
/// </summary>
internal sealed class Compaction(Steps steps, Moment release, Effort effort)
{
    public Premise Prove(Placed[] tasks, Moment deadline)
    {
        ProofTerm goal = steps.NotAfter(tasks.Aggregate(release, (end, task) => end + task.Task.Duration), deadline);
        while (tasks is [_, .., var last])
        {
            Moved[] moved = [.. last.Apart.Select((apart, index) => Move(tasks[index].Task, last.Task, apart))];
            tasks = [.. moved.Select((task, index) => new Placed(
                task.New,
                KeepReleased(task, tasks[index], last),
                KeepDue(task, tasks[index], last, deadline),
                [.. tasks[index].Apart.Select((apart, other) => KeepApart(moved[other], task, apart))]))];
            deadline -= last.Task.Duration;
        }

        return new Premise(goal, steps.Conclude(goal, Released(tasks[0]), Due(tasks[0], deadline)));
    }

    private Premise Released(Placed task) => new(steps.NotAfter(release, task.Task.Start), task.Released);

    private Premise Due(Placed task, Moment deadline) => new(steps.NotAfter(task.Task.End, deadline), task.Due);

    private Moved Move(Stint task, Stint removed, Step apart)
    {
        (ProofTerm follows, var old, Rational shift) = (steps.Before(removed, task), new Moment(task.Start.Term), removed.Duration);
        var start = new Moment(steps.Terms.Apply(Op.Ite, follows, steps.TermOf(old - shift), old.Term));
        (Step ifFollows, Step ifNot) = (steps.Branch(start.Term, condition: true), steps.Branch(start.Term, condition: false));
        (ProofTerm stays, ProofTerm moves) = (steps.NotAfter(old, start), steps.NotAfter(start + shift, old));
        (ProofTerm notLater, ProofTerm notFarther) = (steps.NotAfter(start, old), steps.NotAfter(old - shift, start));
        (Premise shiftedBack, Premise keptBack) = (steps.Given(steps.Flip(ifFollows)), steps.Given(steps.Flip(ifNot)));
        return new Moved(
            task,
            task with { Start = start + task.Start.Offset },
            follows,
            steps.Before(task, removed),
            new Premise(stays, steps.Conclude(stays, keptBack)),
            new Premise(moves, steps.Cut(steps.Conclude(moves, steps.Given(ifFollows)), (+follows, apart))),
            new Premise(notLater, steps.Cut(steps.Conclude(notLater, steps.Given(ifFollows)), (+follows, steps.Conclude(notLater, steps.Given(ifNot))))),
            new Premise(notFarther, steps.Cut(steps.Conclude(notFarther, shiftedBack), (+follows, steps.Conclude(notFarther, keptBack)))));
    }

    private Step KeepReleased(Moved task, Placed before, Placed removed)
    {
        ProofTerm goal = steps.NotAfter(release, task.New.Start);
        return steps.Cut(steps.Conclude(goal, Released(removed), new(task.Follows), task.NotFarther), (+task.Follows, steps.Conclude(goal, Released(before), task.StaysOrFollows)));
    }

    private Step KeepDue(Moved task, Placed before, Placed removed, Moment deadline)
    {
        ProofTerm goal = steps.NotAfter(task.New.End, deadline - removed.Task.Duration);
        return steps.Cut(steps.Conclude(goal, Due(removed, deadline), new(task.Precedes), task.NotLater), (+task.Precedes, steps.Conclude(goal, Due(before, deadline), task.MovesOrPrecedes)));
    }

    private Step KeepApart(Moved one, Moved other, Step apart)
    {
        effort.Spend(3000);
        return steps.Cut(apart, (-steps.Before(one.Old, other.Old), KeepOrder(one, other)), (-steps.Before(other.Old, one.Old), KeepOrder(other, one)));
    }

    /// <summary>If first was before second it still is: second stays, or first moves, or the removed task was between them.</summary>
    private Step KeepOrder(Moved first, Moved second)
    {
        (ProofTerm was, Premise denial) = (steps.Before(first.Old, second.Old), steps.Deny(steps.Before(first.New, second.New)));
        return steps.Cut(
            steps.Farkas(denial.Term, first.Precedes, second.Follows, first.NotLater.Term, second.NotFarther.Term),
            (+second.Follows, second.StaysOrFollows.Step),
            (-second.StaysOrFollows.Term, steps.Farkas(denial.Term, was, first.NotLater.Term, second.StaysOrFollows.Term)),
            (+first.Precedes, first.MovesOrPrecedes.Step),
            (-first.MovesOrPrecedes.Term, steps.Farkas(denial.Term, was, first.MovesOrPrecedes.Term, second.NotFarther.Term)),
            (+first.NotLater.Term, first.NotLater.Step),
            (+second.NotFarther.Term, second.NotFarther.Step),
            (+denial.Term, denial.Step));
    }

    /// <summary>A task across one removal. It follows or precedes the removed one, and moves left by no more than that one's duration.</summary>
    private sealed record Moved(Stint Old, Stint New, ProofTerm Follows, ProofTerm Precedes, Premise StaysOrFollows, Premise MovesOrPrecedes, Premise NotLater, Premise NotFarther);
}
