using DlSmt.Solver.Terms;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;

namespace DlSmt.Solver.Cases;

/// <summary>The deferred variables that some formulas mention, directly or through definitions.</summary>
internal sealed class Uses
{
    private readonly TermBuilder terms;
    private readonly Stack<Formula> pending;
    private readonly HashSet<Variable> mentioned = [];

    public Uses(TermBuilder terms, IEnumerable<Formula> formulas, IEnumerable<Variable> variables, Budget budget)
    {
        (this.terms, pending) = (terms, new Stack<Formula>(formulas.Reverse()));
        FormulaStore store = terms.Store;
        bool[] isSeen = new bool[2 * store.NodeCount];
        Mention(variables);
        while (pending.TryPop(out Formula formula))
        {
            budget.Spend();
            if (isSeen[formula.Code])
            {
                continue;
            }

            isSeen[formula.Code] = true;
            FormulaKind kind = store.KindOf(formula);
            ReadOnlySpan<Formula> operands = store.OperandsOf(formula);
            for (int index = 0; index < operands.Length; index++)
            {
                pending.Push(operands[index].NegatedIf(formula.IsNegated));
                pending.Push(operands[index].NegatedIf(formula.IsNegated != (kind == FormulaKind.Xor || (kind == FormulaKind.Ite && index == 0))));
            }

            if (kind == FormulaKind.Boolean && terms.Fresh.IndexOf(store.VariableOf(formula)) is var fresh and >= 0 && terms.Fresh[fresh].Derivation is { Operation: Operation.Bound } sum)
            {
                Deferred.Add((formula, store.VariableOf(formula), sum));
            }

            Mention(store.VariablesOf(formula));
        }
    }

    /// <summary>A sum comes once for each sign that it is used with. The use of an application is only a key for it.</summary>
    public List<(Formula Use, Variable Variable, Derivation Derivation)> Deferred { get; } = [];

    private void Mention(IEnumerable<Variable> variables)
    {
        for (var waiting = new Stack<Variable>(variables); waiting.TryPop(out Variable variable);)
        {
            if (!mentioned.Add(variable) || terms.Fresh.IndexOf(variable) is not (var index and >= 0))
            {
                continue;
            }

            Derivation derivation = terms.Fresh[index].Derivation;
            pending.Push(terms.Definitions[index]);
            if (derivation is { IsDeferred: true, Operation: not Operation.Bound })
            {
                Deferred.Add((new Formula(~index), variable, derivation));
            }

            foreach (Variable operand in derivation.IsDeferred ? derivation.Operands.SelectMany(operand => operand.Variables) : [])
            {
                waiting.Push(operand);
            }
        }
    }
}
