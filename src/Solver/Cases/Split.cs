using DlSmt.Solver.Terms;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Numbers;

namespace DlSmt.Solver.Cases;

/// <summary>Factor times (Left - Right).</summary>
internal readonly record struct Multiple(Variable Left, Variable Right, Rational Factor)
{
    public Term Difference => Term.Of(Left).Merge(-Term.Of(Right));

    public Term Term => Difference.Times(Factor);
}

/// <summary>A sum as a rest, which is a multiple of a difference plus a constant, and parts that have finitely many values.</summary>
internal sealed record Split(Term Rest, List<Multiple> Parts)
{
    /// <summary>Null if the sum is no difference even once its finite parts have values.</summary>
    public static Split? Of(in Term sum, FormulaStore store, Confinement confinement, DomainFinder domains)
    {
        Term rest = confinement.Residue(sum);
        if (!rest.IsConstant && rest.AsDifference(store) is null)
        {
            return null;
        }

        // A start and an end that are a fixed time apart are one part with one value, however wide each is.
        var parts = new List<Multiple>();
        Summand[] left = Pair(sum.Parts.ToArray(), variable => confinement.TieOf(variable), parts);

        // So are those of a task that is left out, which people put at one point.
        left = Pair(left, variable => confinement.IsFinite(variable) && domains.ValuesOf(variable) is null && store.SortOf(variable) == Sort.Int ? confinement.ValueOf(variable) : null, parts);
        rest = confinement.Residue(Term.Of(left, 0));
        var firsts = new Dictionary<int, Variable>();
        var finite = new List<Multiple>();
        foreach ((int key, Rational coefficient) in left)
        {
            var variable = new Variable(key);
            if (confinement.IsFinite(variable))
            {
                finite.Add(new Multiple(variable, Variable.ZeroOf(store.SortOf(variable)), coefficient));
            }
            else if (!firsts.TryAdd(confinement.ClassOf(variable), variable))
            {
                parts.Add(new Multiple(variable, firsts[confinement.ClassOf(variable)], coefficient));
            }
        }

        // The widest variables are not split on if the rest has room for them.
        foreach (Multiple single in finite.OrderBy(part => domains[part.Left].Width is not null).ThenByDescending(part => domains[part.Left].Width ?? 0))
        {
            if (rest.PartCount < 2 && rest.Merge(single.Term).AsDifference(store) is not null)
            {
                rest = rest.Merge(single.Term);
            }
            else
            {
                parts.Add(single);
            }
        }

        return new Split(rest.Merge(Term.Of(sum.Offset)), [.. parts.OrderBy(part => part.Left.Index)]);
    }

    public bool IsFiniteIn(Confinement confinement) => Parts.TrueForAll(part => confinement.AreConfined(part.Left, part.Right));

    /// <summary>Makes parts of summands with one key and opposite coefficients, and gives the others.</summary>
    private static Summand[] Pair(Summand[] summands, Func<Variable, Rational?> keyOf, List<Multiple> parts)
    {
        var unpaired = new Dictionary<(Rational Key, Rational Coefficient), Variable>();
        var paired = new HashSet<int>();
        foreach ((int index, Rational coefficient) in summands)
        {
            var variable = new Variable(index);
            if (keyOf(variable) is not { } key)
            {
                continue;
            }

            if (unpaired.Remove((key, -coefficient), out Variable partner))
            {
                parts.Add(new Multiple(variable, partner, coefficient));
                paired.UnionWith([index, partner.Index]);
            }
            else
            {
                unpaired[(key, coefficient)] = variable;
            }
        }

        return Array.FindAll(summands, summand => !paired.Contains(summand.Key));
    }
}
