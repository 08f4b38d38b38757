using DlSmt.Theory.Collections;
using DlSmt.Theory.Engines;

namespace DlSmt.Search.Sat;

/// <summary>
/// Variables that are left undecided because the theory's solution satisfies one of their sides. On a large sparse graph
/// most are, and deciding them all again after every backjump would be nearly all of the work.
/// </summary>
internal sealed class Sleepers(Trail trail, DecisionOrder order, Effort effort)
{
    private Vec<bool> isAsleep = new();
    private Vec<int> variables = new();

    /// <summary>Set once none is violated. They are then decided like any other, until the next conflict.</summary>
    public bool AreAllAwake { get; set; }

    public void Resize(int variableCount)
    {
        WakeAll();
        isAsleep.Resize(variableCount);
    }

    public void Add(int variable)
    {
        order.Remove(variable);
        effort.Add(60);
        if (!isAsleep[variable])
        {
            isAsleep[variable] = true;
            variables.Add(variable);
        }
    }

    /// <summary>Puts those that the solution no longer satisfies back in the order, or else all.</summary>
    public void Wake(ITheory theory)
    {
        int kept = 0;
        effort.Add(12L * variables.Count);
        foreach (int variable in variables)
        {
            if (trail.IsAssigned(variable) || theory.IsAtEase(variable))
            {
                variables[kept++] = variable;
            }
            else
            {
                isAsleep[variable] = false;
                order.Insert(variable);
            }
        }

        variables.SetCount(kept);
        if (order.IsEmpty)
        {
            WakeAll();
            AreAllAwake = true;
        }
    }

    public void WakeAll()
    {
        foreach (int variable in variables)
        {
            isAsleep[variable] = false;
            order.Insert(variable);
        }

        variables.Clear();
    }
}
