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
        Term[] operands = derivation.Operation is Operation.Product or Operation.Read ? derivation.Operands : derivation.Operands[1..];
        Variable[] keys = [.. operands.Where(operand => !operand.IsConstant).Select(operand => new Variable(operand.Plus)).Distinct()];
        return derivation.Operation != Operation.Product ? Array.TrueForAll(keys, key => isFinite(key)) ? keys : null
            : keys.Where(isFinite).OrderBy(key => widthOf(key) is null).ThenBy(key => widthOf(key) ?? 0).Take(1).ToArray() is [_] narrowest ? narrowest
            : null;
    }

    /// <summary>That the keys have these values, what the deferred variable then is, and that the one implies the other.</summary>
    /// <exception cref="NotDifferenceException">The case divides by zero.</exception>
    public static (Formula Premise, Formula Instance, Formula Lemma) Lemma(TermBuilder terms, Variable deferred, Derivation derivation, Variable[] keys, Func<Variable, Rational> valueOf)
    {
        FormulaStore store = terms.Store;
        Term[] operands = Array.ConvertAll(derivation.Operands, operand => keys.Contains(new Variable(operand.Plus)) ? Term.Of(valueOf(new Variable(operand.Plus)) + operand.Offset) : operand);
        Formula instance = derivation.Sort == Sort.Bool ? store.Iff(store.Boolean(deferred), store.Boolean(terms.Read(derivation.Table!, operands)))
            : terms.Equal(Term.Of(deferred), derivation.Table is { } table ? Term.Of(terms.Read(table, operands)) : terms.Apply(derivation.Operation, operands));
        Formula premise = store.And([.. keys.Select(key => terms.Equal(Term.Of(key), Term.Of(valueOf(key))))]);
        return (premise, instance, store.Implies(premise, instance));
    }
}
