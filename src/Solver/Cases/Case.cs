using DlSmt.Solver.Terms;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Models;

namespace DlSmt.Solver.Cases;

/// <summary>A deferred variable that a model relies on.</summary>
/// <param name="Cause">The literal of the assertions that brings it in.</param>
internal readonly record struct Need(Variable Variable, Derivation Derivation, Formula Cause);

/// <summary>An implicant of some formulas, followed through the definitions of the fresh variables that it mentions.</summary>
internal sealed class Case(TermBuilder terms, Model model, Budget budget)
{
    private readonly Implicant implicant = new(terms.Store, model, budget);
    private int mentionsRead;

    public List<ChosenBound> Bounds => implicant.Bounds;

    /// <summary>The Booleans for sums.</summary>
    public List<Need> Sums { get; } = [];

    /// <summary>The products, divisions and reads that have no instance in the case yet.</summary>
    public List<Need> Applications { get; } = [];

    /// <summary>Makes the case imply formulas that hold in the model, and settle the values of the variables.</summary>
    /// <param name="cause">Null for assertions, whose literals are their own causes.</param>
    public void Add(IEnumerable<Formula> formulas, IEnumerable<Variable> variables, Formula? cause = null)
    {
        implicant.Add(formulas, cause);
        foreach (Variable variable in variables)
        {
            implicant.Mention(variable, Formula.True);
        }

        for (; mentionsRead < implicant.Mentions.Count; mentionsRead++)
        {
            (Variable variable, Formula literal) = implicant.Mentions[mentionsRead];
            if (terms.Fresh.IndexOf(variable) is not (var index and >= 0))
            {
                continue;
            }

            implicant.Add([terms.Definitions[index]], literal);
            if (terms.Fresh[index].Derivation is { IsDeferred: true } derivation)
            {
                (derivation.Operation == Operation.Bound ? Sums : Applications).Add(new Need(variable, derivation, literal));
                foreach (Variable operand in derivation.Operands.SelectMany(operand => operand.Variables))
                {
                    implicant.Mention(operand, literal);
                }
            }
        }
    }

    public Confinement Confine() => new(
        terms.Store, model, Bounds, Sums.ConvertAll(sum => model.IsTrue(sum.Variable) ? (sum.Derivation.Operands[0], false) : (-sum.Derivation.Operands[0], true)), budget);
}
