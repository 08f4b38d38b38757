using DlSmt.Cnf.Structures;
using DlSmt.Search.Edges;
using DlSmt.Search.Propagation;
using DlSmt.Search.Rankings;
using DlSmt.Search.Sat;
using DlSmt.Search.Tracing;
using DlSmt.Solver.Proofs.Calculus;
using DlSmt.Solver.Proofs.Encoding;
using DlSmt.Solver.Proofs.Machines;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;

namespace DlSmt.Solver.Proofs.Refutation;

/// <summary>The refutation leans on a machine that does not follow from the assertions that a proof can express.</summary>
internal sealed class UnprovedMachineException : Exception;

/// <summary>Clause learning that can say why each of its clauses holds. After an exception it cannot be used again.</summary>
internal sealed class TracedSearch
{
    private const int MostAtomsInFocus = 500;
    private const long StepsForEachLead = 20_000;

    private readonly Steps steps;
    private readonly Effort effort;
    private readonly EngineOptions options;
    private readonly ClauseTrace trace = new();
    private readonly EdgeTable table = new();
    private readonly SearchCounters counters = new();
    private readonly SatSolver sat;
    private readonly ProofEncoder encoder;
    private readonly CycleLemmas cycles;
    private readonly Replay replay;

    // A search without machines, which proves what makes them machines. This one is refuted by the time that is known to be needed.
    private readonly Lazy<TracedSearch> plain;
    private readonly int assertedEdges;
    private ILookup<int, int>? atomsAt;
    private TheoryKeeper theory;
    private ScheduleLemmas? schedules;

    public TracedSearch(Steps steps, IReadOnlyList<ProofTerm> assertions, EngineOptions options, Effort effort)
    {
        (this.steps, this.effort) = (steps, effort);
        this.options = options with { Disabled = options.Disabled | Technique.RootPruning, ExplainsInFull = true };
        sat = new SatSolver(this.options, effort, trace, Bias.Refutation);
        encoder = new ProofEncoder(steps, sat, table, trace, effort);
        (cycles, replay, theory) = (new CycleLemmas(encoder, steps, effort), new Replay(trace, encoder, steps, ProveLemma, effort), KeeperWith([]));
        plain = new(() => new TracedSearch(steps, assertions, options, effort));
        encoder.Assert(assertions, options.Uses(Technique.SharedLiterals));
        encoder.Finish();
        assertedEdges = table.Edges.Length;
    }

    public bool IsRefuted => trace.Refutation != ClauseTrace.None;

    /// <inheritdoc cref="ProofEncoder.Undecided"/>
    public ProofTerm? Undecided => encoder.Undecided;

    /// <summary>Searches for about this many steps, and resumes on the next call.</summary>
    public Verdict Run(long work)
    {
        Verdict verdict = theory.Solve([], effort.After(work));
        counters.Report(sat, options.Statistics);
        return verdict;
    }

    /// <summary>Lets the search reason about machines, on trust until a proof needs them.</summary>
    public void Add(List<Job[]> machines)
    {
        sat.Reopen();
        List<KnownMachine> known = machines.ConvertAll(jobs => new KnownMachine(Array.ConvertAll(jobs, Encode), jobs, new(() => ProofsOf(jobs))));
        encoder.Finish();
        theory.Drop();
        (theory, schedules) = (KeeperWith(known.ConvertAll(machine => new EncodedMachine(machine.Tasks))), new ScheduleLemmas(known, encoder, steps, effort));
    }

    /// <summary>Adds clauses that are proved already.</summary>
    public void Add(IEnumerable<Step> proved)
    {
        sat.Reopen();
        proved.ToList().ForEach(encoder.Give);
        encoder.Finish();
        theory.Drop();
    }

    /// <inheritdoc cref="RankingGame.FindStrategy"/>
    public Dictionary<int, Lead[]> Play(Ranking ranking, Wording wording)
    {
        // An option with leads would be a new gate, which is seldom false at the root.
        HashSet<Formula> wanted = [.. ranking.Supports.SelectMany(support => support.Options.Where(option => option.Leads is []).Select(option => option.Formula).Append(support.Condition))];
        sat.Reopen();
        var encoded = new EncodedRanking(ranking, formula => wanted.Contains(formula) && wording.TermOf(formula) is { } term ? encoder.Encode(+term) : Literal.True);
        encoder.Finish();
        theory.Drop();
        sat.Prepare();
        return sat.PropagateRoot() ? new RankingGame(encoded, effort).FindStrategy(sat.Trail, StepsForEachLead * encoded.Leads.Items.Length) : [];
    }

