using DlSmt.Search.Edges;
using DlSmt.Search.Sat;
using DlSmt.Search.Tracing;
using DlSmt.Solver.Proofs.Calculus;
using DlSmt.Theory.Collections;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;

namespace DlSmt.Solver.Proofs.Encoding;

/// <summary>
/// Takes assertions as they were written into a SAT solver and an edge table. Every variable stands for a term and every
/// clause comes from a step, so that whatever the search derives can be said in the proof's own words.
/// </summary>
internal sealed class ProofEncoder
{
    private readonly Steps steps;
    private readonly TermTable terms;
    private readonly SatSolver sat;
    private readonly EdgeTable table;
    private readonly ClauseTrace trace;
    private readonly Effort effort;
    private readonly Inequalities inequalities;
    private readonly Aliases aliases;
    private readonly Clausifier clausifier;
    private readonly Gates gates;
    private readonly Choices choices;
    private readonly Rivals rivals;
    private readonly Dictionary<int, Step> sources = [];
    private readonly Dictionary<(int Leaf, Sort Sort), int> vertices = [];
    private readonly Dictionary<Literal, (ProofTerm, Step)> premises = [];
    private readonly Stack<Literal> undefined = new();
    private readonly Stack<Step> waiting = new();

    // By term, its variable or 0; by variable, its term; by literal, whether a clause has it, and its edge plus one.
    private Vec<int> variables = new();
    private Vec<ProofTerm> meanings = new();
    private Vec<bool> isUsed = new();
    private Vec<int> edges = new();
    private Vec<ProofTerm> vertexTerms = new();
    private Vec<Literal> clause = new();
    private int finishedVariables = 1;

    public ProofEncoder(Steps steps, SatSolver sat, EdgeTable table, ClauseTrace trace, Effort effort)
    {
        (this.steps, terms, this.sat, this.table, this.trace, this.effort) = (steps, steps.Terms, sat, table, trace, effort);
        var polynomials = new Polynomials(steps);
        inequalities = new Inequalities(steps, polynomials);
        aliases = new Aliases(steps, inequalities);
        clausifier = new Clausifier(steps, aliases, effort);
        (gates, choices, rivals) = (new Gates(steps, Add), new Choices(steps, polynomials, inequalities, Add), new Rivals(steps, aliases, inequalities));
        meanings.Add(ProofTerm.True);
    }

    /// <summary>The first comparison that was given no meaning, for it is not difference logic.</summary>
    public ProofTerm? Undecided { get; private set; }

    public void Assert(IEnumerable<ProofTerm> assertions, bool sharesLiterals)
    {
        List<Step> clauses = clausifier.Split(assertions);
        foreach (Step either in sharesLiterals ? clauses : [])
        {
            if (steps[either].Length == 2 && clausifier.TryReadBases(either, out ReadOnlySpan<Claim> two) && two is [var first, var second] && EdgeOf(first) is not null && EdgeOf(second) is not null)
            {
                rivals.TryPair(first, second, either);
            }
        }

        clauses.ForEach(Give);
    }

    /// <summary>Adds the clause that the step proves. Call <see cref="Finish"/> before the next search.</summary>
    public void Give(Step proved)
    {
        Add(proved);
        DefineAll();
    }

    /// <summary>A literal that implies the claim. Call <see cref="Finish"/> before the next search.</summary>
    public Literal Encode(Claim claim)
    {
        Literal literal = Use(LiteralOf(aliases.BaseOf(claim)));
        DefineAll();
        return literal;
    }

    /// <summary>Adds the edges that no clause asks for. They are true all the same, and the matrix gains by them.</summary>
    public void Finish()
    {
        for (; finishedVariables < meanings.Count; finishedVariables++)
        {
            foreach (Literal literal in (ReadOnlySpan<Literal>)[Literal.Of(finishedVariables), !Literal.Of(finishedVariables)])
            {
                _ = !isUsed[literal.Code] && TryAddEdge(literal, isOptional: true);
            }
        }
    }

    /// <summary>For a symbol, or zero.</summary>
    public int VertexOf(ProofTerm term) => VertexOf(terms.OpOf(term) == Op.Number ? 0 : term.Id, terms.SortOf(term));

    public int? FindVertex(ProofTerm symbol) => vertices.TryGetValue((symbol.Id, terms.SortOf(symbol)), out int vertex) ? vertex : null;

    public ProofTerm TermOf(int vertex) => vertexTerms[vertex];

    public Claim ClaimOf(Literal literal) => (+meanings[literal.Variable]).NegatedIf(literal.IsNegative);

    /// <summary>Null if the literal has none.</summary>
    public Edge? EdgeOf(Literal literal) => literal.Code < edges.Count && edges[literal.Code] > 0 ? table.Edges[edges[literal.Code] - 1] : null;

    /// <summary>Proves a given clause of the trace.</summary>
    public Step ProveGiven(int given) => sources.TryGetValue(given, out Step source) ? Lower(source) : steps.Axiom(Rule.TrueIn, [], +ProofTerm.True);

