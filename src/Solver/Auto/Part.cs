using DlSmt.Cnf;
using DlSmt.Search;
using DlSmt.Theory;

namespace DlSmt.Solving;

/// <summary>An independent part of a problem, with a store and a clause-learning engine of its own.</summary>
internal sealed class Part(FormulaStore source)
{
    private readonly FormulaStore store = new();
    private readonly Dictionary<Variable, Variable> variables = [];
    private readonly List<Formula> assertions = [];
    private CdclEngine? engine;

    public int Size => store.NodeCount;

    /// <summary>Copies an unsigned node of the source, given the copies of its operands by node number.</summary>
    public Formula Copy(Formula node, Formula[] copies)
    {
        FormulaKind kind = source.KindOf(node);
        if (kind is FormulaKind.AtMost or FormulaKind.Equal)
        {
            (Variable left, Variable right, Rational constant) = source.AtomOf(node);
            return kind == FormulaKind.Equal ? store.Equal(Local(left), Local(right), constant) : store.AtMost(Local(left), Local(right), constant);
        }

        Formula[] operands = Array.ConvertAll(source.OperandsOf(node).ToArray(), operand => copies[operand.Node].NegatedIf(operand.IsNegated));
        return kind == FormulaKind.Boolean ? store.Boolean(Local(source.VariableOf(node))) : store.Gate(kind, operands);
    }

    public void Assert(Formula copy) => assertions.Add(copy);

    /// <summary>Asserts a constraint on two variables of the source that is not always true. Left must be the later one.</summary>
    public void Assert(PairLiteral summary)
    {
        (Variable left, Variable right, DifferenceSet set) = (Local(new Variable(summary.Left)), Local(new Variable(summary.Right)), summary.Set);
        Assert(store.SortOf(left) == Sort.Bool && !set.IsEmpty
            ? store.Boolean(left).NegatedIf(set.Contains(Rational.Zero))
            : store.Or(Array.ConvertAll(set.Intervals.ToArray(), interval => Confine(left, right, interval))));
    }

    /// <summary>Searches, or goes on searching. With Sat, the values are written to the model of the source.</summary>
    public Outcome Check(Model model, EngineOptions options, Budget budget, long effort)
    {
        if (engine is null)
        {
            engine = new CdclEngine(store, options);
            assertions.ForEach(engine.Assert);
        }

        Outcome outcome = engine.Check([], budget, effort);
        if (outcome.Model is { } found)
        {
            engine = null;
            foreach ((Variable original, Variable local) in variables)
            {
                model[original] = found[local];
            }
        }

        return outcome;
    }

    private Formula Confine(Variable left, Variable right, Interval interval) =>
        interval.Low == interval.High
            ? store.Equal(left, right, interval.Low.Value)
            : store.And(Bound(left, right, interval.High), Bound(right, left, -interval.Low));

    private Formula Bound(Variable left, Variable right, Endpoint high) =>
        !high.IsFinite ? Formula.True : high.IsClosed ? store.AtMost(left, right, high.Value) : store.LessThan(left, right, high.Value);

    private Variable Local(Variable original)
    {
        if (!variables.TryGetValue(original, out Variable local))
        {
            variables[original] = local = original.IsZero ? original : store.NewVariable(source.SortOf(original));
        }

        return local;
    }
}
