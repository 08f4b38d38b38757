using DlSmt.Cnf.Differences;
using DlSmt.Cnf.Simplification;
using DlSmt.Cnf.Structures;
using DlSmt.Search.Learning;
using DlSmt.Search.Sat;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Models;

namespace DlSmt.Solver.Planning;

/// <summary>An independent part of a study, with its structures and its clause-learning searches. Both are made when first wanted.</summary>
internal sealed class Part(Simplifier simplifier, Partition.Piece piece, EngineOptions options)
{
    private readonly Dictionary<(int Worker, bool IsFull), ClauseSearch> searches = [];
    private readonly AssertionStack stack = new();
    private readonly Dictionary<int, Neighbourhoods> neighbourhoods = [];
    private Structures? structures;
    private (Model? Model, int Uses) lastHint;

    public FormulaStore Store => simplifier.Store;

    public List<Fact> Facts => piece.Facts;

    public List<Variable> Variables => piece.Variables;

    /// <summary>In nodes.</summary>
    public int Size => piece.Size;

    /// <summary>A model of its facts, once it is settled.</summary>
    public Model? Model { get; private set; }

    /// <summary>Keeps the model in place of the searches, which only a bound on this part would need again.</summary>
    public void Settle(Model model)
    {
        Model = model;
        searches.Clear();
    }

    /// <summary>Null if the part is purely Boolean. Call it while no other thread runs, since it adds to the store.</summary>
    public Structures? Examine(Effort effort)
    {
        if (structures is null && Variables.Exists(variable => Store.SortOf(variable) != Sort.Bool))
        {
            var found = new Structures(Store, Facts, simplifier.Pairs, options, new Meter(effort));
            if (options.CheckLemmas)
            {
                FactChecker checker = Checker([], effort);
                found.ImpliedBounds.ForEach(checker.Check);
                found.Machines.ForEach(checker.Check);
                Array.ForEach<Ranking>(found.Ranking is null ? [] : [found.Ranking], checker.Check);
            }

            options.Statistics.Add("machines", found.Machines.Count);
            options.Statistics.Add("supports", found.Ranking?.Supports.Length ?? 0);
            options.Statistics.Add("implied-bounds", found.ImpliedBounds.Count);
            structures = found;
        }

        if (stack.Assertions.Count == 0)
        {
            Facts.ForEach(fact => stack.Assert(fact.Formula));
            structures?.ImpliedBounds.ForEach(fact => stack.Assert(fact.Formula));
        }

        return structures;
    }

    /// <summary>1 for a new hint, and less for each question that has started from it in vain.</summary>
    public double FreshnessOf(Model? hint)
    {
        lastHint = (hint, hint is not null && hint == lastHint.Model ? lastHint.Uses + 1 : 0);
        return Math.Clamp(4.0 / (1 + lastHint.Uses), 0.25, 1);
    }

    /// <summary>The worker's, with the sizes that earlier questions have found right.</summary>
    public Neighbourhoods NeighbourhoodsOf(Worker worker)
    {
        lock (neighbourhoods)
        {
            return neighbourhoods.GetValueOrDefault(worker.Index) ?? (neighbourhoods[worker.Index] = new Neighbourhoods(Store, worker.Effort, worker.Random, worker.Options));
        }
    }

    public FactChecker Checker(IEnumerable<Fact> bounds, Effort effort) => new(Store, [.. Facts, .. bounds], options, effort);

    /// <summary>The worker's search, ready for the bounds. Only a search that is new numbers its variables as those of other threads do.</summary>
    public ClauseSearch Load(Worker worker, bool isFull, IReadOnlyList<Formula> bounds, ClauseRing? ring)
    {
        // A search that is interrupted while it loads is lost.
        ClauseSearch? search;
        lock (searches)
        {
            searches.Remove((worker.Index, isFull), out search);
        }

        ClauseRing.Port? port = search is null ? ring?.Connect() : null;
        Bias bias = !isFull ? worker.Bias : worker.Bias == Bias.Model ? Bias.Neither : Bias.Refutation;
        search ??= new ClauseSearch(Store, stack, options.Uses(Technique.OverloadChecking) ? structures?.Machines ?? [] : [], structures?.Ranking, worker.Options, worker.Effort, isFull, bias);
        search.Load(bounds, port);
        lock (searches)
        {
            return searches[(worker.Index, isFull)] = search;
        }
    }
}
