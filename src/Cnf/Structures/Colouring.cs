using DlSmt.Cnf.Values;

namespace DlSmt.Cnf.Structures;

/// <summary>
/// The clauses x != y of a problem, on their own. Nothing but ranges tells their values apart, so with every range widened
/// to the widest, any renaming of the values turns a solution into a solution. That asks less than the problem does, unless
/// numbering the colours by first use stays inside the ranges anyway.
/// </summary>
internal sealed class Colouring
{
    private readonly int[] byRange;
    private readonly HashSet<int> members;

    private Colouring(ValueProblem problem, Domains domains, int[] byRange)
    {
        (Problem, this.byRange, members) = (problem, byRange, [.. byRange]);
        Colours = [.. byRange.SelectMany(variable => domains[variable]!).Distinct().Order()];
        IsFaithful = byRange.Index().All(entry => domains[entry.Item]!.AsSpan().StartsWith(Colours.AsSpan(0, Math.Min(Colours.Length, entry.Index + 1))));
    }

    /// <summary>Has only the disequalities.</summary>
    public ValueProblem Problem { get; }

    public long[] Colours { get; }

    /// <summary>Whether renaming brings every solution inside the ranges.</summary>
    public bool IsFaithful { get; }

    /// <summary>Whether the problem has no other clause.</summary>
    public bool IsEverything { get; private init; }

    /// <summary>About how many clauses its encoding takes.</summary>
    public long Size => (long)Colours.Length * (Problem.ClauseCount + (12 * byRange.Length));

    /// <summary>Null unless most of what the problem excludes is by such disequalities, between variables of few values.</summary>
    public static Colouring? Recognise(ValueProblem problem, Domains domains)
    {
        ValueProblem part = problem.Where(clause => problem.Clauses[clause] is [{ IsDisequality: true, Low: 0, IsUnary: false } gap] && domains[gap.Left] is [_, ..] && domains[gap.Right] is [_, ..]);
        int others = Enumerable.Range(0, problem.ClauseCount).Count(clause => !Domains.IsHole(problem.Clauses[clause])) - part.ClauseCount;
        int otherExclusions = problem.Units.Count(gap => gap.IsOutside && !gap.IsUnary) - part.ClauseCount;
        if (part.ClauseCount == 0 || part.ClauseCount < 3 * otherExclusions)
        {
            return null;
        }

        int[] byRange = [.. part.Clauses.Items.SelectMany(gap => new[] { gap.Left, gap.Right }).Distinct().OrderBy(variable => (domains[variable]!.Length, variable))];
        return new Colouring(part, domains, byRange) { IsEverything = others == 0 } is { Size: <= SmallDomains.MaxClauses } colouring ? colouring : null;
    }

    public bool Covers(int variable) => members.Contains(variable);

    public void Rename(long[] values)
    {
        var names = new Dictionary<long, long>();
        foreach (int variable in byRange)
        {
            values[variable] = names.TryGetValue(values[variable], out long name) ? name : names[values[variable]] = Colours[names.Count];
        }
    }
}
