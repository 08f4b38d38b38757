using System.Diagnostics;
using System.Runtime.CompilerServices;
using DlSmt.Theory.Collections;

namespace DlSmt.Search.Sat;

/// <summary>The partial assignment, in the order it was made. Levels never decrease along it.</summary>
internal sealed class Trail
{
    // Indexed by literal: 1 true, -1 false, 0 unassigned.
    private Vec<sbyte> values = new();
    private Vec<Assignment> assignments = new();
    private Vec<Literal> literals = new();
    private Vec<int> levelStarts = new();

    public int VariableCount => assignments.Count;

    public int Count => literals.Count;

    public int Level => levelStarts.Count;

    /// <summary>How many literals are fixed at level 0.</summary>
    public int RootCount => Level == 0 ? Count : levelStarts[0];

    public sbyte[] Values => values.Items;

    public ReadOnlySpan<Literal> Literals => literals.Span;

    public Literal this[int position] => literals[position];

    public sbyte ValueOf(Literal literal) => values[literal.Code];

    public bool IsTrue(Literal literal) => values[literal.Code] > 0;

    public bool IsFalse(Literal literal) => values[literal.Code] < 0;

    public bool IsAssigned(int variable) => values[variable << 1] != 0;

    public ref Assignment AssignmentOf(Literal literal) => ref assignments[literal.Variable];

    public int LevelOf(Literal literal) => assignments[literal.Variable].Level;

    /// <summary>The length of the trail at the end of a level below the current one.</summary>
    public int EndOf(int level) => levelStarts[level];

    /// <summary>At the root, adds variables or forgets the newest ones.</summary>
    public void Resize(int variableCount)
    {
        Debug.Assert(Level == 0);
        if (variableCount < VariableCount)
        {
            int kept = 0;
            foreach (Literal literal in literals)
            {
                if (literal.Variable < variableCount)
                {
                    literals[kept++] = literal;
                }
            }

            literals.SetCount(kept);
        }

        values.Resize(2 * variableCount);
        assignments.Resize(variableCount);
        literals.Reserve(variableCount);
    }

    public void OpenLevel() => levelStarts.Add(literals.Count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Assign(Literal literal, Reason reason)
    {
        Debug.Assert(ValueOf(literal) == 0);
        values[literal.Code] = 1;
        values[literal.Code ^ 1] = -1;
        assignments[literal.Variable] = new Assignment { Level = levelStarts.Count, Reason = reason };
        literals.Add(literal);
    }

    /// <summary>Unassigns everything above the level. The span lists those literals until the next assignment.</summary>
    public ReadOnlySpan<Literal> Backtrack(int level)
    {
        ReadOnlySpan<Literal> undone = literals.Span[levelStarts[level]..];
        foreach (Literal literal in undone)
        {
            values[literal.Code] = 0;
            values[literal.Code ^ 1] = 0;
        }

        literals.SetCount(levelStarts[level]);
        levelStarts.SetCount(level);
        return undone;
    }
}

internal struct Assignment
{
    public int Level;
    public Reason Reason;

    /// <summary>Where <see cref="Reasons"/> keeps the theory's explanation, or 0 before it is asked for.</summary>
    public int Explanation;
}
