using DlSmt.Theory;

namespace DlSmt.Search;

/// <summary>Takes assertions, scope by scope, into a SAT solver and an edge table, and reads models back.</summary>
internal sealed class ProblemEncoder
{
    private readonly FormulaStore source;
    private readonly SatSolver sat;
    private readonly Effort effort;
    private readonly EngineOptions options;
    private readonly Normaliser normaliser;
    private readonly EdgeEncoder edges;
    private readonly ClauseEncoder clauses;

    public ProblemEncoder(FormulaStore source, SatSolver sat, EdgeTable table, Effort effort, EngineOptions options, bool isFull)
    {
        (this.source, this.sat, this.effort, this.options) = (source, sat, effort, options);
        normaliser = new Normaliser(source, effort);
        edges = new EdgeEncoder(normaliser.Target, table);
        clauses = new ClauseEncoder(normaliser.Target, sat, edges, effort, options.Uses(Technique.SharedLiterals), isFull);
    }

    /// <summary>One for each open scope, outermost first. The search must assume them.</summary>
    public ReadOnlySpan<Literal> Selectors => clauses.Selectors;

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
        if (Selectors.IsEmpty && options.Uses(Technique.EqualitySolving))
        {
            int solved = conjuncts.RemoveAll(
                conjunct => !conjunct.IsNegated && source.KindOf(conjunct) == FormulaKind.Equal && normaliser.TrySolve(source.AtomOf(conjunct)));
            options.Statistics.Add("solved-equalities", solved);
        }

        edges.Expect(conjuncts.Count);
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
        Atom bound = normaliser.Rewrite(source.AtomOf(conjunct));
        if (bound.Left != bound.Right)
        {
            edges.Add(edges.EdgeOf(clauses.Selector, bound, conjunct.IsNegated));
        }

        return bound.Left != bound.Right;
    }
}
