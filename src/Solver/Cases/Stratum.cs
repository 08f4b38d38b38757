using DlSmt.Solver.Terms;
using DlSmt.Theory.Formulas;

namespace DlSmt.Solver.Cases;

/// <summary>
/// What is known to have finitely many values after some rounds of a <see cref="Confinement"/>. Two Int variables are in
/// one <em>class</em> if their difference is bounded both ways, and two Real variables if it is fixed.
/// </summary>
internal sealed class Stratum(FormulaStore store, int[] classes, bool[] hasCeiling, bool[] hasFloor)
{
    public bool AreConfined(Variable a, Variable b) => classes[a.Index] == classes[b.Index];

    public bool IsFinite(Variable variable) => AreConfined(variable, Variable.ZeroOf(store.SortOf(variable)));

    public bool CanFallForEver(Summand part) => !(part.Coefficient.Sign > 0 ? hasFloor : hasCeiling)[part.Key];

    public int ClassOf(Variable variable) => classes[variable.Index];

    /// <summary>What is left of a sum of variables when each is replaced by the first of its class, and the finite ones are dropped.</summary>
    public Term Residue(in Term sum)
    {
        var firsts = new Dictionary<int, int>();
        var parts = new List<Summand>();
        foreach (Summand part in sum.Parts)
        {
            if (IsFinite(new Variable(part.Key)))
            {
                continue;
            }

            if (firsts.TryAdd(classes[part.Key], parts.Count))
            {
                parts.Add(part);
            }
            else if (firsts[classes[part.Key]] is var first)
            {
                parts[first] = parts[first] with { Coefficient = parts[first].Coefficient + part.Coefficient };
            }
        }

        return Term.Of([.. parts.Where(part => !part.Coefficient.IsZero)], 0);
    }
}
