using DlSmt.Theory.Collections;

namespace DlSmt.Search.Sat;

/// <summary>
/// The value to try for each variable. The saved phase is its last value. The target is its value on the longest
/// conflict-free trail since the last rephasing, which pulls a stable search towards a model.
/// </summary>
internal sealed class Phases(Rng random)
{
    private Vec<Phase> phases = new();
    private int targetLength;
    private int bestLength;
    private int rephasings;

    public void Resize(int variableCount) => phases.Resize(variableCount, new Phase { Saved = -1 });

    public Literal Saved(int variable) => Literal.Of(variable, phases[variable].Saved > 0);

    /// <summary>None if the variable has no target.</summary>
    public Literal Target(int variable) => phases[variable].Target == 0 ? Literal.None : Literal.Of(variable, phases[variable].Target > 0);

    public void Save(Literal literal) => phases[literal.Variable].Saved = SignOf(literal);

    public void Guide(Literal literal) => phases[literal.Variable].Guided = SignOf(literal);

    /// <summary>None if no local search has had a say on the variable.</summary>
    public Literal Guided(int variable) => phases[variable].Guided == 0 ? Literal.None : Literal.Of(variable, phases[variable].Guided > 0);

    public void Observe(ReadOnlySpan<Literal> conflictFree)
    {
        if (conflictFree.Length <= targetLength)
        {
            return;
        }

        bool isBest = conflictFree.Length > bestLength;
        targetLength = conflictFree.Length;
        bestLength = Math.Max(bestLength, targetLength);
        foreach (Literal literal in conflictFree)
        {
            ref Phase phase = ref phases[literal.Variable];
            phase.Target = SignOf(literal);
            phase.Best = isBest ? phase.Target : phase.Best;
        }
    }

    /// <summary>Alternates between returning to the best trail and leaving it: all false, all true or random.</summary>
    /// <param name="mayWalk">Whether two in three of the departures are to be left to a walk.</param>
    /// <returns>Whether this one is.</returns>
    public bool Rephase(bool mayWalk)
    {
        int round = rephasings++ % 6;
        bool walks = mayWalk && round is (1 or 3);
        foreach (ref Phase phase in phases)
        {
            phase.Target = 0;
            phase.Saved = round switch
            {
                _ when walks => phase.Saved,
                1 => -1,
                3 => 1,
                5 => mayWalk ? (sbyte)-1 : (sbyte)((2 * random.Next(2)) - 1),
                _ => phase.Target = phase.Best == 0 ? phase.Saved : phase.Best,
            };
        }

        targetLength = 0;
        bestLength = round % 2 == 0 ? 0 : bestLength;
        return walks;
    }

    private static sbyte SignOf(Literal literal) => (sbyte)(1 - (2 * (literal.Code & 1)));

    private struct Phase
    {
        public sbyte Saved;
        public sbyte Target;
        public sbyte Best;
        public sbyte Guided;
    }
}
