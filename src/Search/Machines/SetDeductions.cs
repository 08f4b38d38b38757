using System.Numerics;
using DlSmt.Search.Dense;
using DlSmt.Search.Edges;
using DlSmt.Search.Sat;
using DlSmt.Theory.Collections;

namespace DlSmt.Search.Machines;

/// <summary>
/// Remembers why each deduction about a set of tasks was made, and turns it into literals only if it is ever blamed.
/// Until then a deduction stands in a clause, or guards an arc, as a placeholder: a literal with a negative code.
/// </summary>
internal sealed class SetDeductions<T>(DistanceGraph<T> graph, Trail trail, int origin, MachineCredits credits)
    where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
{
    private Vec<Deduction> deductions = new();
    private Vec<Premise> premises = new();
    private Vec<Literal> precedences = new();
    private long stamp;

    public static Literal PlaceholderOf(int deduction) => new(-2 * (deduction + 1));

    /// <summary>Starts a deduction, to which the premises given next belong.</summary>
    public int Begin(int machine)
    {
        deductions.Add(new Deduction(machine, trail.Count - 1, graph.Age, premises.Count, precedences.Count));
        return deductions.Count - 1;
    }

    public void NeedHead(MachineSide side, int task, long head)
    {
        Arc<long> arc = side.HeadArc(task, head, origin, Literal.True);
        premises.Add(new Premise(arc.From, arc.To, arc.Weight));
    }

    public void NeedLiteral(Literal literal)
    {
        if (literal != Literal.True)
        {
            precedences.Add(!literal);
        }
    }

    public void Backtrack(int trailLength)
    {
        while (deductions.Count > 0 && deductions.Last.TrailPosition >= trailLength)
        {
            Deduction undone = deductions.Pop();
            premises.SetCount(undone.FirstPremise);
            precedences.SetCount(undone.FirstPrecedence);
        }
    }

    /// <summary>Replaces the placeholders from a position of the clause on by real literals.</summary>
    public void Expand(ref Vec<Literal> clause, int start)
    {
        stamp++;
        int kept = start;
        for (int next = start; next < clause.Count; next++)
        {
            if (clause[next].Code >= 0)
            {
                clause[kept++] = clause[next];
            }
            else
            {
                Append(-clause[next].Variable - 1, ref clause);
            }
        }

        clause.SetCount(kept);
    }

    private void Append(int index, ref Vec<Literal> clause)
    {
        ref Deduction deduction = ref deductions[index];
        if (deduction.Stamp == stamp)
        {
            return;
        }

        deduction.Stamp = stamp;
        credits.Reward(deduction.Machine);
        bool isLast = index + 1 == deductions.Count;
        clause.AddRange(precedences.Span[deduction.FirstPrecedence..(isLast ? precedences.Count : deductions[index + 1].FirstPrecedence)]);
        foreach (Premise premise in premises.Span[deduction.FirstPremise..(isLast ? premises.Count : deductions[index + 1].FirstPremise)])
        {
            graph.Blame(premise.From, premise.To, premise.Bound, deduction.Age, ref clause);
        }
    }

    private record struct Deduction(int Machine, int TrailPosition, int Age, int FirstPremise, int FirstPrecedence, long Stamp = 0);

    /// <summary>There is a path no longer than the bound.</summary>
    private readonly record struct Premise(int From, int To, long Bound);
}
