using DlSmt.Cnf.Structures;
using DlSmt.Search.Edges;
using DlSmt.Search.Sat;
using DlSmt.Theory.Collections;
using DlSmt.Theory.Engines;

namespace DlSmt.Search.Rankings;

/// <summary>
/// At the root, falsifies the conditions of the supports from which an endless descent can be forced. The formula picks an
/// option, and its opponent one of that option's leads. The opponent wins if play stays in one measure for good and falls in
/// it again and again. That is a Rabin game, solved here by Horn's recursion on attractors.
/// </summary>
internal sealed class RankingGame
{
    private readonly EncodedRanking ranking;
    private readonly Effort effort;

    // The nodes are the supports, then the options, then the leads.
    private readonly int firstOption;
    private readonly int firstLead;
    private readonly Grouped<int> successors;
    private readonly Grouped<int> predecessors;

    // A node is in the subgame under study, and not yet attracted, while its stamp is the current one.
    private readonly int[] stamps;
    private readonly int[] exits;

    // By node, the successor that last attracted it. Where the opponent has won, these moves are a winning strategy.
    private readonly int[] moves;
    private int stamp;
    private long limit;

    public RankingGame(EncodedRanking ranking, Effort effort)
    {
        (this.ranking, this.effort, firstOption) = (ranking, effort, ranking.Conditions.Length);
        firstLead = firstOption + ranking.Options.Length;
        int count = firstLead + ranking.Leads.Items.Length;
        (int[] from, int[] to) = (new int[ranking.Options.Length + (2 * ranking.Leads.Items.Length)], new int[ranking.Options.Length + (2 * ranking.Leads.Items.Length)]);
        for (int option = 0, move = 0, lead = firstLead; option < ranking.Options.Length; option++)
        {
            (from[move], to[move++]) = (ranking.Options[option].Support, firstOption + option);
            foreach (Lead taken in ranking.Leads[option])
            {
                (from[move], to[move++]) = (firstOption + option, lead);
                (from[move], to[move++]) = (lead++, taken.Target);
            }
        }

        (successors, predecessors, stamps, exits) = (new Grouped<int>(count, from, to), new Grouped<int>(count, to, from), new int[count], new int[count]);
        moves = new int[count];
        effort.Spend(30L * count);
    }

    /// <summary>Returns how many conditions it falsified. What it has not won within the steps is left open.</summary>
    public int Play(SatSolver sat, long steps)
    {
        limit = effort.After(steps);
        int falsified = 0;
        for (int before = -1; falsified > before && sat.PropagateRoot();)
        {
            before = falsified;
            foreach (int support in Doomed(sat.Trail).Where(support => !IsLost(sat.Trail, support)))
            {
                sat.AddLemma([!ranking.Conditions[support]]);
                falsified++;
            }
        }

        return falsified;
    }

    /// <summary>The supports that the opponent wins within the steps, each with the leads that it answers the open options with.</summary>
    public Dictionary<int, Lead[]> FindStrategy(Trail trail, long steps)
    {
        limit = effort.After(steps);
        return Doomed(trail).ToDictionary(support => support, Lead[] (support) =>
            IsLost(trail, support) ? [] : [.. successors[support].ToArray().Where(option => !IsLost(trail, option)).Select(option => LeadAt(moves[option])).Distinct()]);
    }

    private bool IsLost(Trail trail, int node) => node < firstOption ? trail.IsFalse(ranking.Conditions[node]) : node < firstLead && trail.IsFalse(ranking.Options[node - firstOption].Literal);

    private IEnumerable<int> Doomed(Trail trail)
    {
        int[] open = Without([.. Enumerable.Range(0, stamps.Length)], node => IsLost(trail, node) || (node < firstOption && successors[node].IsEmpty), byOpponent: true);
        int[] cyclic = Without(open, node => node >= firstOption && successors[node].IsEmpty, byOpponent: false);
        bool[] isSafe = new bool[stamps.Length];
        Array.ForEach([.. open.Except(cyclic), .. NotWon(cyclic, ranking.Leads.Items.Aggregate(0u, (all, lead) => all | lead.StrictMask))], node => isSafe[node] = true);
        return Enumerable.Range(0, firstOption).Where(support => !isSafe[support]);
    }

    /// <summary>The nodes of a subgame without dead ends that the opponent is not shown to win by these measures.</summary>
    private int[] NotWon(int[] game, uint measures)
    {
        for (uint untried = measures; untried != 0 && game.Length > 0 && effort.Steps < limit;)
        {
            uint measure = untried & (0 - untried);
            int[] won = WonBy(game, measure, measures & ~measure);
            (game, untried) = won.Length > 0 ? (Without(game, [.. won], byOpponent: true), measures) : (game, untried & ~measure);
        }

        return game;
    }

    /// <summary>Where the opponent can stay in the measure, and either fall in it for ever or win by the others.</summary>
    private int[] WonBy(int[] game, uint measure, uint others)
    {
        int[] inside = Without(game, node => node >= firstLead && (LeadAt(node).Mask & measure) == 0, byOpponent: false);
        while (inside.Length > 0 && effort.Steps < limit)
        {
            int[] escapes = NotWon(Without(inside, node => node >= firstLead && (LeadAt(node).StrictMask & measure) != 0, byOpponent: true), others);
            if (escapes.Length == 0)
            {
                return inside;
            }

            inside = Without(inside, [.. escapes], byOpponent: false);
        }

        return [];
    }

    private Lead LeadAt(int node) => ranking.Leads.Items[node - firstLead];

    private int[] Without(int[] game, Predicate<int> isGoal, bool byOpponent) => Without(game, [.. Array.FindAll(game, isGoal)], byOpponent);

    /// <summary>The subgame less the nodes from which one side can force play into the goals.</summary>
    private int[] Without(int[] game, List<int> goals, bool byOpponent)
    {
        stamp += 2;
        foreach (int node in game)
        {
            (stamps[node], exits[node]) = (stamp, 0);
        }

        int attracted = stamp + 1;
        goals.ForEach(goal => stamps[goal] = attracted);
        for (int next = 0; next < goals.Count; next++)
        {
            foreach (int before in predecessors[goals[next]])
            {
                bool isOwn = before >= firstOption == byOpponent;
                if (stamps[before] == stamp && (isOwn || (exits[before] = (exits[before] == 0 ? ExitsOf(before) : exits[before]) - 1) == 0))
                {
                    (stamps[before], moves[before]) = (attracted, goals[next]);
                    goals.Add(before);
                }
            }
        }

        effort.Spend((8L * game.Length) + (15L * goals.Count));
        return Array.FindAll(game, node => stamps[node] == stamp);
    }

    private int ExitsOf(int node)
    {
        int count = 0;
        foreach (int after in successors[node])
        {
            count += stamps[after] >= stamp ? 1 : 0;
        }

        return count;
    }
}
