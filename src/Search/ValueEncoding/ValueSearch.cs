using DlSmt.Cnf.Differences;
using DlSmt.Cnf.Structures;
using DlSmt.Cnf.Values;
using DlSmt.Search.Checking;
using DlSmt.Search.Edges;
using DlSmt.Search.Propagation;
using DlSmt.Search.Sat;
using DlSmt.Search.Strategies;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Models;

namespace DlSmt.Search.ValueEncoding;

/// <summary>Clause learning with literals for the values of small variables, and counting over sets of them that must differ.</summary>
internal sealed class ValueSearch : IPartialSearch
{
    private readonly ValueProblem problem;
    private readonly Colouring? colouring;
    private readonly EngineOptions options;
    private readonly Effort effort;
    private readonly LemmaChecker? checker;
    private readonly SatSolver sat;
    private readonly TheoryKeeper theory;
    private readonly SearchCounters counters = new();
    private readonly ValueLiterals literals;
    private readonly GapEncoder encoder;

    private ValueSearch(ValueProblem problem, Func<int, long[]?> domainOf, Colouring? colouring, EngineOptions options, Effort effort, Bias bias)
    {
        (this.problem, this.colouring, this.options, this.effort) = (problem, colouring, options, effort);
        var table = new EdgeTable();
        checker = options.CheckLemmas ? new LemmaChecker(table, options.Statistics) : null;
        sat = new SatSolver(options, effort, checker, bias);
        theory = new TheoryKeeper(sat, table, new PropagatorFactory(table, [], sat.Trail, effort, options, checker), null, edges => edges, effort, options);
        literals = new ValueLiterals(sat, domainOf, problem.VariableCount);
        encoder = new GapEncoder(problem, literals, sat, table, effort);
        foreach (int variable in Enumerable.Range(0, problem.VariableCount).Where(variable => domainOf(variable) is not null && !problem.IsFlag(variable)))
        {
            effort.Spend(50L * literals.Choices(variable).Length);
        }

        for (int clause = 0; clause < problem.ClauseCount; clause++)
        {
            encoder.Encode(problem.Clauses[clause]);
        }

        List<List<int>> distinctSets = DistinctSets.Find(problem, literals.IsSmall, new Meter(effort));
        distinctSets.ForEach(options.Uses(Technique.Counting) ? Count : _ => { });
        if (colouring is not null && distinctSets.Count > 0)
        {
            FixColours(distinctSets[0]);
        }

        options.Statistics.Add("small-domain-encodings");
    }

    public long BestCost => long.MaxValue;

    public ClauseRing.Port? Port
    {
        set => sat.Port = value;
    }

    public static ValueSearch Of(ValueProblem problem, SmallDomains small, EngineOptions options, Effort effort, Bias bias) =>
        new(problem, variable => small[variable], null, options, effort, bias);

    public static ValueSearch Of(Colouring colouring, EngineOptions options, Effort effort, Bias bias) =>
        new(colouring.Problem, variable => colouring.Covers(variable) ? colouring.Colours : null, colouring, options, effort, bias);

    public Model BestModel()
    {
        long[] values = encoder.Read(theory.ReadValues());
        colouring?.Rename(values);
        return problem.ToModel(values);
    }

    public Outcome? Run(long steps)
    {
        try
        {
            return theory.Solve([], effort.After(steps)) switch { Verdict.Sat => Outcome.Sat(BestModel()), Verdict.Unsat => Outcome.Unsat, _ => null };
        }
        finally
        {
            counters.Report(sat, options.Statistics);
        }
    }

    /// <summary>Variables that all differ cannot outnumber their values, and if they match them, every value is taken.</summary>
    private void Count(List<int> distinct)
    {
        long[] values = [.. distinct.SelectMany(literals.ValuesOf).Distinct().Take(distinct.Count + 1)];
        if (values.Length > distinct.Count)
        {
            return;
        }

        Literal[][] holes = Array.ConvertAll(values, value => distinct.Select(variable => literals.Is(variable, value)).ToArray());
        effort.Spend(50L * values.Length * distinct.Count);
        checker?.Pigeonhole(holes);
        options.Statistics.Add("counting-lemmas");
        foreach (Literal[] hole in holes)
        {
            sat.AddClause(holes.Length < distinct.Count ? [] : hole);
        }

        distinct.ForEach(variable => literals.Order(variable));
    }

    /// <summary>Any solution can be renamed so that a set of different variables has the first colours, in order.</summary>
    private void FixColours(List<int> distinct)
    {
        options.Statistics.Add("fixed-colours", distinct.Count);
        foreach ((int index, int variable) in distinct.Index())
        {
            sat.AddClause(index < colouring!.Colours.Length ? [literals.Choices(variable)[index]] : []);
        }
    }
}
