using DlSmt.Cnf.Clauses;
using DlSmt.Cnf.Differences;
using DlSmt.Theory.Collections;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Numbers;

namespace DlSmt.Cnf.Structures;

/// <summary>
/// Finds a <see cref="Ranking"/>. A clause is a support of a variable if each of its literals that implies an order at all
/// puts that variable above another. The other literals are ways out, and one of them may deny the support's condition.
/// </summary>
internal sealed class RankingFinder
{
    private const int MostSupportsOfAVariable = 4;
    private const int MostImpliedByABoolean = 32;
    private const int LeastChoices = 3;

    private readonly ClauseView view;
    private readonly Meter meter;

    // By flag: what binary clauses say it implies, and in all what follows from it within a few steps.
    private readonly Grouped<PairLiteral> direct;
    private readonly Dictionary<int, Implied> implied = [];
    private readonly List<(int Clause, int Block)> ordering = [];

    public RankingFinder(ClauseView view, Meter meter)
    {
        (this.view, this.meter) = (view, meter);
        var builder = new GroupBuilder<PairLiteral>();
        foreach ((int clause, int block) in Clauses())
        {
            if (block >= view.ConjunctCount && view[clause] is [var only])
            {
                builder.Add(CodeOf(PairLiteral.NameOf(block)), only);
            }
            else if (block < view.ConjunctCount && view[clause] is [var first, var second])
            {
                AddImplication(builder, first, second);
                AddImplication(builder, second, first);
            }
        }

        direct = builder.Build(2 * (view.Store.VariableCount + view.BlockCount));
        bool[] orders = FlagsThatOrder();
        foreach ((int clause, int block) in Clauses().Where(entry => entry.Block < view.ConjunctCount || view[entry.Clause].Length > 1))
        {
            foreach (PairLiteral literal in view[clause])
            {
                if (view.IsFlag(literal) ? orders[CodeOf(literal)] : IsOrder(literal))
                {
                    ordering.Add((clause, block));
                    break;
                }
            }
        }

        meter.Spend(30L * view.LiteralCount);
    }

    /// <summary>Null if few supports have a choice of leads. Formulas may be new to the store.</summary>
    public Ranking? Find()
    {
        (Dictionary<int, List<int>> Candidates, int Choices) down = CandidatesFor(isAscending: false), up = CandidatesFor(isAscending: true);
        bool isAscending = up.Choices > down.Choices;
        return Math.Max(up.Choices, down.Choices) >= Math.Max(LeastChoices, (isAscending ? up : down).Candidates.Count / 50)
            ? Link((isAscending ? up : down).Candidates, isAscending)
            : null;
    }

    private IEnumerable<(int Clause, int Block)> Clauses()
    {
        for (int block = 0; block < view.BlockCount; block++)
        {
            for ((int clause, int end) = view.ClausesOf(block); clause < end; clause++)
            {
                yield return (clause, block);
            }
        }
    }

    /// <summary>Even for a flag that holds, and odd for one that does not.</summary>
    private int CodeOf(in PairLiteral flag) => flag.IsName ? 2 * (view.Store.VariableCount + flag.Block) : (2 * flag.Left) + (flag.Set.Hull.Low.IsFinite ? 0 : 1);

    private void AddImplication(GroupBuilder<PairLiteral> builder, PairLiteral denied, PairLiteral then)
    {
        if (!denied.IsName && view.IsFlag(denied))
        {
            builder.Add(CodeOf(denied) ^ 1, then);
        }
    }

    private static bool IsOrder(in PairLiteral literal) =>
        !new Variable(literal.Right).IsZero && literal.Set.Hull is var hull && (hull.Low >= Rational.Zero || hull.High <= Rational.Zero);

    private bool[] FlagsThatOrder()
    {
        bool[] orders = new bool[2 * (view.Store.VariableCount + view.BlockCount)];
        for (int round = 0; round < 2; round++)
        {
            for (int code = 0; code < orders.Length; code++)
            {
                foreach (PairLiteral then in orders[code] ? [] : direct[code])
                {
                    orders[code] |= view.IsFlag(then) ? then.IsName && orders[CodeOf(then)] : IsOrder(then);
                }
            }
        }

        return orders;
    }

    private Implied ImpliedBy(PairLiteral literal)
    {
        if (!view.IsFlag(literal))
        {
            return new Implied(IsOrder(literal) ? [literal] : [], []);
        }

        if (!implied.TryGetValue(CodeOf(literal), out Implied? found))
        {
            implied[CodeOf(literal)] = found = new Implied([], []);
            Gather(literal, found, depth: 0, isOwn: true);
        }

        return found;
    }

    /// <summary>Orders count only if the literal or its names state them: those of a Boolean that it implies are that Boolean's own support.</summary>
    private void Gather(PairLiteral flag, Implied found, int depth, bool isOwn)
    {
        if (!found.Flags.Add(CodeOf(flag)) || depth > 2 || (!flag.IsName && direct[CodeOf(flag)].Length > MostImpliedByABoolean))
        {
            return;
        }

        meter.Spend(40L * (1 + direct[CodeOf(flag)].Length));
        foreach (PairLiteral then in direct[CodeOf(flag)])
        {
            if (view.IsFlag(then) && (isOwn || !then.IsName))
            {
                Gather(then, found, depth + (isOwn ? 1 : 2), isOwn && then.IsName);
            }
            else if (isOwn && IsOrder(then))
            {
                found.Orders.Add(then);
            }
        }
    }

    private static IEnumerable<(int Upper, int Lower, bool IsStrict)> StepsOf(List<PairLiteral> orders, bool isAscending)
    {
        foreach ((int left, int right, DifferenceSet set) in orders)
        {
            Interval hull = isAscending ? -set.Hull : set.Hull;
            if (hull.Low >= Rational.Zero)
            {
                yield return (left, right, hull.Low > Rational.Zero);
            }

            if (hull.High <= Rational.Zero)
            {
                yield return (right, left, hull.High < Rational.Zero);
            }
        }
    }

