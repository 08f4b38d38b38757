using DlSmt.Cnf.Clauses;
using DlSmt.Cnf.Differences;
using DlSmt.Theory.Collections;
using DlSmt.Theory.Formulas;

namespace DlSmt.Cnf.Structures;

/// <summary>
/// Finds a <see cref="Ranking"/>. A clause is a support of a variable if its literals that state orders put that variable
/// above others. The other literals are ways out, and one of them may deny the support's condition.
/// </summary>
internal sealed class RankingFinder
{
    private const int MostClausesOfAVariable = 4;
    private const int MostMeasures = 32;
    private const int LeastChoices = 3;
    private const int NoCondition = -1;

    private readonly ClauseView view;
    private readonly Meter meter;
    private readonly FlagClosure closure;

    // Candidates are clauses, and for each variable the unit clauses that put it above others, together.
    private readonly List<Candidate> candidates = [];
    private readonly List<(int Candidate, int Condition)> supports = [];
    private readonly Dictionary<long, int> numbers = [];
    private readonly List<Lead> leads = [];
    private Grouped<int> byRank;
    private bool isAscending;

    public RankingFinder(ClauseView view, Meter meter) => (this.view, this.meter, closure) = (view, meter, new FlagClosure(view, meter));

    /// <summary>Null if few supports have a choice of leads. Formulas may be new to the store.</summary>
    public Ranking? Find()
    {
        (int Clause, int Block)[] ordering = [.. ClausesThatOrder()];
        (int Clause, int Block)[] choices = Array.FindAll(ordering, entry => view[entry.Clause].Length > 1);
        (int[] counts, int[] lasts) = (new int[view.Store.VariableCount], new int[view.Store.VariableCount]);
        int ChoicesWhen(bool ascending)
        {
            isAscending = ascending;
            return choices.Count(entry => RanksOf(entry.Clause, counts, lasts, out bool isChoice).Count > 0 && isChoice);
        }

        (int up, int down) = (ChoicesWhen(true), ChoicesWhen(false));
        if (Math.Max(up, down) < Math.Max(LeastChoices, choices.Length / 200))
        {
            return null;
        }

        isAscending = up > down;
        candidates.AddRange(choices.Select(entry => new Candidate([entry.Clause], entry.Block, RanksOf(entry.Clause, counts, lasts, out _))).Where(candidate => candidate.Ranks.Count > 0));
        candidates.AddRange(ordering.Where(entry => view[entry.Clause].Length == 1)
            .SelectMany(entry => RanksOf(entry.Clause, counts, lasts, out _).Select(rank => (Rank: rank, entry.Clause)))
            .GroupBy(unit => unit.Rank, (rank, units) => new Candidate([.. units.Select(unit => unit.Clause)], 0, [rank], AreUnits: true)));
        Ranking? ranking = Link(NumberMeasures());

        // Disjunctions of bounds share a variable now and then by chance, but then nothing implies a condition.
        return 8 * Math.Max(up, down) >= choices.Length || 2 * supports.Count(support => support.Condition != NoCondition) > supports.Count ? ranking : null;
    }

    private IEnumerable<(int Clause, int Block)> ClausesThatOrder()
    {
        for (int block = 0; block < view.BlockCount; block++)
        {
            for ((int clause, int end) = view.ClausesOf(block); clause < end; clause++)
            {
                if ((block < view.ConjunctCount || view[clause].Length > 1) && StatesOrders(clause))
                {
                    yield return (clause, block);
                }
            }
        }
    }

    private bool StatesOrders(int clause)
    {
        foreach (PairLiteral literal in view[clause])
        {
            if (closure.StatesOrders(literal))
            {
                return true;
            }
        }

        return false;
    }

    private Order Turned(Order order) => isAscending ? order with { Upper = order.Lower, Lower = order.Upper } : order;

    /// <summary>
    /// The variables that two literals of the clause put above others; all that any does, if one variable is shared by all
    /// such literals. An option of a game says nothing of the measures that it resets.
    /// </summary>
    private List<int> RanksOf(int clause, int[] counts, int[] lasts, out bool isChoice)
    {
        List<int> uppers = [];
        (int leading, int most) = (0, 0);
        foreach (PairLiteral literal in view[clause])
        {
            ReadOnlySpan<Order> orders = closure.StatesOrders(literal) ? closure.Visit(literal) : [];
            leading += orders.IsEmpty ? 0 : 1;
            foreach (Order order in orders)
            {
                int upper = Turned(order).Upper;
                uppers.AddRange(counts[upper] == 0 ? [upper] : []);
                (counts[upper], lasts[upper]) = (counts[upper] + (counts[upper] > 0 && lasts[upper] == leading ? 0 : 1), leading);
                most = Math.Max(most, counts[upper]);
            }
        }

        List<int> ranks = most == leading ? uppers : uppers.FindAll(upper => counts[upper] > 1);
        uppers.ForEach(upper => counts[upper] = 0);
        isChoice = most > 1;
        return ranks;
    }

