using DlSmt.Theory.Collections;
using DlSmt.Theory.Formulas;

namespace DlSmt.Solver.Terms;

/// <summary>The variables that stand for terms, in order of creation. Equal derivations share one.</summary>
internal sealed class FreshVariables(FormulaStore store)
{
    private readonly ScopedMap<Derivation, Variable> variables = new();
    private int firstDeferred = int.MaxValue;

    public int Count => variables.Count;

    public bool HasDeferred => firstDeferred < Count;

    public (Derivation Derivation, Variable Variable) this[int index] => variables[index];

    public Variable? Find(Derivation derivation) => variables.TryGet(derivation, out Variable variable) ? variable : null;

    public Variable Intern(Derivation derivation)
    {
        if (!variables.TryGet(derivation, out Variable variable))
        {
            firstDeferred = derivation.IsDeferred ? Math.Min(firstDeferred, Count) : firstDeferred;
            variables.Add(derivation, variable = store.NewVariable(derivation.Sort));
        }

        return variable;
    }

    /// <summary>The position of the variable, or -1 if it is not fresh.</summary>
    public int IndexOf(Variable variable)
    {
        for ((int low, int high) = (0, Count); low < high;)
        {
            int middle = (low + high) / 2, found = variables[middle].Value.Index;
            if (found == variable.Index)
            {
                return middle;
            }

            (low, high) = found < variable.Index ? (middle + 1, high) : (low, middle);
        }

        return -1;
    }

    public void Truncate(int count)
    {
        variables.Truncate(count);
        firstDeferred = firstDeferred < count ? firstDeferred : int.MaxValue;
    }
}
