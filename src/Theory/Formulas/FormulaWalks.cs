namespace DlSmt.Theory.Formulas;

/// <summary>Non-recursive traversals that visit each shared node once.</summary>
internal static class FormulaWalks
{
    /// <summary>The distinct members of the roots' conjunction, in order, with nested conjunctions opened and True left out.</summary>
    public static List<Formula> Conjuncts(this FormulaStore store, IReadOnlyList<Formula> roots)
    {
        var conjuncts = new List<Formula>(roots.Count);
        var seen = new VisitedSet(store.NodeCount * 2, roots.Count);
        var pending = new Stack<Formula>();
        for (int root = 0; root < roots.Count; root++)
        {
            pending.Push(roots[root]);
            while (pending.TryPop(out Formula formula))
            {
                if (formula == Formula.True || !seen.Add(formula.Code))
                {
                    continue;
                }

                if (formula.IsNegated || store.KindOf(formula) != FormulaKind.And)
                {
                    conjuncts.Add(formula);
                    continue;
                }

                ReadOnlySpan<Formula> operands = store.OperandsOf(formula);
                for (int i = operands.Length - 1; i >= 0; i--)
                {
                    pending.Push(operands[i]);
                }
            }
        }

        return conjuncts;
    }

    /// <summary>Every node under the roots, unsigned, operands first. Takes time linear in the store.</summary>
    public static List<Formula> Reachable(this FormulaStore store, IReadOnlyList<Formula> roots)
    {
        bool[] reached = new bool[store.NodeCount];
        for (int root = 0; root < roots.Count; root++)
        {
            reached[roots[root].Node] = true;
        }

        var found = new List<Formula>();
        for (int node = reached.Length - 1; node >= 0; node--)
        {
            if (reached[node])
            {
                found.Add(Formula.OfNode(node));
                foreach (Formula operand in store.OperandsOf(Formula.OfNode(node)))
                {
                    reached[operand.Node] = true;
                }
            }
        }

        found.Reverse();
        return found;
    }

    /// <summary>The variables that a node mentions itself: none for a gate.</summary>
    public static Variable[] VariablesOf(this FormulaStore store, Formula node) => store.KindOf(node) switch
    {
        FormulaKind.Boolean => [store.VariableOf(node)],
        FormulaKind.AtMost or FormulaKind.Equal => [store.AtomOf(node).Left, store.AtomOf(node).Right],
        FormulaKind.Distinct => Array.ConvertAll(store.PointsOf(node).ToArray(), point => point.Variable),
        _ => [],
    };

    /// <summary>A bit for each key, or a hash set when so few are expected that clearing the bits would dominate.</summary>
    private readonly struct VisitedSet(int range, int expected)
    {
        private readonly ulong[]? bits = range / 4096 <= expected ? new ulong[(range / 64) + 1] : null;
        private readonly HashSet<int>? keys = range / 4096 <= expected ? null : [];

        public bool Add(int key)
        {
            if (bits is null)
            {
                return keys!.Add(key);
            }

            ulong before = bits[key >> 6];
            bits[key >> 6] |= 1UL << key;
            return before != bits[key >> 6];
        }
    }
}
