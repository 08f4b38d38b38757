using DlSmt.Solver.Terms;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Numbers;

namespace DlSmt.Solver.Cases;

/// <summary>The cases of a product, a division or a read. Its <em>keys</em> are variables whose values make it linear.</summary>
internal static class Instances
{
    /// <summary>Null unless they are all finite. Of two factors, the narrower is taken.</summary>
    public static Variable[]? Keys(Derivation derivation, Func<Variable, bool> isFinite, Func<Variable, Rational?> widthOf)
    {
        Variable[][] operands = Array.ConvertAll(derivation.Operands, operand => operand.Variables);
        Variable[][] options = derivation.Operation switch
        {
            Operation.Product => operands[..2],
            Operation.Read => [[.. operands.SelectMany(variables => variables).Distinct()]],
            _ => [operands[1]],
        };
        Rational? Width(Variable[] keys) => keys.Aggregate((Rational?)Rational.One, (product, key) => product * (widthOf(key) + 1));
        return options.Where(keys => keys.All(isFinite)).OrderBy(keys => Width(keys) is null).ThenBy(keys => Width(keys) ?? 0).FirstOrDefault();
    }

    /// <summary>That the keys have these values, what the deferred variable then is, and that the one implies the other.</summary>
    /// <exception cref="NotDifferenceException">The case divides by zero.</exception>
    public static (Formula Premise, Formula Instance, Formula Lemma) Lemma(TermBuilder terms, Variable deferred, Derivation derivation, Variable[] keys, Func<Variable, Rational> valueOf)
    {
        FormulaStore store = terms.Store;
        Term[] operands = Array.ConvertAll(derivation.Operands, operand => operand.Parts.ToArray().Where(part => keys.Contains(new Variable(part.Key)))
            .Aggregate(operand, (rest, part) => rest.Merge(Term.Of([part with { Coefficient = -part.Coefficient }], part.Coefficient * valueOf(new Variable(part.Key))))));
        Formula instance = (derivation.Table, derivation.Sort) switch
        {
            ({ } table, Sort.Bool) => store.Iff(store.Boolean(deferred), store.Boolean(terms.Read(table, operands))),
            ({ } table, _) => terms.Tie(deferred, Term.Of(terms.Read(table, operands))),
            (_, Sort.Bool) => store.Iff(store.Boolean(deferred), terms.AtMost(terms.Apply(derivation.Operation, operands), -operands[2])),
            _ => terms.Tie(deferred, terms.Apply(derivation.Operation, operands)),
        };
        Formula premise = store.And([.. keys.Select(key => terms.Pin(Term.Of(key), valueOf(key)))]);
        return (premise, instance, store.Implies(premise, instance));
    }
}
