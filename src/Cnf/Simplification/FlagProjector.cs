using DlSmt.Cnf.Clauses;
using DlSmt.Cnf.Differences;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Numbers;

namespace DlSmt.Cnf.Simplification;

/// <summary>
/// Removes Booleans that only choose between atoms, such as a flag for the order of two tasks. The few small facts that
/// mention one are replaced by what they say together for some value of it, if that takes a fact or two.
/// </summary>
/// <param name="choices">Atoms that count as Booleans, each with a variable that is its own.</param>
internal sealed class FlagProjector(FormulaStore store, List<Fact> facts, Dictionary<Formula, Variable> choices, Meter meter)
{
    private const int MostNodes = 32;
    private const int MostFacts = 4;
    private const int MostPairs = 2;

    // Two flags for an order, and a presence for each task.
    private const int MostBooleans = 4;

    // The places of the small facts with each Boolean. A fact that was replaced is True.
    private readonly List<int>?[] occurrences = new List<int>?[store.VariableCount];
    private readonly bool[] isFrozen = new bool[store.VariableCount];
    private readonly Queue<Formula> candidates = new();
    private readonly HashSet<long> others = [];
    private readonly List<Formula> leaves = [];

    /// <summary>Each flag that went, in order, with a formula whose value is a right one for it.</summary>
    public List<(Formula Flag, Variable Owner, Formula Value)> Run()
    {
        var large = new List<Formula>();
        for (int place = 0; place < facts.Count; place++)
        {
            if (!TryRegister(place))
            {
                large.Add(facts[place].Formula);
            }
        }

        Freeze(large.Count == 0 || candidates.Count == 0 ? [] : store.Reachable(large));
        var projected = new List<(Formula, Variable, Formula)>();
        while (candidates.TryDequeue(out Formula flag))
        {
            if (TryProject(flag) is { } value)
            {
                projected.Add((flag, new Variable(IndexOf(flag)), value));
            }
        }

        return projected;
    }

    private void Freeze(List<Formula> nodes)
    {
        foreach (Formula node in nodes.Where(IsFlag))
        {
            isFrozen[IndexOf(node)] = true;
        }
    }

    private bool IsFlag(Formula leaf) => store.KindOf(leaf) == FormulaKind.Boolean || (choices.Count > 0 && choices.ContainsKey(leaf));

    private int IndexOf(Formula flag) => (store.KindOf(flag) == FormulaKind.Boolean ? store.VariableOf(flag) : choices[flag]).Index;

    private bool TryRegister(int place)
    {
        leaves.Clear();
        if (Gather(facts[place].Formula, MostNodes) < 0)
        {
            return false;
        }

        bool hasAtom = false;
        foreach (Formula leaf in leaves)
        {
            hasAtom |= !IsFlag(leaf);
        }

        foreach (Formula leaf in leaves)
        {
            if (!IsFlag(leaf) || isFrozen[IndexOf(leaf)])
            {
                continue;
            }

            List<int> places = occurrences[IndexOf(leaf)] ??= [];
            if (places.Count == 0 || places[^1] != place)
            {
                places.Add(place);
                isFrozen[IndexOf(leaf)] = places.Count > 4 * MostFacts;
                if (hasAtom)
                {
                    candidates.Enqueue(leaf);
                }
            }
        }

        return true;
    }

    /// <summary>Adds the unsigned leaves, and returns how many more nodes were allowed; negative if there were too many.</summary>
    private int Gather(Formula formula, int allowed)
    {
        meter.Spend(10);
        ReadOnlySpan<Formula> operands = store.OperandsOf(formula);
        if (operands.IsEmpty)
        {
            leaves.Add(formula.Positive);
        }

        allowed--;
        for (int i = 0; i < operands.Length && allowed >= 0; i++)
        {
            allowed = Gather(operands[i], allowed);
        }

        return allowed;
    }

    private Formula? TryProject(Formula flag)
    {
        int index = IndexOf(flag);
        List<int> places = occurrences[index]!.FindAll(place => facts[place].Formula != Formula.True);
        if (isFrozen[index] || places.Count is 0 or > MostFacts || !IsLocal(places))
        {
            return null;
        }

        List<Fact> Given(bool value) => [.. places.Select(place => facts[place] with { Formula = Assign(facts[place].Formula, flag, value) }).Where(fact => fact.Formula != Formula.True)];
        (List<Fact> ifTrue, List<Fact> ifFalse) = (Given(true), Given(false));
        if (ifTrue.Count * ifFalse.Count > MostFacts)
        {
            return null;
        }

        meter.Spend(500L * (1 + (ifTrue.Count * ifFalse.Count)));
        List<Fact> resolvents = [.. ifTrue.SelectMany(first => ifFalse.Select(second => Either(first, second))).Where(fact => fact.Formula != Formula.True)];
        if (resolvents.Count > Math.Min(places.Count, 2) || resolvents.Exists(fact => Gather(fact.Formula, MostNodes) < 0))
        {
            return null;
        }

        places.ForEach(place => facts[place] = new Fact(Formula.True));
        foreach (Fact resolvent in resolvents)
        {
            facts.Add(resolvent);
            TryRegister(facts.Count - 1);
        }

        return store.And([.. ifTrue.Select(fact => fact.Formula)]);
    }

    private bool IsLocal(List<int> places)
    {
        leaves.Clear();
        places.ForEach(place => Gather(facts[place].Formula, MostNodes));
        others.Clear();
        int booleans = 0;
        foreach (Formula leaf in leaves)
        {
            FormulaKind kind = store.KindOf(leaf);
            if (kind == FormulaKind.Distinct)
            {
                return false;
            }

            Atom atom = kind == FormulaKind.Boolean ? new Atom(store.VariableOf(leaf), store.VariableOf(leaf), Rational.Zero) : store.AtomOf(leaf);
            booleans += others.Add(PairLiteral.KeyOf(Math.Min(atom.Left.Index, atom.Right.Index), Math.Max(atom.Left.Index, atom.Right.Index))) && IsFlag(leaf) ? 1 : 0;
        }

        return booleans <= MostBooleans && others.Count - booleans <= MostPairs;
    }

    // Nested disjunctions are opened, so that a member and its negation meet.
    private Fact Either(Fact first, Fact second) =>
        new(!store.And([.. store.Conjuncts([!first.Formula, !second.Formula])]), Grounds.Join(first.Grounds, second.Grounds));

    private Formula Assign(Formula formula, Formula flag, bool value)
    {
        if (store.OperandsOf(formula).IsEmpty)
        {
            return formula.Positive == flag ? Formula.Of(value != formula.IsNegated) : formula;
        }

        Formula[] operands = [.. store.OperandsOf(formula)];
        foreach (ref Formula operand in operands.AsSpan())
        {
            operand = Assign(operand, flag, value);
        }

        return store.Rebuild(store, formula, operands).NegatedIf(formula.IsNegated);
    }
}
