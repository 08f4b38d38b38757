using DlSmt.Solver.Terms;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Models;
using DlSmt.Theory.Numbers;

namespace DlSmt.Solver.Cases;

/// <summary>
/// Lemmas against a model that is wrong about a deferred sum. The parts are added up by a chain of partial sums, so that
/// each lemma is about one value of one part, and the lemmas are as many as the values and not as their combinations.
/// </summary>
internal sealed class SumLemmas(TermBuilder terms, Model model, DomainFinder domains, Action<Formula> add)
{
    private readonly FormulaStore store = terms.Store;
    private readonly HashSet<Term> linked = [];

    /// <param name="bound">Stands for the split sum being at most 0.</param>
    public void Refute(Formula bound, Split split)
    {
        // A chain that starts at a variable of the rest ends in a plain difference. It starts at the one with the sign of the
        // first part, so that all atoms on start + duration share it.
        int sign = split.Rest.PartCount == 2 ? split.Parts[0].Factor.Sign : 1;
        Rational unit = sign * (split.Rest.AsDifference(store)?.Factor ?? Rational.One);
        Term rest = split.Rest.Times(Rational.One / unit);
        bool IsWhole(Multiple part, Rational scale) => store.SortOf(part.Left) == Sort.Int && (part.Factor / scale).IsInteger;
        Sort sortOfRest = store.SortOf(rest.Ends(store).Plus);
        bool isAnchored = sortOfRest == Sort.Real || split.Parts.TrueForAll(part => IsWhole(part, unit));
        if (split.Parts is [var only] && (!isAnchored || rest.PartCount < 2 || sortOfRest == Sort.Real))
        {
            Close(bound, split.Rest, only);
            return;
        }

        unit = isAnchored ? unit : Rational.One;
        Sort sort = isAnchored ? sortOfRest : split.Parts.TrueForAll(part => IsWhole(part, unit)) ? Sort.Int : Sort.Real;
        Term start = isAnchored ? Term.Of(rest.Ends(store).Plus) : default, end = start;
        foreach (Multiple part in split.Parts.Select(part => part with { Factor = part.Factor / unit }))
        {
            int known = terms.Fresh.Count;
            Term next = terms.Derive(Operation.PartialSum, sort, end, part.Term);
            Link(next.Merge(-end), part, isNew: terms.Fresh.Count > known);
            end = next;
        }

        if (isAnchored)
        {
            add(store.Iff(bound, terms.PlainAtMost(rest.Merge(-start).Merge(end).Times(sign), default)));
        }
        else
        {
            Close(bound, split.Rest, new Multiple(new Variable(end.Plus), Variable.ZeroOf(sort), 1));
        }
    }

    /// <summary>The step of the chain equals the part.</summary>
    private void Link(Term step, Multiple part, bool isNew)
    {
        Term share = step.Times(Rational.One / part.Factor);
        if (!isNew && (share.ValueIn(model) == part.Difference.ValueIn(model) || !linked.Add(step)))
        {
            return;
        }

        foreach (Term value in ValuesToTry(part, (isNew ? part.Difference : share).ValueIn(model)))
        {
            add(store.Iff(terms.PlainAtMost(part.Difference, value), terms.PlainAtMost(share, value)));
            add(store.Iff(terms.PlainAtMost(value, part.Difference), terms.PlainAtMost(value, share)));
        }
    }

    /// <summary>The bound says that the rest plus the part is at most 0.</summary>
    private void Close(Formula bound, Term rest, Multiple part)
    {
        foreach (Term value in ValuesToTry(part, -rest.ValueIn(model) / part.Factor))
        {
            Term worth = value.Times(part.Factor);
            Formula fits = terms.PlainAtMost(rest.Merge(worth), default);
            add(store.Or(!bound, !terms.PlainAtMost(worth, part.Term), fits));
            add(store.Or(bound, !terms.PlainAtMost(part.Term, worth), !fits));
        }
    }

    /// <summary>The part's value, which refutes the model; the value that the model pretends; and the middle, so that no search creeps.</summary>
    private IEnumerable<Term> ValuesToTry(Multiple part, Rational pretended)
    {
        Rational actual = part.Difference.ValueIn(model);
        Rational[] between = store.SortOf(part.Left) == Sort.Real ? [] : [pretended.Floor(), pretended.Ceiling(), ((actual + pretended) / 2).Floor()];
        Domain domain = part.Right.IsZero ? domains[part.Left] : default;
        IEnumerable<Rational> others = domain.Values(store.SortOf(part.Left))
            ?? between.Select(value => Rational.Min(Rational.Max(value, domain.Least ?? value), domain.Most ?? value)).Append(domain.Least ?? actual).Append(domain.Most ?? actual);
        return others.Prepend(actual).Distinct().Select(Term.Of);
    }
}
