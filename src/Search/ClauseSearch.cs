using DlSmt.Theory;

namespace DlSmt.Search;

/// <summary>One incremental clause-learning search that follows an assertion stack.</summary>
internal sealed class ClauseSearch : IStrategy
{
    private readonly AssertionStack stack;
    private readonly EngineOptions options;
    private readonly Effort effort;
    private readonly EdgeTable table = new();
    private readonly SatSolver sat;
    private readonly ProblemEncoder encoder;
    private readonly TheoryKeeper theory;
    private readonly SearchCounters counters = new();
    private Vec<Literal> assumed = new();
    private int encodedCount;

    public ClauseSearch(FormulaStore store, AssertionStack stack, EngineOptions options, Effort effort, bool isFull, Bias bias)
    {
        (this.stack, this.options, this.effort) = (stack, options, effort);
        LemmaChecker? checker = options.CheckLemmas ? new LemmaChecker(table, options.Statistics) : null;
        sat = new SatSolver(options, effort, checker, bias);
        encoder = new ProblemEncoder(store, sat, table, effort, options, isFull);
        theory = new TheoryKeeper(sat, table, new PropagatorFactory(table, sat.Trail, effort, options, checker), options);
    }

    /// <summary>What it was last loaded for.</summary>
    public Question? Question { get; private set; }

    public long Conflicts => sat.Conflicts;

    /// <summary>Whether the full encoding differs from this one by enough to be worth a search of its own.</summary>
    public bool IsLean => 20 * encoder.OneSidedGates > sat.VariableCount;

    /// <summary>Call after the stack has popped.</summary>
    public void OnPop()
    {
        if (encoder.Selectors.Length > stack.Depth)
        {
            theory.Drop();
            encoder.Pop();
            encodedCount = Math.Min(encodedCount, stack.Assertions.Count);
        }
    }

    /// <summary>Encodes what is new on the stack, and the assumptions of the next check.</summary>
    /// <exception cref="BudgetExhaustedException">The encoding is half done, and this search cannot be used again.</exception>
    public void Load(Question question, ClauseRing.Port? port)
    {
        Question = question;
        sat.Port = port;
        (int variables, int edges) = (sat.VariableCount, table.Edges.Length);
        for (int scope = encoder.Selectors.Length; scope <= stack.Depth; scope++)
        {
            if (scope > encoder.Selectors.Length)
            {
                encoder.Push();
            }

            if (encodedCount < stack.EndOf(scope))
            {
                encoder.Assert(stack.Range(encodedCount, stack.EndOf(scope)));
                encodedCount = stack.EndOf(scope);
            }
        }

        assumed.Clear();
        assumed.AddRange(encoder.Selectors);
        foreach (Formula assumption in question.Assumptions)
        {
            assumed.Add(encoder.Encode(assumption));
        }

        if (variables != sat.VariableCount || edges != table.Edges.Length)
        {
            theory.Drop();
        }
    }

    /// <summary>Makes the search prefer, for every literal with an edge, the side that these values satisfy.</summary>
    public void Guide(Model model)
    {
        Rational[] values = encoder.ValuesOfVertices(model, table.VertexCount);
        foreach (ref readonly Edge edge in table.Edges)
        {
            bool holds = values[edge.To].CompareTo(values[edge.From] + edge.Weight) < (edge.IsStrict ? 0 : 1);
            sat.Guide(edge.Guard.NegatedIf(!holds));
        }

        effort.Add(20L * table.Edges.Length);
    }

    /// <summary>Searches for about this many steps. Null if that was not enough.</summary>
    /// <exception cref="BudgetExhaustedException">The budget ran out; the search can be resumed.</exception>
    public Outcome? Run(long steps)
    {
        long limit = effort.After(steps);
        try
        {
            Verdict verdict;
            do
            {
                theory.Update();
                long start = effort.Steps;
                verdict = sat.Solve(assumed.Span, Math.Min(limit, effort.After(theory.StepsUntilReview)));
                theory.Charge(effort.Steps - start);
            }
            while (verdict == Verdict.Unknown && effort.Steps < limit);

            return verdict switch
            {
                Verdict.Sat => Outcome.Sat(encoder.BuildModel(theory.ReadValues())),
                Verdict.Unsat => Outcome.Unsat with { Core = BuildCore() },
                _ => null,
            };
        }
        catch (BudgetExhaustedException)
        {
            theory.Drop();
            throw;
        }
        finally
        {
            counters.Report(sat, options.Statistics);
        }
    }

    private List<Formula> BuildCore()
    {
        HashSet<Literal> failed = [.. sat.Core];
        int offset = assumed.Count - Question!.Assumptions.Count;
        return [.. Question.Assumptions.Where((_, index) => failed.Remove(assumed[offset + index]))];
    }
}
