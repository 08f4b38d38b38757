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
    /// <summary>Splits a sum, which is at most 0 if it holds, into few and narrow parts.</summary>
    /// <param name="stratum">Makes a difference of the sum.</param>
    public static Split Of(in Term sum, bool holds, FormulaStore store, Confinement confinement, Stratum stratum, DomainFinder domains)
    {
        // A start and an end that are a fixed time apart are one part with one value, however wide each is.
        var parts = new List<Multiple>();
        Summand[] left = Pair(sum.Parts.ToArray(), variable => confinement.TieOf(variable), parts);

        // So are those of a task that is left out, which people put at one point.
        left = Pair(left, variable => stratum.IsFinite(variable) && domains.ValuesOf(variable) is null && store.SortOf(variable) == Sort.Int ? confinement.ValueOf(variable) : null, parts);
        Term rest = stratum.Residue(Term.Of(left, 0));
        var firsts = new Dictionary<int, Variable>();
        var finite = new List<Multiple>();
        foreach ((int key, Rational coefficient) in left)
        {
            var variable = new Variable(key);
            if (stratum.IsFinite(variable))
            {
                finite.Add(new Multiple(variable, Variable.ZeroOf(store.SortOf(variable)), coefficient));
            }
            else if (!firsts.TryAdd(stratum.ClassOf(variable), variable))
            {
                parts.Add(new Multiple(variable, firsts[stratum.ClassOf(variable)], coefficient));
            }
        }

        // The widest variables are not split on if the rest has room for them.
        int Lateness(Multiple part) => confinement.Lateness(new Summand(part.Left.Index, holds ? part.Factor : -part.Factor));
        foreach (Multiple single in finite.OrderByDescending(Lateness).ThenBy(part => domains[part.Left].Width is not null).ThenByDescending(part => domains[part.Left].Width ?? 0))
        {
            // Of x - 2y, the rest takes x - y.
            Multiple taken = rest.PartCount == 1 && (single.Factor / rest.Parts[0].Coefficient) is { IsInteger: true, Sign: < 0 } ? single with { Factor = -rest.Parts[0].Coefficient } : single;
            bool fits = rest.PartCount < 2 && rest.Merge(taken.Term).AsDifference(store) is not null;
            rest = fits ? rest.Merge(taken.Term) : rest;
            if (!fits || taken != single)
            {
                parts.Add(fits ? single with { Factor = single.Factor - taken.Factor } : single);
            }
        }

        return new Split(rest.Merge(Term.Of(sum.Offset)), [.. parts.OrderBy(part => part.Left.Index)]);
    }

    /// <summary>A difference plus one bounded Int variable with more than two values, such as an end against a start. Otherwise null.</summary>
    public static Split? OfDuration(Term sum, FormulaStore store, DomainFinder domains)
    {
        if (sum.PartCount != 3 || sum.Variables.Any(variable => store.SortOf(variable) != Sort.Int) || sum.Parts.ToArray().Any(part => part.Coefficient.Abs() != 1))
        {
            return null;
        }

        Summand[] bounded = [.. sum.Parts.ToArray().Where(part => domains[new Variable(part.Key)].Width is not null).OrderBy(part => domains[new Variable(part.Key)].Width)];
        return bounded is [var narrowest, ..] && new Multiple(new Variable(narrowest.Key), Variable.IntZero, narrowest.Coefficient) is var part
            && domains.ValuesOf(part.Left) is not { Length: <= 2 } && sum.Merge(-part.Term) is { IsPlain: true } rest
            && rest.Variables.All(variable => domains.ValuesOf(variable) is null)
            ? new Split(rest, [part])
            : null;
    }

    public bool IsFiniteIn(Stratum stratum) => Parts.TrueForAll(part => stratum.AreConfined(part.Left, part.Right));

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
