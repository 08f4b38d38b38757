using DlSmt.Theory;

namespace DlSmt.Cnf;

/// <summary>Finds the scopes of small conjuncts, in total time linear in the store however much they share.</summary>
internal sealed class ConjunctScanner(FormulaStore store, int conjunctCount)
{
    // Also bounds the recursion of ZoneTable.
    private const int MostNodes = 1500;
    private const int MostVariables = 256;

    private readonly int[] nodeStamps = new int[store.NodeCount];
    private readonly int[] variableStamps = new int[store.VariableCount];
    private readonly Stack<Formula> pending = new();
    private readonly List<int> scope = [];
    private long visitsLeft = 10_000 + (4L * (store.NodeCount + conjunctCount));
    private int stamp;

    /// <summary>Null if the conjunct is too large to be taken as a relation.</summary>
    public Factor? Scan(Formula conjunct)
    {
        stamp++;
        scope.Clear();
        pending.Clear();
        pending.Push(conjunct);
        float range = 0;
        int atoms = 0;
        for (int nodes = 1; pending.TryPop(out Formula node); nodes++)
        {
            ReadOnlySpan<Formula> operands = store.OperandsOf(node);
            if (nodes + operands.Length > MostNodes || scope.Count > MostVariables || (visitsLeft -= operands.Length) < 0)
            {
                return null;
            }

            Open(node, operands);
            if (store.KindOf(node) is FormulaKind.AtMost or FormulaKind.Equal)
            {
                atoms++;
                range += 1 + (store.AtomOf(node).Constant.TryGetInt64(out long constant) ? Math.Abs(constant) : long.MaxValue);
            }
        }

        bool convex = store.KindOf(conjunct) < FormulaKind.And && !(conjunct.IsNegated && store.KindOf(conjunct) == FormulaKind.Equal);
        float size = convex ? 1 : Math.Max(2, store.OperandsOf(conjunct).Length);
        return new Factor { Scope = [.. scope], Conjunct = conjunct, Choices = convex || atoms == 0 ? 0 : 1, Size = size, Range = range };
    }

    private void Open(Formula node, ReadOnlySpan<Formula> operands)
    {
        foreach (Formula operand in operands)
        {
            if (nodeStamps[operand.Node] != stamp)
            {
                nodeStamps[operand.Node] = stamp;
                pending.Push(operand);
            }
        }

        if (operands.IsEmpty && node.Node != 0)
        {
            (int left, int right) = PairReader.VariablesOf(store, node);
            Note(left);
            Note(right);
        }
    }

    private void Note(int variable)
    {
        if (variableStamps[variable] != stamp)
        {
            variableStamps[variable] = stamp;
            scope.Add(variable);
        }
    }
}
