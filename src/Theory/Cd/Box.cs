using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Numbers;

namespace DlSmt.Theory.Cd;

/// <summary>
/// A partial assignment: an interval of grid steps for each variable, and true, false or unknown for each node of
/// the formula. Truth flows up from the intervals and down from the assertions, and a bound with a truth value
/// narrows the intervals of its variables. After <see cref="Propagate"/>, the lower ends satisfy every such bound.
/// </summary>
internal sealed class Box
{
    private readonly Circuit circuit;
    private readonly Budget budget;
    private readonly bool?[] truths;
    private readonly int variableCount;

    // End 2v is the upper end of variable v, and end 2v + 1 its lower end negated, so that narrowing always decreases.
    private readonly End[] ends;
    private readonly Stack<int> assigned = new();
    private readonly Stack<(int Index, End Before)> narrowed = new();
    private readonly Queue<int> changedNodes = new();
    private readonly Queue<int> changedVariables = new();
    private readonly bool[] queued;

    /// <summary>One variable of each sort is fixed at 0, which removes translation; CD(n,k) then reaches either way from it.</summary>
    public Box(Circuit circuit, Budget budget)
    {
        (this.circuit, this.budget) = (circuit, budget);
        truths = new bool?[circuit.Nodes.Count];
        ends = new End[2 * circuit.BoundsOn.Length];
        queued = new bool[circuit.BoundsOn.Length];
        foreach ((List<Variable> variables, _, CompactDomain domain) in circuit.Measures)
        {
            variableCount += variables.Count;
            Variable? origin = variables.Count == 0 ? null : variables.MaxBy(variable => variable.IsZero ? int.MaxValue : circuit.BoundsOn[variable.Index].Count);
            foreach (Variable variable in variables)
            {
                ends[2 * variable.Index] = ends[(2 * variable.Index) + 1] = new End(variable == origin ? Rational.Zero : domain.Size - 1, 0);
                Touch(variable.Index);
            }
        }

        // Node 0 may be the conjunction of nothing, which no operand would ever wake.
        if (circuit.Nodes is [{ Kind: FormulaKind.And }, ..])
        {
            _ = Require(Formula.True);
        }
    }

    /// <summary>The node at which propagation last failed.</summary>
    public int Conflict { get; private set; }

    public (int Assigned, int Narrowed) Mark => (assigned.Count, narrowed.Count);

    public Rational Low(int variable) => -ends[(2 * variable) + 1].Limit;

    public Rational High(int variable) => ends[2 * variable].Limit;

    public bool? TruthOf(Formula formula) => truths[formula.Node] ^ formula.IsNegated;

    /// <summary>Like every change, false if it empties the box at once.</summary>
    public bool Require(Formula formula)
    {
        if (TruthOf(formula) is { } known)
        {
            return known;
        }

        truths[formula.Node] = !formula.IsNegated;
        assigned.Push(formula.Node);
        changedNodes.Enqueue(formula.Node);
        return true;
    }

    public bool RequireAtMost(int variable, Rational high) => Narrow(2 * variable, new End(high, 0));

    public bool RequireAtLeast(int variable, Rational low) => Narrow((2 * variable) + 1, new End(-low, 0));

    public bool Propagate()
    {
        while (true)
        {
            if (changedNodes.TryDequeue(out int node))
            {
                if (!Revise(node) || !ReviseAll(circuit.Nodes[node].Users))
                {
                    return false;
                }
            }
            else if (changedVariables.TryDequeue(out int variable))
            {
                queued[variable] = false;
                if (!ReviseAll(circuit.BoundsOn[variable]))
                {
                    return false;
                }
            }
            else
            {
                return true;
            }
        }
    }

    public void Undo((int Assigned, int Narrowed) mark)
    {
        changedNodes.Clear();
        while (changedVariables.TryDequeue(out int variable))
        {
            queued[variable] = false;
        }

        while (assigned.Count > mark.Assigned)
        {
            truths[assigned.Pop()] = null;
        }

        while (narrowed.Count > mark.Narrowed)
        {
            (int index, End before) = narrowed.Pop();
            ends[index] = before;
        }
    }

