using DlSmt.Theory;

namespace DlSmt.Search;

/// <summary>Variables that permanent equalities tie together: each is its class's representative plus an offset.</summary>
internal sealed class EqualityClasses
{
    private readonly List<Variable> solved = [];
    private Vec<Tie> ties = new();
    private Vec<int> path = new();

    /// <summary>The variables that are not their own representatives.</summary>
    public IReadOnlyList<Variable> Solved => solved;

    public (Variable Representative, Rational Offset) Find(Variable variable)
    {
        int root = variable.Index;
        for (; root < ties.Count && ties[root].IsSet; root = ties[root].Parent)
        {
            path.Add(root);
        }

        Rational offset = Rational.Zero;
        while (path.Count > 0)
        {
            ref Tie tie = ref ties[path.Pop()];
            offset += tie.Offset;
            tie = new Tie(true, root, offset);
        }

        return (new Variable(root), offset);
    }

    /// <summary>Records variable = other + offset, for two different representatives.</summary>
    public void Solve(Variable variable, Variable other, Rational offset)
    {
        ties.Resize(Math.Max(ties.Count, variable.Index + 1));
        ties[variable.Index] = new Tie(true, other.Index, offset);
        solved.Add(variable);
    }

    private readonly record struct Tie(bool IsSet, int Parent, Rational Offset);
}