    /// <summary>The same clause over the terms of literals.</summary>
    public Step Lower(Step source)
    {
        Step lowered = aliases.Lower(source);
        return steps.Resolve(lowered, Array.ConvertAll(steps[lowered].ToArray(), ToLeader));
    }

    /// <summary>Proves "the claim, or not its literal", leaving out a literal that is true. None if they are the same.</summary>
    public Step Raise(Claim claim) => (aliases.Lower(!claim), ToLeader(aliases.BaseOf(!claim))) is var (lowered, crossed) && lowered == Step.None ? crossed : steps.Resolve(lowered, crossed);

    /// <summary>The inequality of a literal's edge, and the clause that gets there from the literal.</summary>
    public (ProofTerm Inequality, Step Bridge) PremiseOf(Literal literal)
    {
        if (!premises.TryGetValue(literal, out (ProofTerm Inequality, Step Bridge) premise))
        {
            Claim claim = ClaimOf(literal);
            premise = inequalities.Premise(rivals.EdgeFor(claim));
            premise.Bridge = rivals.EdgeFor(claim) == claim ? premise.Bridge : steps.Resolve(rivals.Cross(claim), premise.Bridge);
            premises[literal] = premise;
        }

        return premise;
    }

    private Step ToLeader(Claim claim) => rivals.LeaderFor(claim) == claim ? Step.None : rivals.Cross(claim);

    private Inequality? EdgeOf(Claim claim) =>
        inequalities.IsComparison(claim.Term) && inequalities.Read(claim) is { } read && choices.IsDifference(read.Sum) ? inequalities.ReadAtom(claim) : null;

    private void Add(Step source)
    {
        effort.Spend(100L * steps[source].Length);
        if (!clausifier.TryReadBases(source, out ReadOnlySpan<Claim> claims))
        {
            return;
        }

        clause.Clear();
        foreach (Claim claim in claims)
        {
            clause.Add(LiteralOf(claim));
        }

        // The trace knows a clause by the very literals that the solver keeps. A gate's clauses have its negation, so it is defined
        // in both directions, which makes refutations of transition systems several times shorter.
        clause.Span.Sort();
        int size = 0;
        foreach (Literal literal in clause)
        {
            clause[size] = Use(literal);
            size += size > 0 && clause[size - 1] == literal ? 0 : 1;
        }

        sat.AddClause(clause.Span[..size]);
        sources.TryAdd(trace.LatestGiven, source);
    }

    private Literal LiteralOf(Claim basic)
    {
        Claim claim = rivals.LeaderFor(basic);
        variables.Resize(terms.Count);
        if (variables[claim.Term.Id] == 0 && claim.Term != ProofTerm.True)
        {
            variables[claim.Term.Id] = sat.NewVariable().Variable;
            meanings.Add(claim.Term);
            if (gates.IsGate(claim.Term) && (clausifier.Units.TryGetValue(claim, out Step unit) || clausifier.Units.TryGetValue(!claim, out unit)))
            {
                waiting.Push(unit);
            }
        }

        isUsed.Resize(2 * meanings.Count);
        return Literal.Of(variables[claim.Term.Id], !claim.IsNegative);
    }

    private Literal Use(Literal literal)
    {
        if (!isUsed[literal.Code] && literal.Variable != 0)
        {
            isUsed[literal.Code] = true;
            undefined.Push(literal);
        }

        return literal;
    }

    private void DefineAll()
    {
        while (waiting.Count + undefined.Count > 0)
        {
            if (waiting.TryPop(out Step step))
            {
                Add(step);
                continue;
            }

            Literal literal = undefined.Pop();
            Claim claim = ClaimOf(literal);
            if (gates.IsGate(claim.Term))
            {
                gates.Define(claim);
            }
            else if (inequalities.IsComparison(claim.Term) && !TryAddEdge(literal, isOptional: false) && (inequalities.Read(claim) is null || !choices.TrySplit(claim)))
            {
                Undecided ??= claim.Term;
            }
        }
    }

    private bool TryAddEdge(Literal guard, bool isOptional)
    {
        if (EdgeOf(rivals.EdgeFor(ClaimOf(guard))) is not var (sum, isStrict))
        {
            return false;
        }

        effort.Spend(150);
        Sort sort = inequalities.SortOf(sum);
        table.Add(new Edge(guard, VertexOf(sum.Minus, sort), VertexOf(sum.Plus, sort), -sum.Offset, isStrict, isOptional));
        edges.Resize(2 * meanings.Count);
        edges[guard.Code] = table.Edges.Length;
        return true;
    }

    private int VertexOf(int leaf, Sort sort)
    {
        if (!vertices.TryGetValue((leaf, sort), out int vertex))
        {
            vertex = vertices[(leaf, sort)] = table.NewVertex(sort);
            vertexTerms.Add(leaf == 0 ? terms.Constant(0, sort) : new ProofTerm(leaf));
            choices.DefineVertex(new ProofTerm(leaf));
        }

        return vertex;
    }
}
