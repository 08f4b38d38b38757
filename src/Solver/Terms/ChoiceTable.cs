using DlSmt.Theory.Collections;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Numbers;

namespace DlSmt.Solver.Terms;

/// <summary>A numeric if-then-else. One whose condition is True is a group: a long sum that stands as one part of another.</summary>
internal readonly record struct Choice(Formula Condition, Term Then, Term Otherwise)
{
    public bool IsGroup => Condition == Formula.True;
}

/// <summary>What a term can turn into once its choices are made.</summary>
/// <param name="Cases">In how many ways they can be made, up to a cap.</param>
/// <param name="Sort">The sort of the variables; Bool if there are none.</param>
/// <param name="IsNameable">Whether every case is a constant, or one variable of that sort plus a constant.</param>
/// <param name="IsWhole">Whether all those constants are integers.</param>
/// <param name="HasReal">Whether some case has a Real variable.</param>
internal readonly record struct Shape(int Cases, Sort Sort, bool IsNameable, bool IsWhole, bool HasReal)
{
    public bool IsConstant => IsNameable && Sort == Sort.Bool;

    /// <summary>Whether every value is a whole number.</summary>
    public bool IsIntegral => IsWhole && !HasReal;
}

/// <summary>Hash-consed choices. A choice refers only to older ones.</summary>
internal sealed class ChoiceTable(FormulaStore store)
{
    private const int CaseCap = 1 << 15;

    private readonly ScopedMap<Choice, Shape> choices = new();

    public int Count => choices.Count;

    public Choice this[Summand part] => choices[~part.Key].Key;

    public Term Intern(in Choice choice)
    {
        int index = choices.IndexOf(choice);
        if (index < 0)
        {
            index = choices.Count;
            choices.Add(choice, choice.IsGroup ? ShapeOf(choice.Then) : Either(ShapeOf(choice.Then), ShapeOf(choice.Otherwise)));
        }

        return Term.Of([new Summand(~index, 1)], 0);
    }

    public void Truncate(int count) => choices.Truncate(count);

    /// <summary>The shape of the part's variable or choice, without its coefficient.</summary>
    public Shape ShapeOf(Summand part) => part.IsChoice ? choices[~part.Key].Value : ShapeOf(store.SortOf(new Variable(part.Key)));

    public Shape ShapeOf(in Term term)
    {
        var sum = new Shape(1, Sort.Bool, true, term.Offset.IsInteger, false);
        foreach (Summand part in term.Parts)
        {
            Shape shape = ShapeOf(part);
            sum = new Shape(
                Math.Min(CaseCap, sum.Cases * shape.Cases),
                shape.IsConstant ? sum.Sort : shape.Sort,
                sum.IsNameable && (shape.IsConstant || (shape.IsNameable && sum.IsConstant && part.Coefficient == 1)),
                sum.IsWhole && shape.IsWhole && part.Coefficient.IsInteger,
                sum.HasReal || shape.HasReal);
        }

        return sum;
    }

    /// <summary>The same term with its groups opened, each once however often it is shared.</summary>
    /// <exception cref="NotDifferenceException">A coefficient is enormous.</exception>
    public Term Flatten(in Term term)
    {
        if (!term.HasChoice || !HasGroup(term))
        {
            return term;
        }

        var pending = new PriorityQueue<Rational, int>();
        var flat = new List<Summand>();
        Rational offset = Enqueue(pending, term, 1);
        while (pending.TryDequeue(out Rational coefficient, out int key))
        {
            while (pending.TryPeek(out _, out int next) && next == key)
            {
                coefficient += pending.Dequeue();
            }

            NumberSize.Check(coefficient);
            var part = new Summand(key, coefficient);
            if (part.IsChoice && this[part].IsGroup)
            {
                offset += Enqueue(pending, this[part].Then, coefficient);
            }
            else if (!coefficient.IsZero)
            {
                flat.Add(part);
            }
        }

        return Term.Of([.. flat], offset);
    }

    private static Shape ShapeOf(Sort variable) => new(1, variable, true, true, variable == Sort.Real);

    private static Shape Either(Shape a, Shape b) => new(
        Math.Min(CaseCap, a.Cases + b.Cases),
        a.IsConstant ? b.Sort : a.Sort,
        a.IsNameable && b.IsNameable && (a.IsConstant || b.IsConstant || a.Sort == b.Sort),
        a.IsWhole && b.IsWhole,
        a.HasReal || b.HasReal);

    private static Rational Enqueue(PriorityQueue<Rational, int> pending, in Term term, Rational factor)
    {
        foreach (Summand part in term.Parts)
        {
            pending.Enqueue(part.Coefficient * factor, part.Key);
        }

        return term.Offset * factor;
    }

    private bool HasGroup(in Term term)
    {
        foreach (Summand part in term.Parts)
        {
            if (part.IsChoice && this[part].IsGroup)
            {
                return true;
            }
        }

        return false;
    }
}
