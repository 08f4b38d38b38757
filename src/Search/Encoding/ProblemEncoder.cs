using DlSmt.Cnf.Structures;
using DlSmt.Search.Counting;
using DlSmt.Search.Edges;
using DlSmt.Search.Sat;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Models;
using DlSmt.Theory.Numbers;

namespace DlSmt.Search.Encoding;

/// <summary>Takes assertions, scope by scope, into a SAT solver and an edge table, and reads models back.</summary>
internal sealed class ProblemEncoder
{
    private readonly FormulaStore source;
    private readonly SatSolver sat;
    private readonly Effort effort;
    private readonly Normaliser normaliser;
    private readonly EdgeEncoder edges;
    private readonly ClauseEncoder clauses;
    private readonly List<(Formula Formula, Literal Literal)> presences = [];

    public ProblemEncoder(FormulaStore source, SatSolver sat, EdgeTable table, Effort effort, EngineOptions options, bool isFull)
    {
        (this.source, this.sat, this.effort) = (source, sat, effort);
        normaliser = new Normaliser(source, effort);
        edges = new EdgeEncoder(normaliser.Target, table);
        clauses = new ClauseEncoder(normaliser.Target, sat, edges, Counts, effort, options.Uses(Technique.SharedLiterals), isFull);
    }

    /// <summary>One for each open scope, outermost first. The search must assume them.</summary>
    public ReadOnlySpan<Literal> Selectors => clauses.Selectors;

    public CountTable Counts { get; } = new();

    public int OneSidedGates => clauses.OneSidedGates;

    public void Push()
    {
        sat.Reopen();
        normaliser.Push();
        edges.Push();
        clauses.Push();
    }

    public void Pop()
    {
        clauses.Pop();
        edges.Pop();
        normaliser.Pop();
    }

    public void Assert(IReadOnlyList<Formula> assertions)
    {
        sat.Reopen();
        List<Formula> conjuncts = source.Conjuncts(assertions);
        int bounds = conjuncts.Count(conjunct => source.KindOf(conjunct) == FormulaKind.AtMost);
        edges.Expect(bounds);
        if (20 * (conjuncts.Count - bounds) > source.NodeCount)
        {
            normaliser.Reserve();
        }

        var rewritten = new List<Formula>();
        foreach (Formula conjunct in conjuncts)
        {
            if (!TryAssertBound(conjunct))
            {
                rewritten.Add(normaliser.Rewrite(conjunct));
            }
        }

        clauses.Assert(rewritten);
    }

    /// <summary>A literal that implies the formula. It lasts as long as the current scope.</summary>
    public Literal Encode(Formula formula)
    {
        Formula rewritten = normaliser.Rewrite(formula);
        if (clauses.IsEncoded(rewritten))
        {
            return clauses.Find(rewritten);
        }

        sat.Reopen();
        return clauses.Encode(rewritten);
    }

    /// <summary>A literal that is the formula's own and is never eliminated. Call before asserting anything.</summary>
    public Literal EncodeForGood(Formula formula)
    {
        Literal literal = Encode(formula);
        sat.Freeze(literal);
        return literal;
    }

    /// <summary>Call before asserting anything.</summary>
    public EncodedMachine Encode(Machine machine) => new(Array.ConvertAll(machine.Tasks, task =>
    {
        Literal presence = EncodeForGood(task.Presence);
        if (task.Presence != Formula.True)
        {
            _ = Encode(!task.Presence);
            presences.Add((task.Presence, presence));
        }

        return new EncodedTask(edges.VertexOf(normaliser.Copy(task.Start.Variable)), edges.VertexOf(normaliser.Copy(task.End)), presence, task);
    }));

    public int VertexOf(Variable variable) => edges.VertexOf(normaliser.Copy(variable));

    /// <summary>The literal of a subformula of the assertions, if it has one that implies it; otherwise None.</summary>
    public Literal Find(Formula formula) => normaliser.Rewrite(formula) is var copy && clauses.IsEncoded(copy) ? clauses.Find(copy) : Literal.None;

    public void GuidePresences(Model model)
    {
        Evaluator? evaluator = null;
        presences.ForEach(presence => sat.Guide(presence.Literal.NegatedIf(!(evaluator ??= new Evaluator(source, model)).Holds(presence.Formula))));
    }

    /// <summary>Adds clauses against a model that is wrong about a large distinct. False if it is not.</summary>
    public bool Refine(Model model) => normaliser.Distincts.Count > 0 && new DistinctRefiner(normaliser, clauses, sat).Refine(model);

    /// <summary>The model, after the SAT solver has found one.</summary>
    public Model BuildModel(Func<int, Rational> valueOfVertex) => normaliser.BuildModel(variable =>
    {
        if (normaliser.Target.SortOf(variable) != Sort.Bool)
        {
            return edges.FindVertex(variable) is var vertex and >= 0 ? valueOfVertex(vertex) : Rational.Zero;
        }

        Literal literal = clauses.Find(normaliser.Target.Boolean(variable));
        return literal != Literal.None && sat.Holds(literal) ? Rational.One : Rational.Zero;
    });

    public Rational[] ValuesOfVertices(Model model, int vertexCount)
    {
        var values = new Rational[vertexCount];
        foreach ((Variable original, Variable copy) in normaliser.Copies())
        {
            if (edges.FindVertex(copy) is var vertex and >= 0)
            {
                values[vertex] = model[original];
            }
        }

        return values;
    }

    /// <summary>An asserted bound needs no node and no literal. In a large conjunction that is nearly everything.</summary>
    private bool TryAssertBound(Formula conjunct)
    {
        if (source.KindOf(conjunct) != FormulaKind.AtMost)
        {
            return false;
        }

        effort.Spend(40);
        edges.Add(edges.EdgeOf(clauses.Selector, normaliser.Rewrite(source.AtomOf(conjunct)), conjunct.IsNegated));
        return true;
    }
}