    /// <summary>By variable. Those that orders connect share a measure, and those of one candidate differ in it; a variable that cannot is dropped.</summary>
    private int[] NumberMeasures()
    {
        var connected = new DisjointSets(view.Store.VariableCount);
        foreach (int clause in candidates.SelectMany(candidate => candidate.Clauses))
        {
            foreach (PairLiteral literal in view[clause])
            {
                foreach (Order order in closure.StatesOrders(literal) ? closure.Visit(literal) : [])
                {
                    connected.Join(order.Upper, order.Lower);
                }
            }
        }

        int[] measures = [.. Enumerable.Repeat(-1, view.Store.VariableCount)];
        var ranks = new GroupBuilder<int>();
        foreach ((int index, Candidate candidate) in candidates.Index().OrderByDescending(entry => entry.Item.Ranks.Count))
        {
            HashSet<int> taken = [.. candidate.Ranks.Select(rank => measures[connected.Find(rank)])];
            foreach (int root in candidate.Ranks.Select(connected.Find).Where(root => measures[root] < 0))
            {
                measures[root] = Enumerable.Range(0, MostMeasures).FirstOrDefault(taken.Add);
            }

            taken.Clear();
            candidate.Ranks.RemoveAll(rank => !taken.Add(measures[connected.Find(rank)]));
            candidate.Ranks.ForEach(rank => ranks.Add(rank, index));
        }

        byRank = ranks.Build(measures.Length);
        return [.. Enumerable.Range(0, measures.Length).Select(variable => measures[connected.Find(variable)])];
    }

    /// <summary>A support is made when something leads to it. Its leads are those of its candidate.</summary>
    private Ranking? Link(int[] measures)
    {
        List<Lead[]>[] leadsOf = [.. candidates.Select(candidate => LeadsOf(candidate, measures))];
        var made = new Support[supports.Count];
        foreach ((int number, (int index, int condition)) in supports.Index())
        {
            Candidate candidate = candidates[index];
            List<Option> options = candidate.AreUnits ? [new Option(Formula.True, [.. leadsOf[index].SelectMany(some => some)])] : [];
            for (int place = 0; !candidate.AreUnits && place < leadsOf[index].Count; place++)
            {
                PairLiteral literal = view[candidate.Clauses[0]][place];
                if (!view.IsFlag(literal) || (closure.CodeOf(literal) ^ 1) != condition)
                {
                    options.Add(new Option(view.IsFlag(literal) ? closure.FormulaOf(closure.CodeOf(literal)) : literal.ToFormula(view.Store), leadsOf[index][place]));
                }
            }

            options.AddRange(candidate.Block >= view.ConjunctCount && closure.CodeOfName(candidate.Block) != condition ? [new Option(!view.FormulaOf(candidate.Block), [])] : []);
            meter.Spend(200L * options.Count);
            made[number] = new Support([.. candidate.Ranks.Select(rank => (measures[rank], new Variable(rank)))], condition == NoCondition ? Formula.True : closure.FormulaOf(condition), [.. options]);
        }

        return made.Length == 0 ? null : new Ranking(made, isAscending);
    }

    /// <summary>For each literal of the candidate's clauses.</summary>
    private List<Lead[]> LeadsOf(Candidate candidate, int[] measures)
    {
        var all = new List<Lead[]>();
        foreach (int clause in candidate.Clauses)
        {
            foreach (PairLiteral literal in view[clause])
            {
                leads.Clear();
                foreach (Order stated in closure.StatesOrders(literal) ? closure.Visit(literal) : [])
                {
                    (int upper, int lower, bool isStrict) = Turned(stated);
                    foreach (int target in candidate.Ranks.Contains(upper) && byRank[lower].Length <= MostClausesOfAVariable ? byRank[lower] : [])
                    {
                        leads.Add(new Lead(SupportFor(target), 1u << measures[upper], isStrict ? 1u << measures[upper] : 0));
                    }
                }

                all.Add(MergedLeads());
            }
        }

        return all;
    }

    private Lead[] MergedLeads()
    {
        meter.Spend(100L * leads.Count);
        leads.Sort(static (a, b) => a.Target.CompareTo(b.Target));
        int count = 0;
        for (int next = 0; next < leads.Count; next++)
        {
            Lead lead = leads[next];
            Lead earlier = count > 0 && leads[count - 1].Target == lead.Target ? leads[--count] : default;
            leads[count++] = new Lead(lead.Target, lead.Mask | earlier.Mask, lead.StrictMask | earlier.StrictMask);
        }

        return [.. leads[..count]];
    }

    /// <summary>The candidate's support for the option that was visited last: its condition is a flag which that implies, and which closes a way out.</summary>
    private int SupportFor(int index)
    {
        Candidate candidate = candidates[index];
        int condition = candidate.Block >= view.ConjunctCount && closure.Implies(closure.CodeOfName(candidate.Block)) ? closure.CodeOfName(candidate.Block) : NoCondition;
        foreach (PairLiteral literal in candidate.AreUnits ? [] : view[candidate.Clauses[0]])
        {
            if (!literal.IsName && view.IsFlag(literal) && closure.Implies(closure.CodeOf(literal) ^ 1))
            {
                condition = closure.CodeOf(literal) ^ 1;
                break;
            }
        }

        if (numbers.TryAdd(PairLiteral.KeyOf(index, condition), supports.Count))
        {
            supports.Add((index, condition));
        }

        return numbers[PairLiteral.KeyOf(index, condition)];
    }

    private sealed record Candidate(int[] Clauses, int Block, List<int> Ranks, bool AreUnits = false);
}
