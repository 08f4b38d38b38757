using DlSmt.Search.Sat;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Models;
using DlSmt.Theory.Numbers;

namespace DlSmt.Search.Encoding;

/// <summary>
/// A large distinct is encoded as a mere Boolean, and gets clauses only when a model gives that Boolean the wrong value.
/// Each round adds as many disequalities as there are points, so the quadratically many are seldom all needed.
/// </summary>
internal sealed class DistinctRefiner(Normaliser normaliser, ClauseEncoder clauses, SatSolver sat)
{
    private readonly FormulaStore store = normaliser.Target;

    /// <summary>False if the model is right about every distinct that it needs.</summary>
    public bool Refine(Model model)
    {
        var lemmas = new List<Formula>();
        var hoped = new List<Formula>();
        foreach ((Formula flag, Point[] points) in normaliser.Distincts)
        {
            bool isClaimed = clauses.Find(flag) != Literal.None && sat.Holds(clauses.Find(flag));
            if (!clauses.IsEncoded(flag.NegatedIf(!isClaimed)))
            {
                continue;
            }

            Point[] sorted = [.. points.OrderBy(point => model[point])];
            bool areDistinct = sorted.Zip(sorted.Skip(1)).All(pair => model[pair.First] != model[pair.Second]);
            Point[] copies = isClaimed == areDistinct ? [] : Array.ConvertAll(sorted, normaliser.Copy);
            if (areDistinct && !isClaimed)
            {
                lemmas.Add(store.Or(flag, TwoMeet(copies)));
                continue;
            }

            // The search is led to keep the points in their present order, which parts them all at once if it can be done.
            foreach ((Point low, Point high) in copies.Zip(copies.Skip(1)))
            {
                lemmas.Add(store.Or(!flag, Below(low, high), Below(high, low)));
                hoped.AddRange([Below(low, high), !Below(high, low)]);
            }
        }

        if (lemmas.Count == 0)
        {
            return false;
        }

        sat.Reopen();
        clauses.Assert(lemmas);
        foreach (Literal literal in hoped.Select(clauses.Find).Where(literal => literal != Literal.None))
        {
            sat.Guide(literal);
        }

        return true;
    }

    private Formula Below(Point low, Point high) => store.LessThan(low.Variable, high.Variable, high.Offset - low.Offset);

    /// <summary>Two of the points equal one fresh variable, in linear size.</summary>
    private Formula TwoMeet(Point[] points)
    {
        var witness = new Point(store.NewVariable(store.SortOf(points[0].Variable)), Rational.Zero);
        Formula one = Formula.False;
        var second = new List<Formula>();
        foreach (Point point in points)
        {
            Formula meets = store.And(!Below(point, witness), !Below(witness, point));
            second.Add(store.And(one, meets));
            one = store.Or(one, meets);
        }

        return store.Or([.. second]);
    }
}
