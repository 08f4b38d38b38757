using DlSmt.Solver.Terms;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Numbers;

namespace DlSmt.Solver.Cases;

/// <summary>What some formulas say of the values of single variables, read through a few levels of connectives and along differences and sums.</summary>
internal sealed class DomainFinder
{
    private const int DeepestBranch = 8;
    private const int Passes = 3;

    private static readonly Dictionary<Variable, Domain> Nothing = [];

    private readonly TermBuilder terms;
    private readonly FormulaStore store;
    private readonly Budget budget;
    private readonly HashSet<Formula> facts;
    private readonly Dictionary<Formula, Dictionary<Variable, Domain>> known = [];
    private readonly Dictionary<Variable, Domain> domains = [];

    public DomainFinder(TermBuilder terms, IReadOnlyList<Formula> formulas, Budget budget)
    {
        List<Formula> conjuncts = terms.Store.Conjuncts(formulas);
        (this.terms, store, this.budget, facts) = (terms, terms.Store, budget, [.. conjuncts]);

        // What a fact leaves of a disjunction is a fact too, as with a guard that is assumed.
        conjuncts.AddRange(store.Conjuncts([.. conjuncts.Select(Branches).Where(branches => branches.Count == 1).Select(branches => branches[0])]));
        conjuncts.ForEach(conjunct => Narrow(domains, Read(conjunct, DeepestBranch)));
        List<Formula> atoms = conjuncts.FindAll(conjunct => store.KindOf(conjunct) is FormulaKind.AtMost or FormulaKind.Equal);
        for (int pass = 0; pass < Passes; pass++, atoms.Reverse())
        {
            foreach ((Variable variable, Domain domain) in atoms.SelectMany(atom => Consequences(atom, variable => this[variable])))
            {
                domains[variable] = this[variable].Meet(domain);
            }

            conjuncts.ForEach(FollowSum);
        }
    }

    /// <summary>The bounds that came from sums, each with its premises. A search could not find them by itself.</summary>
    public List<Formula> Lemmas { get; } = [];

    public Domain this[Variable variable] => variable.IsZero ? Zero : domains.GetValueOrDefault(variable);

    private static Domain Zero { get; } = Domain.Of([Rational.Zero]);

    /// <summary>In ascending order, if they are few.</summary>
    public Rational[]? ValuesOf(Variable variable) => this[variable].Values(store.SortOf(variable));

    private static void Narrow(Dictionary<Variable, Domain> target, Dictionary<Variable, Domain> more)
    {
        foreach ((Variable variable, Domain domain) in more)
        {
            target[variable] = target.GetValueOrDefault(variable).Meet(domain);
        }
    }

    /// <summary>What an atom says of each of its variables, given the domain of the other. A strict bound is read as if it were not.</summary>
    private IEnumerable<KeyValuePair<Variable, Domain>> Consequences(Formula atom, Func<Variable, Domain> domainOf)
    {
        (Variable left, Variable right, Rational constant) = store.AtomOf(atom);
        bool isEquation = store.KindOf(atom) == FormulaKind.Equal;
        if (atom.IsNegated)
        {
            (left, right, constant) = (right, left, store.SortOf(left) == Sort.Int ? -constant - 1 : -constant);
        }

        (Domain above, Domain below) = (domainOf(right).Plus(constant), domainOf(left).Plus(-constant));
        KeyValuePair<Variable, Domain>[] found = isEquation && atom.IsNegated ? []
            : [new(left, isEquation ? above : new Domain(null, above.Most)), new(right, isEquation ? below : new Domain(below.Least, null))];
        return found.Where(entry => !entry.Key.IsZero && entry.Value != default);
    }

    /// <summary>In a sum that is at most 0, each summand is at most what the least values of the others leave.</summary>
    private void FollowSum(Formula fact)
    {
        if (terms.SumOf(fact) is not { } sum)
        {
            return;
        }

        Rational? EndOf(Summand part) => part.Coefficient.Sign > 0 ? this[new Variable(part.Key)].Least : this[new Variable(part.Key)].Most;
        Summand[] parts = sum.Parts.ToArray(), endless = Array.FindAll(parts, part => EndOf(part) is null);
        Rational least = parts.Aggregate(sum.Offset, (total, part) => total + (part.Coefficient * (EndOf(part) ?? 0)));
        Formula AtMost(Summand part, Rational bound) => terms.PlainAtMost(Term.Of([part], 0), Term.Of(bound));
        var narrowed = new List<(Variable Variable, Domain Domain, Formula Bound)>();
        foreach (Summand part in endless.Length == 0 ? parts : endless.Length == 1 ? endless : [])
        {
            var variable = new Variable(part.Key);
            Rational room = (part.Coefficient * (EndOf(part) ?? 0)) - least, end = room / part.Coefficient;
            Domain domain = store.SortOf(variable) == Sort.Real ? default : part.Coefficient.Sign > 0 ? new Domain(null, end.Floor()) : new Domain(end.Ceiling(), null);
            if (this[variable].Meet(domain) is var met && (met.Least, met.Most) != (this[variable].Least, this[variable].Most))
            {
                narrowed.Add((variable, met, AtMost(part, room)));
            }
        }

        if (narrowed.Count > 0)
        {
            IEnumerable<Formula> floors = parts.Except(endless).Select(part => AtMost(part with { Coefficient = -part.Coefficient }, -part.Coefficient * EndOf(part)!.Value));
            Lemmas.Add(store.Implies(store.And([fact, .. floors]), store.And([.. narrowed.Select(entry => entry.Bound)])));
            narrowed.ForEach(entry => domains[entry.Variable] = entry.Domain);
        }
    }

    /// <summary>The ways in which a disjunction or a choice can hold, less those that a fact rules out.</summary>
    private List<Formula> Branches(Formula formula)
    {
        Formula[] operands = store.KindOf(formula) == FormulaKind.Ite || formula.IsNegated ? store.OperandsOf(formula).ToArray() : [];
        return store.KindOf(formula) switch
        {
            FormulaKind.And => [.. operands.Where(operand => !facts.Contains(operand)).Select(operand => !operand)],
            FormulaKind.Ite => [.. operands[1..].Where((_, side) => !facts.Contains(operands[0].NegatedIf(side == 0))).Select(branch => branch.NegatedIf(formula.IsNegated))],
            _ => [],
        };
    }

    private Dictionary<Variable, Domain> Read(Formula formula, int depth)
    {
        budget.Spend();
        if (store.KindOf(formula) is FormulaKind.AtMost or FormulaKind.Equal)
        {
            return store.AtomOf(formula) is var (left, right, _) && (left.IsZero || right.IsZero) ? new(Consequences(formula, variable => variable.IsZero ? Zero : default)) : Nothing;
        }

        if (known.TryGetValue(formula, out Dictionary<Variable, Domain>? found) || depth == 0 || store.OperandsOf(formula).IsEmpty)
        {
            return found ?? Nothing;
        }

        if (store.KindOf(formula) == FormulaKind.And && !formula.IsNegated)
        {
            found = [];
            foreach (Formula operand in store.OperandsOf(formula))
            {
                Narrow(found, Read(operand, depth - 1));
            }
        }

        foreach (Formula branch in Branches(formula).TakeWhile(_ => found is not { Count: 0 }))
        {
            Dictionary<Variable, Domain> next = Read(branch, depth - 1);
            found = found?.Where(entry => next.ContainsKey(entry.Key)).ToDictionary(entry => entry.Key, entry => entry.Value.Join(next[entry.Key], store.SortOf(entry.Key))) ?? next;
        }

        return known[formula] = found ?? Nothing;
    }
}
