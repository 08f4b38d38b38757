using DlSmt.Solver.Terms;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Numbers;

namespace DlSmt.Solver.Cases;

/// <summary>
/// Says before the search what a deferred variable means, if the variables that stand in the way have few values. Each is
/// replaced by a choice among its values, which leaves a count or a difference. The domains are the lemma's premises.
/// </summary>
internal sealed class Expander(TermBuilder terms, DomainFinder domains)
{
    // A variable with no more values is replaced even if it could stay.
    private const int TinyDomain = 4;

    private readonly FormulaStore store = terms.Store;

    /// <summary>The variables to replace, with their values. Null if that would not be enough.</summary>
    public List<(Variable Variable, Rational[] Values)>? Choose(Derivation derivation)
    {
        IEnumerable<Variable>? replaced = derivation.Operation == Operation.Bound
            ? Obstacles(derivation.Operands[0])
            : Instances.Keys(derivation, variable => domains.ValuesOf(variable) is not null, variable => domains[variable].Width) is [var key] ? [key] : null;
        List<(Variable, Rational[] Values)>? chosen = replaced?.Select(variable => (variable, domains.ValuesOf(variable) ?? [])).ToList();
        return chosen is not null && chosen.TrueForAll(entry => entry.Values.Length > 0) ? chosen : null;
    }

    /// <summary>Null if the cases are too many, or one divides by zero.</summary>
    /// <param name="use">For a sum, its Boolean with the sign that is to get a meaning.</param>
    public Formula? Expand(Formula use, Variable deferred, Derivation derivation, List<(Variable Variable, Rational[] Values)> replaced)
    {
        try
        {
            if (derivation.Operation != Operation.Bound)
            {
                return store.And([.. replaced[0].Values.Select(value => Instances.Lemma(terms, deferred, derivation, [replaced[0].Variable], _ => value).Lemma)]);
            }

            Dictionary<int, Rational[]> values = replaced.ToDictionary(entry => entry.Variable.Index, entry => entry.Values);
            Term sum = Term.Of(derivation.Operands[0].Offset);
            foreach (Summand part in derivation.Operands[0].Parts)
            {
                var variable = new Variable(part.Key);
                sum = terms.Add(sum, (values.TryGetValue(part.Key, out Rational[]? few) ? ChoiceAmong(variable, few) : Term.Of(variable)).Times(part.Coefficient));
            }

            Formula premises = store.And([.. replaced.Select(entry => Within(entry.Variable, entry.Values))]);
            return store.Or(!premises, !use, terms.PlainAtMost(sum, default).NegatedIf(use.IsNegated));
        }
        catch (NotDifferenceException)
        {
            return null;
        }
    }

    /// <summary>All the variables of a sum but the widest two that make a difference, or the widest one.</summary>
    private IEnumerable<Variable> Obstacles(Term sum)
    {
        int SizeOf(Summand part) => domains.ValuesOf(new Variable(part.Key))?.Length ?? int.MaxValue;
        Summand[] parts = [.. sum.Parts.ToArray().OrderByDescending(SizeOf)];
        bool staysAlone = SizeOf(parts[0]) > Domain.FewValues;
        int partner = Array.FindIndex(parts, part => part.Coefficient == -parts[0].Coefficient && store.SortOf(new Variable(part.Key)) == store.SortOf(new Variable(parts[0].Key)));
        bool staysPaired = partner > 0 && SizeOf(parts[partner]) > (staysAlone ? 1 : TinyDomain);
        return parts.Where((_, index) => !(index == 0 && (staysAlone || staysPaired)) && !(index == partner && staysPaired)).Select(part => new Variable(part.Key));
    }

    private Term ChoiceAmong(Variable variable, ReadOnlySpan<Rational> values) => values.Length == 1
        ? Term.Of(values[0])
        : terms.Ite(
            terms.PlainAtMost(Term.Of(variable), Term.Of(values[(values.Length / 2) - 1])),
            ChoiceAmong(variable, values[..(values.Length / 2)]),
            ChoiceAmong(variable, values[(values.Length / 2)..]));

    private Formula Within(Variable variable, Rational[] values)
    {
        Term term = Term.Of(variable);
        IEnumerable<Formula> gaps = values.Zip(values.Skip(1), (low, high) => store.Or(terms.PlainAtMost(term, Term.Of(low)), terms.PlainAtMost(Term.Of(high), term)));
        return store.And([terms.PlainAtMost(Term.Of(values[0]), term), terms.PlainAtMost(term, Term.Of(values[^1])), .. gaps]);
    }
}
