using System.Numerics;
using DlSmt.Cnf.Differences;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Models;
using DlSmt.Theory.Numbers;

namespace DlSmt.Cnf.Clauses;

/// <summary>
/// A problem as an instance of CSP(D): clauses on variables 0 to n - 1, with whole constants and at most one binary
/// clause on each pair. A rational solution gives a model, by flooring Int values and unscaling Real ones.
/// </summary>
internal sealed class ClauseSet
{
    private readonly FormulaStore store;

    private ClauseSet(FormulaStore store, List<PairLiteral[]> clauses, bool[] counted, Meter meter)
    {
        this.store = store;
        Variables = [.. Enumerable.Range(0, counted.Length).Where(index => counted[index]).Select(index => new Variable(index))];
        int[] places = new int[counted.Length];
        for (int place = 0; place < Variables.Length; place++)
        {
            places[Variables[place].Index] = place;
        }

        Scale = CommonDenominator(clauses, meter);
        foreach (PairLiteral[] clause in clauses)
        {
            meter.Spend(200L * clause.Length);
            PairLiteral[] renamed = Array.ConvertAll(clause, literal => new PairLiteral(places[literal.Left], places[literal.Right], Scaled(literal.Set)));
            Clauses.Add(renamed);
            Arity = Math.Max(Arity, clause.Length == 1 ? 2 : ScopeOf(renamed).Length);
            foreach (PairLiteral literal in renamed)
            {
                K = Rational.Max(K, literal.Set.LargestConstant(allowStrict: true));
                RationalK = Rational.Max(RationalK, literal.Set.LargestConstant(allowStrict: false));
            }
        }
    }

    /// <summary>The store's variable behind each of ours.</summary>
    public Variable[] Variables { get; }

    public List<PairLiteral[]> Clauses { get; } = [];

    /// <summary>What Real constants were multiplied by to make them whole.</summary>
    public Rational Scale { get; }

    /// <summary>The most variables in a clause, and at least 2.</summary>
    public int Arity { get; } = 2;

    /// <summary>The largest magnitude of a constant, with each Int bound in whichever of its two spellings makes that smaller.</summary>
    public Rational K { get; }

    /// <summary>K once Int bounds are closed, as algorithms over the rationals need them. At most K + 1.</summary>
    public Rational RationalK { get; }

    /// <summary>Whether some conjunct had to be multiplied out.</summary>
    public bool IsExpanded { get; private init; }

    public bool IsIntegral => Array.TrueForAll(Variables, variable => store.SortOf(variable) != Sort.Real);

    public bool HasEmptyClause => Clauses.Exists(clause => clause.Length == 0);

    public string ClassName => $"D({Arity},{K})";

    public static int[] ScopeOf(PairLiteral[] clause) => [.. clause.SelectMany(literal => new[] { literal.Left, literal.Right }).Distinct()];

    /// <summary>Null if the problem is not in CNF. With <paramref name="countUnused"/>, every numeric variable of the store counts in n.</summary>
    public static ClauseSet? Read(Problem problem, Meter meter, bool countUnused = false)
    {
        FormulaStore store = problem.Store;
        var expander = new ClauseExpander(new ClauseView(store, store.Conjuncts(problem.Assertions), meter), meter);
        if (expander.Expand() is not { } clauses)
        {
            return null;
        }

        bool[] counted = new bool[store.VariableCount];
        for (int index = 0; countUnused && index < counted.Length; index++)
        {
            counted[index] = !new Variable(index).IsZero && store.SortOf(new Variable(index)) != Sort.Bool;
        }

        foreach (PairLiteral literal in clauses.SelectMany(clause => clause))
        {
            counted[literal.Left] = counted[literal.Right] = true;
        }

        return new ClauseSet(store, MergePairs(clauses, meter), counted, meter) { IsExpanded = expander.HasExpanded };
    }

    /// <summary>Reads a problem for an engine that takes only the class named <paramref name="needed"/>.</summary>
    /// <exception cref="OutsideClassException">The problem is not in that class.</exception>
    public static ClauseSet Require(Problem problem, Meter meter, string engine, string needed, Func<ClauseSet, bool> accepts, bool countUnused = false)
    {
        ClauseSet? clauses = Read(problem, meter, countUnused);
        return clauses is not null && accepts(clauses)
            ? clauses
            : throw new OutsideClassException($"engine {engine} needs {needed}, but the problem is {(clauses is null ? "a general formula, not in CNF" : $"in {clauses.ClassName}")}");
    }

    /// <summary>Sat with the model of a rational solution, or Unsat if there is none.</summary>
    public Outcome OutcomeOf(Rational[]? solution)
    {
        if (solution is null)
        {
            return Outcome.Unsat;
        }

        var model = new Model(store.VariableCount);
        Rational Unscaled(int place) => store.SortOf(Variables[place]) == Sort.Real ? solution[place] / Scale : solution[place].Floor();
        Rational Origin(Variable zero) => Array.IndexOf(Variables, zero) is var place and >= 0 ? Unscaled(place) : Rational.Zero;
        (Rational intOrigin, Rational realOrigin) = (Origin(Variable.IntZero), Origin(Variable.RealZero));
        for (int place = 0; place < Variables.Length; place++)
        {
            model[Variables[place]] = store.SortOf(Variables[place]) switch
            {
                Sort.Real => Unscaled(place) - realOrigin,
                Sort.Int => Unscaled(place) - intOrigin,
                _ => Unscaled(place) > intOrigin ? Rational.One : Rational.Zero,
            };
        }

        return Outcome.Sat(model);
    }

    private static List<PairLiteral[]> MergePairs(List<PairLiteral[]> clauses, Meter meter)
    {
        var merged = new List<PairLiteral[]>();
        var places = new Dictionary<(int, int), int>();
        foreach (PairLiteral[] clause in clauses)
        {
            meter.Spend(100);
            if (clause is not [var literal] || places.TryAdd(literal.Pair, merged.Count))
            {
                merged.Add(clause);
            }
            else if (merged[places[literal.Pair]] is [var earlier])
            {
                meter.Spend(50L * earlier.Set.Count);
                DifferenceSet both = earlier.Set.Intersect(literal.Set);
                merged[places[literal.Pair]] = both.IsEmpty ? [] : [literal with { Set = both }];
            }
        }

        return merged;
    }

    private static BigInteger CommonDenominator(List<PairLiteral[]> clauses, Meter meter)
    {
        BigInteger common = BigInteger.One;
        foreach (PairLiteral literal in clauses.SelectMany(clause => clause))
        {
            foreach ((Endpoint low, Endpoint high) in literal.Set.Intervals)
            {
                meter.Spend(common.GetBitLength());
                common = Rational.WithDenominatorOf(Rational.WithDenominatorOf(common, low.Value), high.Value);
            }
        }

        return common;
    }

    private DifferenceSet Scaled(DifferenceSet set) =>
        set.IsIntegral || Scale == Rational.One ? set : set.Map(interval => interval.Scale(Scale), integral: false);
}