    /// <summary>
    /// Gives a function that derives one of the clauses, by a search under its negation, and keeps what that learns. The function takes
    /// the clause's position and the most steps, and gives the way to a step that proves the clause or a part of it; null if it finds none.
    /// </summary>
    public Func<int, long, Func<Step>?> Prepare(List<Claim[]> clauses)
    {
        (int, int) size = (sat.VariableCount, table.Edges.Length);
        sat.Reopen();
        List<Literal[]> denials = clauses.ConvertAll(clause => Array.ConvertAll(clause, claim => encoder.Encode(!claim)));

        // Once derived, a clause needs its own edges.
        clauses.ForEach(clause => Array.ForEach(clause, claim => encoder.Encode(claim)));
        encoder.Finish();
        if (size != (sat.VariableCount, table.Edges.Length))
        {
            theory.Drop();
        }

        return (position, work) => Derive(clauses[position], denials[position], effort.After(work));
    }

    /// <summary>Makes the next decisions on the atoms of these symbols, unless they have very many.</summary>
    public void Focus(ProofTerm[] symbols)
    {
        const double Fading = 0.01;
        atomsAt ??= table.Edges[..assertedEdges].ToArray().SelectMany(edge => new[] { (edge.From, edge.Guard), (edge.To, edge.Guard) }).ToLookup(end => end.Item1, end => end.Guard.Variable);
        sat.Prepare();
        sat.Brancher.Order.Decay(Fading);
        foreach (int variable in symbols.Select(encoder.FindVertex).OfType<int>().Select(vertex => atomsAt[vertex]).Where(atoms => atoms.Count() <= MostAtomsInFocus).SelectMany(atoms => atoms))
        {
            effort.Add(30);
            sat.Brancher.Order.Bump(variable);
        }
    }

    /// <exception cref="UnprovedMachineException">There is no proof after all.</exception>
    public Step ProveRefutation() => replay.Prove(trace.Refutation);

    private static Step Require(Func<Step>? prove) => prove is null ? throw new UnprovedMachineException() : prove();

    private TheoryKeeper KeeperWith(List<EncodedMachine> machines) =>
        new(sat, table, new PropagatorFactory(table, machines, sat.Trail, effort, options, null), null, edges => edges, effort, options);

    private EncodedTask Encode(Job job)
    {
        Literal presence = encoder.Encode(+job.Presence);
        _ = encoder.Encode(-job.Presence);
        sat.Freeze(presence);
        return new EncodedTask(encoder.VertexOf(job.Stint.Start.Term), encoder.VertexOf(job.End), presence, job.Exact);
    }

    private MachineProofs ProofsOf(Job[] jobs)
    {
        Func<int, long, Func<Step>?> derive = plain.Value.Prepare(MachineProofs.ClausesOf(steps, jobs));
        return new MachineProofs(steps, jobs, position => Require(derive(position, long.MaxValue)), effort);
    }

    private Step ProveLemma(ReadOnlySpan<Literal> lemma)
    {
        Step step = cycles.Prove(lemma);
        options.Statistics.Add("machine-lemmas", step == Step.None ? 1 : 0);
        step = step != Step.None ? step : schedules?.Prove(lemma) ?? throw new InternalFaultException("a theory lemma has no negative cycle");
        if (step != Step.None)
        {
            return step;
        }

        // The propagator rounds, and so may go where exact reasoning by its rules does not.
        options.Statistics.Add("searched-lemmas");
        return Require(plain.Value.Prepare([[.. lemma.ToArray().Distinct().Select(encoder.ClaimOf)]])(0, long.MaxValue));
    }

    private Func<Step>? Derive(Claim[] clause, Literal[] denial, long limit)
    {
        for (int one = 0; one < denial.Length; one++)
        {
            (int first, int second) = (one, Array.IndexOf(denial, !denial[one]));
            if (denial[first] == Literal.False)
            {
                return () => encoder.Raise(clause[first]);
            }

            if (second >= 0 && denial[first] != Literal.True)
            {
                return () => encoder.Raise(clause[first]) is var raised && raised == Step.None
                    ? encoder.Raise(clause[second])
                    : steps.Cut(raised, (encoder.ClaimOf(denial[second]), encoder.Raise(clause[second])));
            }
        }

        if (!IsRefuted && theory.Solve(denial, limit) != Verdict.Unsat)
        {
            return null;
        }

        counters.Report(sat, options.Statistics);
        int core = IsRefuted ? trace.Refutation : trace.Latest;
        return () => steps.Cut(replay.Prove(core), [.. clause.Zip(denial).Where(pair => pair.Second != Literal.True).Select(pair => (encoder.ClaimOf(pair.Second), encoder.Raise(pair.First)))]);
    }
}
