using DlSmt.Cnf.Clauses;
using DlSmt.Cnf.Differences;
using DlSmt.Theory.Collections;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Numbers;

namespace DlSmt.Cnf.Structures;

/// <summary>Says that Upper lies above Lower, or at least not below it.</summary>
internal readonly record struct Order(int Upper, int Lower, bool IsStrict);

/// <summary>What a literal of a clause view implies within a few steps: the orders that it states, and the flags that then hold.</summary>
internal sealed class FlagClosure
{
    private const int MostImpliedByABoolean = 32;
    private const int MostDepth = 2;

    private readonly ClauseView view;
    private readonly Meter meter;

    // By flag, the literals of its name's unit clauses or of its Boolean's binary ones.
    private readonly Grouped<(int Clause, int Place)> direct;
    private readonly bool[] statesOrders;
    private readonly int[] stamps;
    private Vec<Order> orders = new();
    private int stamp;

    public FlagClosure(ClauseView view, Meter meter)
    {
        (this.view, this.meter) = (view, meter);
        int flagCount = 2 * (view.Store.VariableCount + view.BlockCount);
        var builder = new GroupBuilder<(int, int)>(view.ClauseCount);
        for (int block = 0; block < view.BlockCount; block++)
        {
            for ((int clause, int end) = view.ClausesOf(block); clause < end; clause++)
            {
                if (block >= view.ConjunctCount && view[clause].Length == 1)
                {
                    builder.Add(CodeOfName(block), (clause, 0));
                }

                for (int place = 0; place < 2 && block < view.ConjunctCount && view[clause].Length == 2; place++)
                {
                    if (!view[clause][place].IsName && view.IsFlag(view[clause][place]))
                    {
                        builder.Add(CodeOf(view[clause][place]) ^ 1, (clause, 1 - place));
                    }
                }
            }
        }

        (direct, statesOrders, stamps) = (builder.Build(flagCount), new bool[flagCount], new int[flagCount]);
        meter.Spend(60L * direct.Items.Length);

        // Names come after their users, so going backwards sees them first.
        for (int code = flagCount - 1; code >= 0; code--)
        {
            foreach ((int clause, int place) in direct[code])
            {
                PairLiteral then = view[clause][place];
                statesOrders[code] |= then.IsName ? statesOrders[CodeOf(then)] : !view.IsFlag(then) && IsOrder(then);
            }
        }
    }

    public int CodeOfName(int block) => 2 * (view.Store.VariableCount + block);

    /// <summary>Even for a flag that holds, and odd for one that does not.</summary>
    public int CodeOf(in PairLiteral flag) => flag.IsName ? CodeOfName(flag.Block) : (2 * flag.Left) + (flag.Set.Intervals[0].Low.IsFinite ? 0 : 1);

    public Formula FormulaOf(int code) =>
        (code / 2) - view.Store.VariableCount is var block and >= 0 ? view.FormulaOf(block) : view.Store.Boolean(new Variable(code / 2)).NegatedIf(code % 2 == 1);

    public bool StatesOrders(in PairLiteral literal) => view.IsFlag(literal) ? statesOrders[CodeOf(literal)] : IsOrder(literal);

    /// <summary>The orders that the literal or its names state. Those of a Boolean that it implies are that Boolean's own. The span lasts until the next call.</summary>
    public ReadOnlySpan<Order> Visit(in PairLiteral literal)
    {
        orders.Clear();
        stamp++;
        Gather(literal, depth: 0, isOwn: true);
        return orders.Span;
    }

    /// <summary>Whether the literal that was visited last implies the flag.</summary>
    public bool Implies(int code) => stamps[code] == stamp;

    /// <summary>A difference that is bounded on both sides is a duration or a copy, and no step of a descent.</summary>
    private static bool IsOrder(in PairLiteral literal) =>
        !new Variable(literal.Right).IsZero && literal.Set.Hull is var hull && hull.Low.IsFinite != hull.High.IsFinite && (hull.Low >= Rational.Zero || hull.High <= Rational.Zero);

    private void Gather(in PairLiteral literal, int depth, bool isOwn)
    {
        meter.Spend(20);
        if (!view.IsFlag(literal))
        {
            AddOrders(literal, isOwn && IsOrder(literal));
            return;
        }

        int code = CodeOf(literal);
        bool isNew = stamps[code] != stamp;
        stamps[code] = stamp;
        foreach ((int clause, int place) in isNew && depth <= MostDepth && (literal.IsName || direct[code].Length <= MostImpliedByABoolean) ? direct[code] : [])
        {
            PairLiteral then = view[clause][place];
            if (isOwn || !then.IsName)
            {
                Gather(then, depth + (isOwn ? 1 : MostDepth), isOwn && (then.IsName || !view.IsFlag(then)));
            }
        }
    }

    private void AddOrders(in PairLiteral literal, bool isWanted)
    {
        (Endpoint low, Endpoint high) = literal.Set.Hull;
        if (isWanted && low >= Rational.Zero)
        {
            orders.Add(new Order(literal.Left, literal.Right, low > Rational.Zero));
        }

        if (isWanted && high <= Rational.Zero)
        {
            orders.Add(new Order(literal.Right, literal.Left, high < Rational.Zero));
        }
    }
}
