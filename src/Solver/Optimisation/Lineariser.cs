using DlSmt.Solver.Terms;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Numbers;

namespace DlSmt.Solver.Optimisation;

/// <summary>
/// Writes an objective as a sum of variables. A choice is its second branch plus pieces of the form (ite c (x - y + k) 0),
/// and such a piece is (ite c (x + k) y) - y, which one variable can name. So maxima, earliness and abs stay difference logic.
/// </summary>
internal sealed class Lineariser(TermBuilder terms)
{
    private readonly Dictionary<int, Term> sums = [];

    /// <summary>What holds of a named choice whichever way it goes. These bound the objective before the search has chosen.</summary>
    public List<Formula> Bounds { get; } = [];

    public Term Linearise(in Term term)
    {
        var found = new SortedSet<int>();
        for (var pending = new Stack<Term>([term]); pending.TryPop(out Term next);)
        {
            foreach (Summand part in next.Parts.ToArray().Where(part => part.IsChoice && !sums.ContainsKey(part.Key) && found.Add(~part.Key)))
            {
                pending.Push(terms.Choices[part].Then);
                pending.Push(terms.Choices[part].Otherwise);
            }
        }

        // A choice refers only to older ones.
        foreach (int index in found)
        {
            (Formula condition, Term then, Term otherwise) = terms.Choices[new Summand(~index, 1)];
            sums[~index] = condition == Formula.True ? Substitute(then) : Choose(condition, Substitute(then), Substitute(otherwise), IsGreater(condition, then, otherwise));
        }

        return Substitute(term);
    }

    private Term Substitute(in Term term) =>
        term.Parts.ToArray().Aggregate(Term.Of(term.Offset), (sum, part) => sum.Merge(part.IsChoice ? sums[part.Key].Times(part.Coefficient) : Term.Of([part], 0)));

    /// <summary>True if the condition picks the greater branch, false if the lesser, and otherwise null.</summary>
    private bool? IsGreater(Formula condition, Term then, Term otherwise)
    {
        try
        {
            (Formula atLeast, Formula atMost) = (terms.PlainAtMost(otherwise, then), terms.PlainAtMost(then, otherwise));
            return condition == atLeast || condition == !atMost ? true : condition == atMost || condition == !atLeast ? false : null;
        }
        catch (NotDifferenceException)
        {
            return null;
        }
    }

    private Term Choose(Formula condition, Term then, Term otherwise, bool? picksGreater)
    {
        Term sum = otherwise, excess = then.Merge(-otherwise);
        bool isOnePiece = excess.AsDifference(terms.Store) is not null;
        while (!excess.IsConstant)
        {
            Summand first = excess.Parts[0];
            Sort sort = terms.Store.SortOf(new Variable(first.Key));
            Summand[] partner = [.. excess.Parts.ToArray().Where(part => part.Coefficient == -first.Coefficient && terms.Store.SortOf(new Variable(part.Key)) == sort).Take(1)];
            Rational factor = first.Coefficient.Abs(), shift = sort == Sort.Real || (excess.Offset / factor).IsInteger ? excess.Offset / factor : 0;
            Term piece = Term.Of([first, .. partner], 0).Times(Rational.One / factor).Merge(Term.Of(shift)), minus = Term.Of(new Variable(piece.Minus));
            excess = excess.Merge(-piece.Times(factor));
            sum = sum.Merge(Name(condition, piece.Merge(minus), minus, sort, isOnePiece && excess.Offset.IsZero ? picksGreater : null).Merge(-minus).Times(factor));
        }

        return excess.Offset.IsZero ? sum : sum.Merge(Name(condition, Term.Of(Rational.One), default, Sort.Int, null).Times(excess.Offset));
    }

    private Term Name(Formula condition, Term then, Term otherwise, Sort sort, bool? picksGreater)
    {
        Term name = terms.Derive(Operation.Choice, sort, terms.Ite(condition, then, otherwise), default);
        if (then.IsConstant && otherwise.IsConstant)
        {
            Bounds.AddRange([terms.PlainAtMost(otherwise, name), terms.PlainAtMost(name, then)]);
        }
        else if (picksGreater is { } isGreater)
        {
            Bounds.AddRange(new[] { then, otherwise }.Select(branch => isGreater ? terms.PlainAtMost(branch, name) : terms.PlainAtMost(name, branch)));
        }

        return name;
    }
}