    private bool ReviseAll(List<int> nodes)
    {
        foreach (int node in nodes)
        {
            if (!Revise(node))
            {
                return false;
            }
        }

        return true;
    }

    private bool Revise(int index)
    {
        Circuit.Node node = circuit.Nodes[index];
        Formula self = Formula.OfNode(index);
        budget.Spend(1 + node.Operands.Length);
        Conflict = index;
        return node.Kind switch
        {
            FormulaKind.AtMost => ReviseBound(self, node),
            FormulaKind.And => ReviseAnd(self, node.Operands),
            FormulaKind.Xor => ReviseChoice(self, node.Operands[0], !node.Operands[1], node.Operands[1]),
            FormulaKind.Ite => ReviseChoice(self, node.Operands[0], node.Operands[1], node.Operands[2]),
            _ => true,
        };
    }

    private bool ReviseBound(Formula self, Circuit.Node bound) => TruthOf(self) switch
    {
        true => Enforce(bound.Left, bound.Right, bound.Constant),
        false => Enforce(bound.Right, bound.Left, -bound.Constant - 1),
        null when High(bound.Left) - Low(bound.Right) <= bound.Constant => Require(self),
        null => Low(bound.Left) - High(bound.Right) <= bound.Constant || Require(!self),
    };

    private bool ReviseAnd(Formula self, Formula[] operands)
    {
        if (TruthOf(self) == true)
        {
            return Array.TrueForAll(operands, Require);
        }

        int unknowns = 0;
        Formula unknown = default;
        foreach (Formula operand in operands)
        {
            if (TruthOf(operand) == false)
            {
                return Require(!self);
            }

            (unknowns, unknown) = TruthOf(operand) is null ? (unknowns + 1, operand) : (unknowns, unknown);
        }

        return unknowns == 0 ? Require(self) : unknowns > 1 || TruthOf(self) is null || Require(!unknown);
    }

    private bool ReviseChoice(Formula self, Formula condition, Formula then, Formula otherwise)
    {
        bool Differs(Formula branch) => (TruthOf(self) ^ TruthOf(branch)) == true;
        bool Follow(Formula branch) =>
            TruthOf(branch) is { } value ? Require(self.NegatedIf(!value)) : TruthOf(self) is not { } wanted || Require(branch.NegatedIf(!wanted));
        return TruthOf(condition) is { } taken ? Follow(taken ? then : otherwise)
            : Differs(then) ? Require(!condition)
            : Differs(otherwise) ? Require(condition)
            : TruthOf(then) is null || TruthOf(then) != TruthOf(otherwise) || Follow(then);
    }

    private bool Enforce(int left, int right, Rational constant) =>
        Narrow(2 * left, ends[2 * right].Plus(constant)) && Narrow((2 * right) + 1, ends[(2 * left) + 1].Plus(constant));

    private bool Narrow(int index, End end)
    {
        if (end.Limit >= ends[index].Limit)
        {
            return true;
        }

        // A chain longer than the number of variables has gone round a negative cycle, and would go on until the interval is empty.
        if ((end.Limit + ends[index ^ 1].Limit).Sign < 0 || end.Chain > variableCount)
        {
            return false;
        }

        narrowed.Push((index, ends[index]));
        ends[index] = end;
        Touch(index / 2);
        return true;
    }

    private void Touch(int variable)
    {
        if (!queued[variable])
        {
            queued[variable] = true;
            changedVariables.Enqueue(variable);
        }
    }

    /// <summary>Chain counts the bounds through which the limit was derived.</summary>
    private readonly record struct End(Rational Limit, int Chain)
    {
        public End Plus(Rational constant) => new(Limit + constant, Chain + 1);
    }
}
