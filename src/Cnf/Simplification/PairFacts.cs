using System.Runtime.InteropServices;
using DlSmt.Cnf.Clauses;
using DlSmt.Cnf.Differences;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Numbers;

namespace DlSmt.Cnf.Simplification;

/// <summary>All that the facts say about each pair of numeric variables, as one set and one fact in a standard spelling.</summary>
internal sealed class PairFacts
{
    private readonly FormulaStore store;
    private readonly PairReader pairs;
    private readonly Dictionary<long, int> places = [];
    private readonly List<Entry> entries = [];

    /// <summary>Replaces the facts on each pair by one, in the place of the first.</summary>
    public PairFacts(FormulaStore store, List<Fact> facts, PairReader pairs, Meter meter)
    {
        (this.store, this.pairs) = (store, pairs);
        int kept = 0;
        for (int next = 0; next < facts.Count; next++)
        {
            meter.Spend(60);
            Fact fact = facts[next];
            if (pairs.Read(fact.Formula) is not { } literal || store.SortOf(new Variable(literal.Left)) == Sort.Bool)
            {
                Others.Add(kept);
            }
            else if (places.TryAdd(literal.Key, entries.Count))
            {
                entries.Add(new Entry(kept, literal, fact.Grounds));
            }
            else
            {
                ref Entry entry = ref CollectionsMarshal.AsSpan(entries)[places[literal.Key]];
                (entry.Members ??= [facts[entry.Place].Formula]).Add(fact.Formula);
                entry.Grounds = Grounds.Join(entry.Grounds, fact.Grounds);
                continue;
            }

            facts[kept++] = fact;
        }

        facts.RemoveRange(kept, facts.Count - kept);
        foreach (ref Entry entry in CollectionsMarshal.AsSpan(entries))
        {
            Formula all = entry.Members is null ? facts[entry.Place].Formula : store.And(CollectionsMarshal.AsSpan(entry.Members));
            entry.Literal = entry.Members is null ? entry.Literal : entry.Literal with { Set = pairs.Read(all)?.Set ?? entry.Literal.Set.Intersect(entry.Literal.Set.Complement()) };
            facts[entry.Place] = new Fact(IsStandard(all, entry.Literal.Set) ? all : entry.Literal.ToFormula(store), entry.Grounds);
        }
    }

    /// <summary>The places of the facts that are on no one pair.</summary>
    public List<int> Others { get; } = [];

    public IEnumerable<(Atom Equation, Grounds? Grounds)> Equations => entries
        .Where(entry => entry.Literal.Set.Intervals is [var only] && only.Low == only.High)
        .Select(entry => (new Atom(new Variable(entry.Literal.Left), new Variable(entry.Literal.Right), entry.Literal.Set.Hull.Low.Value), entry.Grounds));

    /// <summary>A constant if the facts on its pair decide the unsigned atom; a standard spelling for a small gate on one pair; or else the node.</summary>
    public Fact Reduce(Formula node)
    {
        FormulaKind kind = store.KindOf(node);
        if (kind is FormulaKind.Boolean or FormulaKind.Distinct || pairs.Read(node) is not { } literal)
        {
            return new Fact(node);
        }

        if (kind >= FormulaKind.And)
        {
            return new Fact(literal.Set.Count <= 2 && !IsStandard(node, literal.Set) ? literal.ToFormula(store) : node);
        }

        if (!places.TryGetValue(literal.Key, out int place) || entries[place].Literal.Set is not { IsEmpty: false } allowed)
        {
            return new Fact(node);
        }

        bool holds = literal.Set.Hull.Contains(allowed.Hull);
        if (holds || allowed.Within(literal.Set.Hull).IsEmpty)
        {
            return new Fact(Formula.Of(holds), entries[place].Grounds);
        }

        // Between two values there is one choice, which gets one atom.
        (Endpoint low, Endpoint high) = (allowed.Hull.Low, allowed.Hull.High);
        return kind == FormulaKind.Equal && allowed.IsIntegral && low.IsFinite && high.IsFinite && high.Value - low.Value == Rational.One
            ? new Fact(store.AtMost(new Variable(literal.Left), new Variable(literal.Right), low.Value).NegatedIf(!literal.Set.Contains(low)), entries[place].Grounds)
            : new Fact(node);
    }

    /// <summary>Spares the commonest spellings a rewriting that would give them back: an atom, and two bounds around an interval or a gap.</summary>
    private bool IsStandard(Formula formula, DifferenceSet set)
    {
        if (store.KindOf(formula) != FormulaKind.And)
        {
            return store.KindOf(formula) < FormulaKind.And;
        }

        return store.OperandsOf(formula) is [var first, var second] && store.KindOf(first) == FormulaKind.AtMost && store.KindOf(second) == FormulaKind.AtMost
            && (formula.IsNegated ? set.Count == 2 : set.Intervals is [{ Low.IsFinite: true, High.IsFinite: true }]);
    }

    private record struct Entry(int Place, PairLiteral Literal, Grounds? Grounds, List<Formula>? Members = null);
}
