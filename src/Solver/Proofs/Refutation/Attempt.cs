using DlSmt.Cnf.Structures;
using DlSmt.Solver.Proofs.Calculus;
using DlSmt.Solver.Proofs.Machines;
using DlSmt.Solver.Proofs.Rankings;
using DlSmt.Theory.Engines;

namespace DlSmt.Solver.Proofs.Refutation;

/// <summary>One search for a refutation: a head start, the shortcuts that the problem's structures offer, and then clause learning for as long as it takes.</summary>
internal sealed class Attempt
{
    private const long HeadStart = 300_000;
    private const long WorkForEachClause = 1_000_000;

    private readonly Steps steps;
    private readonly EngineOptions options;
    private readonly Effort effort;
    private readonly TracedSearch search;
    private readonly IEnumerator<Verdict> stages;
    private Func<Step>? proveOverload;
    private Verdict verdict;
    private long limit;

    public Attempt(TermTable terms, IReadOnlyList<ProofTerm> assertions, Func<Reading> read, EngineOptions options, Effort effort)
    {
        (steps, this.options, this.effort, long start) = (new Steps(terms), options, effort, effort.Steps);
        search = new TracedSearch(steps, assertions, options, effort);
        (LoadingSteps, stages) = (effort.Steps - start, Stages(read).GetEnumerator());
    }

    public long LoadingSteps { get; }

    /// <inheritdoc cref="TracedSearch.Undecided"/>
    public ProofTerm? Undecided => search.Undecided;

    /// <summary>Goes on for about this many steps.</summary>
    public Verdict Run(long work)
    {
        limit = effort.After(work);
        while (verdict == Verdict.Unknown && effort.Steps < limit && stages.MoveNext())
        {
            verdict = search.IsRefuted ? Verdict.Unsat : stages.Current;
        }

        return verdict;
    }

    /// <summary>After Unsat. Null if that leant on something which a proof cannot express.</summary>
    public Proof? Elaborate()
    {
        try
        {
            Step conclusion = proveOverload?.Invoke() ?? search.ProveRefutation();
            return steps[conclusion].IsEmpty ? new Proof(steps, conclusion, effort.Budget) : throw new InternalFaultException("a proof does not end in the empty clause");
        }
        catch (UnprovedMachineException)
        {
            return null;
        }
    }

    private IEnumerable<Verdict> Stages(Func<Reading> read)
    {
        yield return options.Lead == StrategyKind.Incremental ? search.Run(HeadStart + LoadingSteps) : Verdict.Unknown;
        var shortcuts = new Shortcuts(read(), steps.Terms, options, effort);
        foreach (Func<Step>? lemma in Derive(shortcuts.Lemmas))
        {
            options.Statistics.Add("proved-lemmas", lemma is null ? 0 : 1);
            yield return Verdict.Unknown;
        }

        yield return shortcuts.Overfull is { } machine && TryOverload(machine) ? Verdict.Unsat : Verdict.Unknown;
        foreach (Verdict pause in shortcuts.Rankings.SelectMany(ranking => RefuteSupports(ranking, shortcuts.Wording)))
        {
            yield return pause;
        }

        if (shortcuts.Machines.Count > 0)
        {
            search.Add(shortcuts.Machines);
        }

        while (true)
        {
            yield return search.Run(limit - effort.Steps);
        }
    }

    private bool TryOverload(Overfull machine)
    {
        Job[] jobs = machine.Jobs;
        ProofTerm[] limits =
        [
            .. jobs.Select(job => steps.NotAfter(machine.Release.Time, job.Stint.Start, machine.Release.IsStrict)),
            .. jobs.Select(job => steps.NotAfter(job.Stint.End, machine.Deadline.Time, machine.Deadline.IsStrict)),
        ];
        List<Func<Step>?> premises = [.. Derive([.. limits.Select(term => new[] { +term }).Concat(MachineProofs.ClausesOf(steps, jobs)).Select(clause => new Lemma(clause, []))])];
        if (premises.Contains(null) || search.IsRefuted)
        {
            return false;
        }

        WindowSide Side((Moment Time, bool IsStrict) end, int first) => new(end.Time, end.IsStrict, task => [new Premise(limits[first + task], premises[first + task]!())]);
        proveOverload = () => steps.Contradict(new MachineProofs(steps, jobs, position => premises[limits.Length + position]!(), effort)
            .Squeeze([.. Enumerable.Range(0, jobs.Length)], Side(machine.Release, 0), Side(machine.Deadline, jobs.Length)));
        options.Statistics.Add("proved-overloads");
        return true;
    }

    /// <summary>Gives the search the negations of the conditions from which an endless descent can be forced.</summary>
    private IEnumerable<Verdict> RefuteSupports(Ranking ranking, Wording wording)
    {
        Dictionary<int, Station?> stations = search.Play(ranking, wording).ToDictionary(entry => entry.Key, entry => wording.StationOf(ranking.Supports[entry.Key], entry.Value));
        if (stations.ContainsValue(null) || stations.Values.All(station => station!.Leads is []))
        {
            yield break;
        }

        var trap = new Trap(steps.Terms, stations!, ranking.IsAscending);
        var clauses = new Dictionary<int, Step>();
        List<Lemma> lemmas = [.. trap.Stations.Values.Select(station => new Lemma(trap.ClauseOf(station), [.. station.Ranks.Values]))];
        foreach ((int support, Func<Step>? prove) in stations.Keys.Zip(Derive(lemmas)))
        {
            if (prove is null)
            {
                yield break;
            }

            clauses[support] = prove();
            yield return Verdict.Unknown;
        }

        search.Add(new Descent(steps, trap, effort).Prove(clauses));
        options.Statistics.Add("proved-supports", clauses.Count);
        yield return Verdict.Unknown;
    }

    /// <summary>The lemmas share an allowance, with room for building the propagators too.</summary>
    private IEnumerable<Func<Step>?> Derive(List<Lemma> lemmas)
    {
        Func<int, long, Func<Step>?> derive = search.Prepare(lemmas.ConvertAll(lemma => lemma.Clause));
        long end = effort.After((WorkForEachClause * lemmas.Count) + (10 * LoadingSteps));
        foreach ((int position, Lemma lemma) in lemmas.Index())
        {
            if (lemma.Focus.Length > 0)
            {
                search.Focus(lemma.Focus);
            }

            yield return effort.Steps < end ? derive(position, end - effort.Steps) : null;
        }
    }
}
