using DlSmt.Cnf.Structures;
using DlSmt.Solver.Proofs.Calculus;
using DlSmt.Solver.Proofs.Machines;
using DlSmt.Solver.Proofs.Rankings;
using DlSmt.Theory.Formulas;

namespace DlSmt.Solver.Proofs.Refutation;

/// <summary>The problem as the solver reads it, and the symbol of each of its variables that has one.</summary>
internal sealed record Reading(FormulaStore Store, IReadOnlyList<Formula> Facts, Func<Variable, ProofTerm?> SymbolOf);

/// <summary>Says small formulas of the solver in the terms of a proof. What has a variable without a symbol is null, or left out.</summary>
internal sealed class Wording(FormulaStore store, Func<Variable, ProofTerm?> symbolOf, TermTable terms)
{
    private const int MostDepth = 4;

    public ProofTerm? TermOf(Variable variable) => variable.IsZero ? terms.Constant(0, store.SortOf(variable)) : symbolOf(variable);

    public ProofTerm? TermOf(Formula formula) => TermOf(formula, MostDepth);

    public Station? StationOf(Support support, Lead[] leads) => TermOf(support.Condition) is { } condition && Array.TrueForAll(support.Ranks, rank => TermOf(rank.Variable) is not null)
        ? new Station(condition, support.Ranks.ToDictionary(rank => rank.Measure, rank => TermOf(rank.Variable)!.Value), leads)
        : null;

    public Job? JobOf(Operation task) => TermOf(task.Start.Variable) is { } start && TermOf(task.End) is { } end && TermOf(task.Presence) is { } presence
        ? new Job(new Stint(new Moment(start, task.Start.Offset), task.Duration), presence, end, task)
        : null;

    /// <summary>One for each conjunct.</summary>
    public IEnumerable<Claim[]> ClausesOf(Formula formula) => store.Conjuncts([formula])
        .Select(conjunct => conjunct.IsNegated && store.KindOf(conjunct) == FormulaKind.And ? Array.ConvertAll(store.OperandsOf(conjunct).ToArray(), operand => TermOf(!operand)) : [TermOf(conjunct)])
        .Where(clause => clause.Length > 0 && !clause.Contains(null))
        .Select(clause => Array.ConvertAll(clause, term => +term!.Value));

    private ProofTerm? TermOf(Formula formula, int depth)
    {
        if (formula.IsNegated)
        {
            return TermOf(!formula, depth) is { } positive ? terms.Apply(Op.Not, positive) : null;
        }

        switch (store.KindOf(formula))
        {
            case var _ when formula == Formula.True:
                return ProofTerm.True;
            case FormulaKind.Boolean:
                return symbolOf(store.VariableOf(formula));
            case var kind and (FormulaKind.AtMost or FormulaKind.Equal) when store.AtomOf(formula) is var (left, right, constant) && TermOf(left) is { } a && TermOf(right) is { } b:
                return terms.Apply(kind == FormulaKind.AtMost ? Op.AtMost : Op.Equal, a, terms.Apply(Op.Plus, b, terms.Constant(constant, terms.SortOf(b))));
            case FormulaKind.And when depth > 0 && Array.ConvertAll(store.OperandsOf(formula).ToArray(), operand => TermOf(operand, depth - 1)) is var operands && !operands.Contains(null):
                return terms.Apply(Op.And, Array.ConvertAll(operands, operand => operand!.Value));
            default:
                return null;
        }
    }
}
