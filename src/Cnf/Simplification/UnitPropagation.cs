using DlSmt.Cnf.Differences;
using DlSmt.Theory.Collections;
using DlSmt.Theory.Formulas;

namespace DlSmt.Cnf.Simplification;

/// <summary>Follows facts up and down through the gates, in linear time, to the nodes whose values they force.</summary>
internal sealed class UnitPropagation
{
    private readonly FormulaStore store;
    private readonly Grouped<Formula> users;

    // By node: 1 true, -1 false.
    private readonly sbyte[] values;
    private readonly Grounds?[] grounds;

    // For a conjunction, how many of its operands have not yet been visited as true.
    private readonly int[] openOperands;
    private Vec<Formula> truths = new();

    public UnitPropagation(FormulaStore store, List<Fact> facts, Meter meter)
    {
        this.store = store;
        (values, grounds, openOperands) = (new sbyte[store.NodeCount], new Grounds?[store.NodeCount], new int[store.NodeCount]);
        var builder = new GroupBuilder<Formula>(2 * store.NodeCount);
        foreach (Formula node in store.Reachable(facts.ConvertAll(fact => fact.Formula)))
        {
            meter.Spend(40);
            openOperands[node.Node] = store.OperandsOf(node).Length;
            foreach (Formula operand in store.OperandsOf(node))
            {
                // The sign records how the user sees the operand.
                builder.Add(operand.Node, node.NegatedIf(operand.IsNegated));
            }
        }

        users = builder.Build(store.NodeCount);
        facts.ForEach(fact => Force(fact.Formula, fact.Grounds));
        for (int next = 0; next < truths.Count && Conflict is null; next++)
        {
            meter.Spend(30);
            Visit(truths[next]);
        }
    }

    /// <summary>False, with its grounds, if the facts contradict each other.</summary>
    public Fact? Conflict { get; private set; }

    /// <summary>The signed nodes that must hold.</summary>
    public ReadOnlySpan<Formula> Truths => truths.Span;

    public Grounds? GroundsOf(Formula node) => grounds[node.Node];

    /// <summary>1 if the formula must hold, -1 if it cannot, and otherwise 0.</summary>
    public int ValueOf(Formula formula) => formula.IsNegated ? -values[formula.Node] : values[formula.Node];

    private void Force(Formula formula, Grounds? why)
    {
        if (ValueOf(formula) < 0)
        {
            Conflict ??= new Fact(Formula.False, Grounds.Join(why, GroundsOf(formula)));
        }
        else if (ValueOf(formula) == 0)
        {
            (values[formula.Node], grounds[formula.Node]) = ((sbyte)(formula.IsNegated ? -1 : 1), why);
            truths.Add(formula);
        }
    }

    private void Visit(Formula truth)
    {
        if (!truth.IsNegated && store.KindOf(truth) == FormulaKind.And)
        {
            foreach (Formula operand in store.OperandsOf(truth))
            {
                Force(operand, GroundsOf(truth));
            }
        }
        else
        {
            Examine(truth.Positive);
        }

        foreach (Formula user in users[truth.Node])
        {
            if (store.KindOf(user) == FormulaKind.And && user.IsNegated != truth.IsNegated)
            {
                Force(!user.Positive, GroundsOf(truth));
            }
            else
            {
                openOperands[user.Node]--;
                Examine(user.Positive);
            }
        }
    }

    private void Examine(Formula gate)
    {
        ReadOnlySpan<Formula> operands = store.OperandsOf(gate);
        switch (store.KindOf(gate))
        {
            case FormulaKind.And when openOperands[gate.Node] <= 1:
                Span<Formula> clause = operands.Length < 64 ? stackalloc Formula[operands.Length + 1] : new Formula[operands.Length + 1];
                clause[^1] = gate;
                for (int i = 0; i < operands.Length; i++)
                {
                    clause[i] = !operands[i];
                }

                Require(clause);
                break;
            case FormulaKind.Xor or FormulaKind.Ite:
                (Formula then, Formula otherwise) = operands.Length == 2 ? (!operands[1], operands[1]) : (operands[1], operands[2]);
                Require([!operands[0], !then, gate]);
                Require([!operands[0], then, !gate]);
                Require([operands[0], !otherwise, gate]);
                Require([operands[0], otherwise, !gate]);
                break;
        }
    }

    /// <summary>Forces the last member of a valid clause that is not false.</summary>
    private void Require(ReadOnlySpan<Formula> clause)
    {
        int open = -1;
        for (int i = 0; i < clause.Length; i++)
        {
            if (ValueOf(clause[i]) > 0 || (ValueOf(clause[i]) == 0 && open >= 0))
            {
                return;
            }

            open = ValueOf(clause[i]) == 0 ? i : open;
        }

        Grounds? why = null;
        foreach (Formula member in clause)
        {
            why = Grounds.Join(why, GroundsOf(member));
        }

        Force(clause[Math.Max(open, 0)], why);
    }
}
