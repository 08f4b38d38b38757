using DlSmt.Cnf.Differences;
using DlSmt.Theory.Collections;
using DlSmt.Theory.Formulas;

namespace DlSmt.Cnf.Clauses;

/// <summary>Builds the blocks of a <see cref="ClauseView"/>. A gate is opened in place if it has one user or is tiny, and is named otherwise.</summary>
internal sealed class ClauseReader(FormulaStore store, IReadOnlyList<Formula> conjuncts, PairReader pairs, Meter meter)
{
    private const int TinyGate = 4;

    private readonly List<Formula> formulas = [.. conjuncts];
    private readonly Dictionary<Formula, int> names = [];
    private readonly byte[] uses = new byte[store.NodeCount];
    private Vec<PairLiteral> literals = new();
    private Vec<int> clauseStarts = new();
    private Vec<Formula> required = new();
    private Vec<Formula> disjuncts = new();

    public (List<Formula> Formulas, int[] BlockStarts, Grouped<PairLiteral> Clauses) Read()
    {
        literals.Reserve(CountUses() + conjuncts.Count);
        var blockStarts = new List<int>(formulas.Count + 1);
        for (int block = 0; block < formulas.Count; block++)
        {
            blockStarts.Add(clauseStarts.Count);
            if (store.KindOf(formulas[block]) is not (FormulaKind.Distinct or FormulaKind.Count))
            {
                ReadBlock(formulas[block]);
            }
        }

        return (formulas, [.. blockStarts, clauseStarts.Count], new Grouped<PairLiteral>([.. clauseStarts.Span, literals.Count], literals.Items));
    }

    /// <summary>Returns about how many literals there will be.</summary>
    private int CountUses()
    {
        int total = 0;
        foreach (Formula node in store.Reachable(conjuncts))
        {
            meter.Spend(10);
            total += store.OperandsOf(node).Length;
            foreach (Formula operand in store.OperandsOf(node))
            {
                uses[operand.Node] = (byte)Math.Min(uses[operand.Node] + 1, 2);
            }
        }

        return total + (total / 2);
    }

    private bool CanOpen(Formula gate)
    {
        ReadOnlySpan<Formula> operands = store.OperandsOf(gate);
        bool isTiny = operands.Length <= TinyGate;
        for (int i = 0; isTiny && i < operands.Length; i++)
        {
            isTiny = store.KindOf(operands[i]) < FormulaKind.And;
        }

        return isTiny || uses[gate.Node] < 2;
    }

    private void ReadBlock(Formula root)
    {
        required.Clear();
        required.Add(root);
        for (int next = 0; next < required.Count; next++)
        {
            Formula formula = required[next];
            ReadOnlySpan<Formula> operands = store.OperandsOf(formula);
            if (operands.IsEmpty || store.KindOf(formula) == FormulaKind.Count || pairs.Read(formula) is not null || (next > 0 && !CanOpen(formula)))
            {
                AddClause([formula]);
            }
            else if (store.KindOf(formula) != FormulaKind.And)
            {
                (Formula then, Formula otherwise) = operands.Length == 2 ? (!operands[1], operands[1]) : (operands[1], operands[2]);
                AddClause([!operands[0], then.NegatedIf(formula.IsNegated)]);
                AddClause([operands[0], otherwise.NegatedIf(formula.IsNegated)]);
            }
            else if (formula.IsNegated)
            {
                AddClause(operands, isNegated: true);
            }
            else
            {
                required.AddRange(operands);
            }
        }
    }

    private void AddClause(ReadOnlySpan<Formula> members, bool isNegated = false)
    {
        int start = literals.Count;
        disjuncts.Clear();
        AddDisjuncts(members, isNegated);
        for (int next = 0; next < disjuncts.Count; next++)
        {
            meter.Spend(50);
            Formula disjunct = disjuncts[next];
            if (pairs.Read(disjunct) is { } literal)
            {
                literals.Add(literal);
            }
            else if (disjunct.IsNegated && store.KindOf(disjunct) == FormulaKind.And && CanOpen(disjunct))
            {
                AddDisjuncts(store.OperandsOf(disjunct), isNegated: true);
            }
            else if (disjunct.Node != 0)
            {
                literals.Add(PairLiteral.NameOf(BlockOf(disjunct)));
            }
        }

        int size = disjuncts[0] == Formula.True ? -1 : ClauseMerger.Merge(literals.Span[start..]);
        literals.SetCount(start + Math.Max(size, 0));
        if (size >= 0)
        {
            clauseStarts.Add(start);
        }
    }

    private void AddDisjuncts(ReadOnlySpan<Formula> members, bool isNegated)
    {
        foreach (Formula member in members)
        {
            disjuncts.Add(member.NegatedIf(isNegated));
        }
    }

    private int BlockOf(Formula formula)
    {
        if (!names.TryGetValue(formula, out int block))
        {
            names[formula] = block = formulas.Count;
            formulas.Add(formula);
        }

        return block;
    }
}
