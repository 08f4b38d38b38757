using DlSmt.Cnf.Clauses;
using DlSmt.Cnf.Differences;

namespace DlSmt.Cnf.OrderedPartition;

/// <summary>
/// The legal moves from one state. Each unplaced variable goes to the new block or to the rest. A clause is tested
/// at the block of its median variable: when it has a variable in the block, at most one below and at most one
/// above, those three levels fix its order exactly.
/// </summary>
internal sealed class BlockMoves
{
    private const byte Placed = 0;
    private const byte Block = 1;
    private const byte Rest = 2;
    private const byte Open = 3;

    private readonly List<Rule>[] rules;
    private readonly Meter meter;
    private readonly byte[] levels;
    private readonly int[] unplaced;
    private readonly char[] target;
    private int depth;

    /// <summary>The moves from the empty state.</summary>
    public BlockMoves(ClauseSet clauses, Meter meter)
        : this([.. clauses.Variables.Select(_ => new List<Rule>())], [.. clauses.Variables.Select(_ => Open)], meter)
    {
        foreach (PairLiteral[] clause in clauses.Clauses)
        {
            meter.Spend(5000);
            int[] scope = ClauseSet.ScopeOf(clause);
            var rule = new Rule(scope[0], scope[1], scope[^1], LegalLevels(clause, scope));
            Array.ForEach(scope, variable => rules[variable].Add(rule));
        }
    }

    private BlockMoves(List<Rule>[] rules, byte[] levels, Meter meter)
    {
        (this.rules, this.levels, this.meter) = (rules, levels, meter);
        unplaced = [.. Enumerable.Range(0, levels.Length).Where(variable => levels[variable] == Open)];
        target = new char[(levels.Length / 16) + 1];
    }

    public bool IsFinal => unplaced.Length == 0;

    /// <summary>The state that the current move leads to, as bits.</summary>
    public ReadOnlySpan<char> Target => target;

    public bool IsPlaced(int variable) => levels[variable] == Placed;

    public BlockMoves Follow() => new(rules, Array.ConvertAll(levels, level => level == Rest ? Open : Placed), meter);

    /// <summary>The last move may have an empty block; it leads back to this state and does no harm.</summary>
    public bool MoveNext()
    {
        for (depth = Math.Min(depth, unplaced.Length - 1); depth >= 0 && depth < unplaced.Length;)
        {
            int variable = unplaced[depth];
            levels[variable] = levels[variable] == Open ? Block : (byte)(levels[variable] + 1);
            depth += levels[variable] == Open ? -1 : IsLegal(variable) ? 1 : 0;
        }

        meter.Spend(levels.Length);
        Array.Clear(target);
        for (int variable = 0; variable < levels.Length; variable++)
        {
            target[variable / 16] |= (char)(levels[variable] <= Block ? 1 << (variable % 16) : 0);
        }

        return depth >= 0;
    }

    /// <summary>A bit for each triple of levels. A triple with an open level is legal if it can be completed.</summary>
    private static ulong LegalLevels(PairLiteral[] clause, int[] scope)
    {
        ulong legal = 0;
        for (int code = 0; code < 64; code++)
        {
            int[] at = [.. Enumerable.Range(0, scope.Length).Select(place => (code >> (2 * place)) & 3)];
            int LevelOf(int variable) => at[Array.IndexOf(scope, variable)];
            bool IsLegalWith(int place, int level) => ((legal >> (code - ((Open - level) << (2 * place)))) & 1) != 0;
            bool tested = at.Contains(Block) && at.Count(level => level == Placed) <= 1 && at.Count(level => level == Rest) <= 1;
            bool holds = Array.IndexOf(at, Open) is var open and >= 0
                ? IsLegalWith(open, Block) || IsLegalWith(open, Rest)
                : !tested || Array.Exists(clause, literal => literal.Set.Contains(Math.Sign(LevelOf(literal.Left) - LevelOf(literal.Right))));
            legal |= holds ? 1UL << code : 0;
        }

        return legal;
    }

    private bool IsLegal(int variable)
    {
        meter.Spend(2 + rules[variable].Count);
        foreach (Rule rule in rules[variable])
        {
            if (((rule.Legal >> (levels[rule.First] | (levels[rule.Second] << 2) | (levels[rule.Third] << 4))) & 1) == 0)
            {
                return false;
            }
        }

        return true;
    }

    private readonly record struct Rule(int First, int Second, int Third, ulong Legal);
}