    /// <summary>For each variable, the places in <see cref="ordering"/> of its supports; and how many of all have two options with leads.</summary>
    private (Dictionary<int, List<int>> Candidates, int Choices) CandidatesFor(bool isAscending)
    {
        var candidates = new Dictionary<int, List<int>>();
        int choices = 0;
        var counts = new Dictionary<int, (int Count, int Last)>();
        foreach ((int place, (int clause, _)) in ordering.Index())
        {
            counts.Clear();
            int leading = 0;
            foreach (PairLiteral literal in view[clause])
            {
                List<PairLiteral> orders = ImpliedBy(literal).Orders;
                meter.Spend(60L * (1 + orders.Count));
                leading += orders.Count > 0 ? 1 : 0;
                foreach ((int upper, _, _) in StepsOf(orders, isAscending))
                {
                    (int count, int last) = counts.GetValueOrDefault(upper);
                    counts[upper] = (last == leading ? count : count + 1, leading);
                }
            }

            // In a game, an option that resets a measure says nothing of it, so a variable need not be in all options if others share them.
            bool isShared = counts.Values.Any(entry => entry.Count == leading);
            foreach ((int upper, (int count, _)) in counts.Where(entry => isShared || entry.Value.Count > 1))
            {
                candidates.TryAdd(upper, []);
                candidates[upper].Add(place);
                choices += count > 1 ? 1 : 0;
            }
        }

        return (candidates, choices);
    }

    private Ranking? Link(Dictionary<int, List<int>> candidates, bool isAscending)
    {
        // A support is a variable, a place in the ordering, and the code of its condition or -1. Place -1 gathers the variable's unit clauses.
        List<(int Rank, int Place, int Condition)> keys = [];
        var numbers = new Dictionary<(int, int, int), int>();
        ILookup<int, int> units = candidates.SelectMany(entry => entry.Value.Where(IsUnit).Select(place => (entry.Key, place))).ToLookup(entry => entry.Key, entry => entry.place);
        foreach (List<int> places in candidates.Values)
        {
            places.RemoveAll(IsUnit);
            places.RemoveRange(0, places.Count > MostSupportsOfAVariable ? places.Count : 0);
        }

        int NumberOf((int, int, int) key)
        {
            if (numbers.TryAdd(key, keys.Count))
            {
                keys.Add(key);
            }

            return numbers[key];
        }

        IEnumerable<Lead> LeadsOf(int rank, Implied option) => StepsOf(option.Orders, isAscending).Where(step => step.Upper == rank)
            .SelectMany(step => candidates.GetValueOrDefault(step.Lower, []).Select(place => (step.Lower, place, ConditionOf(place, option)))
                .Concat(units.Contains(step.Lower) ? [(step.Lower, -1, -1)] : []).Select(key => new Lead(NumberOf(key), step.IsStrict)));

        foreach ((int rank, List<int> places) in candidates)
        {
            places.ForEach(place => _ = view[ordering[place].Clause].ToArray().Sum(literal => LeadsOf(rank, ImpliedBy(literal)).Count()));
        }

        var supports = new List<Support>();
        for (int next = 0; next < keys.Count; next++)
        {
            (int rank, int place, int condition) = keys[next];
            Option[] options = place < 0
                ? [new Option(Formula.True, [.. units[rank].SelectMany(unit => LeadsOf(rank, ImpliedBy(view[ordering[unit].Clause][0])))])]
                : [.. view[ordering[place].Clause].ToArray().Where(literal => !view.IsFlag(literal) || (CodeOf(literal) ^ 1) != condition)
                    .Select(literal => new Option(FormulaOf(literal), [.. LeadsOf(rank, ImpliedBy(literal))])), .. WayOutOfName(ordering[place].Block, condition)];
            meter.Spend(options.Sum(option => 300L + (200L * option.Leads.Length)));
            supports.Add(new Support(new Variable(rank), condition < 0 ? Formula.True : FormulaOf(condition), options));
        }

        return supports.Count == 0 ? null : new Ranking([.. supports], isAscending);
    }

    private bool IsUnit(int place) => ordering[place].Block < view.ConjunctCount && view[ordering[place].Clause].Length == 1;

    /// <summary>The code of a flag that the option implies and that closes one of the clause's ways out, or -1.</summary>
    private int ConditionOf(int place, Implied option)
    {
        (int clause, int block) = ordering[place];
        foreach (PairLiteral literal in view[clause])
        {
            if (view.IsFlag(literal) && option.Flags.Contains(CodeOf(literal) ^ 1))
            {
                return CodeOf(literal) ^ 1;
            }
        }

        return block >= view.ConjunctCount && option.Flags.Contains(CodeOf(PairLiteral.NameOf(block))) ? CodeOf(PairLiteral.NameOf(block)) : -1;
    }

    private Option[] WayOutOfName(int block, int condition) =>
        block < view.ConjunctCount || CodeOf(PairLiteral.NameOf(block)) == condition ? [] : [new Option(!view.FormulaOf(block), [])];

    private Formula FormulaOf(PairLiteral literal) => literal.IsName ? view.FormulaOf(literal.Block) : literal.ToFormula(view.Store);

    private Formula FormulaOf(int code) => (code / 2) - view.Store.VariableCount is var block and >= 0 ? view.FormulaOf(block) : view.Store.Boolean(new Variable(code / 2)).NegatedIf(code % 2 == 1);

    private sealed record Implied(List<PairLiteral> Orders, HashSet<int> Flags);
}
