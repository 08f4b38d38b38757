using DlSmt.Theory;

namespace DlSmt.Cnf;

/// <summary>
/// Turns conjuncts into clauses without new variables. Whatever concerns one pair becomes one literal, and a small
/// conjunct of any other shape is multiplied out, as in the paper's proposition on quantifier-free definable relations.
/// </summary>
internal sealed class ClauseReader(FormulaStore store, Meter meter)
{
    /// <summary>The most clauses that one disjunction may be multiplied out to.</summary>
    public const int MostClauses = 1024;

    private const int MostAlternations = 64;

    private readonly PairReader pairs = new(store, meter);
    private readonly Dictionary<Formula, List<PairLiteral[]>?> known = [];

    /// <summary>Whether some conjunct was not a clause as written.</summary>
    public bool HasExpanded { get; private set; }

    /// <summary>Null if the conjunct is neither a clause nor small.</summary>
    public List<PairLiteral[]>? Read(Formula conjunct) => Read(conjunct, depth: 0);

    /// <summary>One literal for each pair; null if the clause is always true.</summary>
    private static PairLiteral[]? Merge(IEnumerable<PairLiteral> literals)
    {
        PairLiteral[] merged =
        [
            .. literals.Where(literal => !literal.Set.IsEmpty).GroupBy(literal => literal.Pair).Select(group => group.First() with
            {
                Set = DifferenceSet.Of([.. group.SelectMany(literal => literal.Set.Intervals.ToArray())], group.First().Set.IsIntegral),
            }),
        ];
        return Array.Exists(merged, literal => literal.Set.IsAll) ? null : merged;
    }

    private List<PairLiteral[]>? Read(Formula formula, int depth)
    {
        meter.Spend(200);
        if (formula.Node == 0)
        {
            return formula == Formula.True ? [] : [[]];
        }

        if (pairs.Read(formula) is { } literal)
        {
            return literal.Set.IsAll ? [] : literal.Set.IsEmpty ? [[]] : [[literal]];
        }

        if (!known.TryGetValue(formula, out List<PairLiteral[]>? clauses) && depth < MostAlternations)
        {
            known[formula] = clauses = ReadGate(formula, depth + 1);
        }

        return clauses;
    }

    private List<PairLiteral[]>? ReadGate(Formula gate, int depth)
    {
        if (store.KindOf(gate) == FormulaKind.And)
        {
            IEnumerable<List<PairLiteral[]>?> members = store.Conjuncts([gate.Positive]).Select(member => Read(member.NegatedIf(gate.IsNegated), depth));
            return gate.IsNegated ? Disjoin(members) : Conjoin(members);
        }

        HasExpanded = true;
        ReadOnlySpan<Formula> operands = store.OperandsOf(gate);
        (Formula then, Formula otherwise) = operands.Length == 2 ? (!operands[1], operands[1]) : (operands[1], operands[2]);
        return Conjoin(
        [
            Disjoin([Read(!operands[0], depth), Read(then.NegatedIf(gate.IsNegated), depth)]),
            Disjoin([Read(operands[0], depth), Read(otherwise.NegatedIf(gate.IsNegated), depth)]),
        ]);
    }

    private List<PairLiteral[]>? Conjoin(IEnumerable<List<PairLiteral[]>?> members)
    {
        var clauses = new List<PairLiteral[]>();
        foreach (List<PairLiteral[]>? member in members)
        {
            if (member is null || clauses.Count + member.Count > MostClauses)
            {
                return null;
            }

            meter.Spend(member.Count);
            clauses.AddRange(member);
        }

        return clauses;
    }

    private List<PairLiteral[]>? Disjoin(IEnumerable<List<PairLiteral[]>?> members)
    {
        var common = new List<PairLiteral>();
        List<PairLiteral[]> products = [[]];
        foreach (List<PairLiteral[]>? member in members)
        {
            if (member is null || products.Count * member.Count > MostClauses)
            {
                return null;
            }

            if (member is [var only])
            {
                common.AddRange(only);
                continue;
            }

            HasExpanded |= member.Count > 1;
            products = [.. products.SelectMany(left => member.Select(right => Combine(left, right))).OfType<PairLiteral[]>()];
        }

        return [.. products.Select(product => Combine(product, common)).OfType<PairLiteral[]>()];
    }

    private PairLiteral[]? Combine(PairLiteral[] left, IReadOnlyList<PairLiteral> right)
    {
        meter.Spend(300L * (left.Length + right.Count));
        return Merge(left.Concat(right));
    }
}
