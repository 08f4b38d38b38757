using DlSmt.Theory.Collections;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Numbers;

namespace DlSmt.Cnf.Simplification;

/// <summary>Variables that equalities tie together: each is its class's representative plus an offset.</summary>
internal sealed class EqualityClasses(int variableCount)
{
    private readonly Tie[] ties = new Tie[variableCount];
    private Vec<int> path = new();

    public (Point Point, Grounds? Grounds) Find(Variable variable)
    {
        int root = variable.Index;
        for (; ties[root].IsSet; root = ties[root].Parent)
        {
            path.Add(root);
        }

        (Rational offset, Grounds? grounds) = (Rational.Zero, null);
        while (path.Count > 0)
        {
            ref Tie tie = ref ties[path.Pop()];
            (offset, grounds) = (offset + tie.Offset, Grounds.Join(grounds, tie.Grounds));
            tie = new Tie(true, root, offset, grounds);
        }

        return (new Point(new Variable(root), offset), grounds);
    }

    /// <summary>
    /// Records left - right = constant, and returns the variable that stops being a representative, if any. A zero variable
    /// always stays one, and otherwise the lesser does: a task is then known by its start.
    /// </summary>
    public Variable? Solve(Atom equation, Grounds? grounds)
    {
        ((Variable left, Variable right, Rational constant), Grounds? used) = Substitute(equation);
        if (left == right)
        {
            return null;
        }

        (left, right, constant) = left.IsZero || (!right.IsZero && constant.Sign < 0) ? (right, left, -constant) : (left, right, constant);
        Attach(left, new Point(right, constant), Grounds.Join(grounds, used));
        return left;
    }

    /// <summary>Puts a point in the place of a variable. Both variables are representatives.</summary>
    public void Attach(Variable variable, Point point, Grounds? grounds) => ties[variable.Index] = new Tie(true, point.Variable.Index, point.Offset, grounds);

    /// <summary>The atom over representatives. They may be one and the same.</summary>
    public (Atom Atom, Grounds? Grounds) Substitute(Atom atom)
    {
        (Point left, Grounds? leftGrounds) = Find(atom.Left);
        (Point right, Grounds? rightGrounds) = Find(atom.Right);
        return (new Atom(left.Variable, right.Variable, atom.Constant - left.Offset + right.Offset), Grounds.Join(leftGrounds, rightGrounds));
    }

    /// <summary>An unsigned node with representatives in place of the variables that it mentions itself.</summary>
    public Fact Substitute(FormulaStore store, Formula node)
    {
        FormulaKind kind = store.KindOf(node);
        if (kind == FormulaKind.Distinct)
        {
            Point[] points = store.PointsOf(node).ToArray();
            Point Moved(Point point) => Find(point.Variable).Point is var root ? root with { Offset = root.Offset + point.Offset } : point;
            return new Fact(store.Distinct(points.Select(Moved)), Grounds.Join(points.Select(point => Find(point.Variable).Grounds)));
        }

        if (kind is not (FormulaKind.AtMost or FormulaKind.Equal) || !(ties[store.AtomOf(node).Left.Index].IsSet || ties[store.AtomOf(node).Right.Index].IsSet))
        {
            return new Fact(node);
        }

        ((Variable left, Variable right, Rational constant), Grounds? grounds) = Substitute(store.AtomOf(node));
        return new Fact(kind == FormulaKind.Equal ? store.Equal(left, right, constant) : store.AtMost(left, right, constant), grounds);
    }

    private readonly record struct Tie(bool IsSet, int Parent, Rational Offset, Grounds? Grounds);
}
