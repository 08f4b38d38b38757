using DlSmt.Search.Learning;
using DlSmt.Solver.Cases;
using DlSmt.Theory.Collections;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Models;
using DlSmt.Theory.Numbers;

namespace DlSmt.Solver.Planning;

/// <summary>
/// Large-neighbourhood search. Given a model that a new limit has just ruled out, it lets clause learning look again with the
/// model's atoms assumed, but for those on some variables: the ones whose values lie in a window, or a random set.
/// A neighbourhood that is refuted makes the next one of its kind larger, and one that is too hard makes it smaller.
/// </summary>
internal sealed class Neighbourhoods(FormulaStore store, Effort effort, Rng random, EngineOptions options)
{
    // The tightest few atoms on a variable imply most of the others.
    private const int AtomsPerVariable = 3;
    private const long StepsPerLiteral = 400;
    private const double Growth = 1.12;
    private const int Patience = 30;

    // The share of the variables that is set free, by windows and at random.
    private readonly double[] freedoms = [0.2, 0.1];
    private (Formula Formula, int Left, int Right)[] atoms = [];
    private int[] byValue = [];
    private Model? centre;
    private int failures;

    /// <summary>Falls while nothing is found.</summary>
    public double Promise => Math.Max(0.05, 2.0 * Patience / (Patience + failures));

    /// <summary>Tries one neighbourhood. Unsat is the verdict of the whole search.</summary>
    /// <param name="facts">Those that hold in the model are the source of its atoms.</param>
    public Outcome? Try(ClauseSearch search, IEnumerable<Formula> facts, Model model)
    {
        if (centre != model)
        {
            Read(facts, centre = model);
        }

        int kind = random.Next(3) / 2, count = (int)Math.Ceiling(freedoms[kind] * byValue.Length);
        int first = Math.Clamp(random.Next(byValue.Length + (count / 2) + 1) - (3 * count / 4), 0, byValue.Length - count);
        var free = new HashSet<int>(kind == 0 ? byValue[first..(first + count)] : Enumerable.Range(0, count).Select(_ => byValue[random.Next(byValue.Length)]));
        (int[] above, int[] below) = (new int[store.VariableCount], new int[store.VariableCount]);
        Formula[] kept = [.. atoms.Where(atom => !free.Contains(atom.Left) && !free.Contains(atom.Right) && (above[atom.Left]++ < AtomsPerVariable | below[atom.Right]++ < AtomsPerVariable)).Select(atom => atom.Formula)];
        effort.Spend(1000 + (30L * atoms.Length));
        Outcome? outcome = search.RunUnder(kept, (10 * options.Tuning.ShortestSlice) + (StepsPerLiteral * search.Size), out bool isExhausted);
        freedoms[kind] = Math.Min(1, isExhausted ? freedoms[kind] * Growth : outcome is null ? freedoms[kind] / Growth : freedoms[kind]);
        failures = outcome is null ? failures + 1 : 0;
        options.Statistics.Add(outcome is null ? "neighbourhoods" : "neighbourhoods-won");
        return outcome;
    }

    private void Read(IEnumerable<Formula> facts, Model model)
    {
        var evaluator = new Evaluator(store, model);
        var implicant = new Implicant(store, model, effort.Budget);
        implicant.Add(store.Conjuncts([.. facts]).Where(fact => !store.OperandsOf(fact).IsEmpty && evaluator.Holds(fact)));
        Rational Slack(Atom atom) => (atom.Constant - model[atom.Left] + model[atom.Right]).Abs();
        atoms = [.. implicant.Atoms.Select(formula => (Formula: formula, Atom: store.AtomOf(formula))).OrderBy(entry => Slack(entry.Atom))
            .Select(entry => entry.Formula.IsNegated ? (entry.Formula, entry.Atom.Right.Index, entry.Atom.Left.Index) : (entry.Formula, entry.Atom.Left.Index, entry.Atom.Right.Index))];
        byValue = [.. atoms.SelectMany(atom => new[] { atom.Left, atom.Right }).Distinct().Where(index => !new Variable(index).IsZero).OrderBy(index => model[new Variable(index)])];
        effort.Spend(500L * atoms.Length);
    }
}
