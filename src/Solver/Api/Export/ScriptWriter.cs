using DlSmt.Solver.Optimisation;
using DlSmt.Solver.Terms;
using DlSmt.Theory.Formulas;

namespace DlSmt.Solver.Api.Export;

/// <summary>
/// Writes a problem as an SMT-LIB script that ends in one check. It translates the expressions afresh, so the script has
/// nothing that earlier checks left behind, and each comparison in it is a plain difference.
/// </summary>
internal sealed class ScriptWriter
{
    private readonly TermBuilder terms = new(new FormulaStore());
    private readonly Symbols symbols = new();
    private readonly Dictionary<Variable, string> names = [];
    private readonly List<(Formula Formula, string? Name)> assertions = [];
    private readonly List<(string Group, Objective Objective)> objectives;

    /// <param name="keepsCounts">
    /// Whether a count is written as a sum of ite terms, which solvers take best, or as a chain of differences.
    /// With chains and no aims, a problem over one numeric sort is always in QF_IDL or QF_RDL.
    /// </param>
    /// <exception cref="ArgumentException">Something is outside difference logic.</exception>
    public ScriptWriter(BoolExpr[] formulas, IEnumerable<Aim> aims, bool keepsCounts)
    {
        terms.Comparisons.BuildsCounts = keepsCounts;
        var translation = new Translation(terms, fact => assertions.Add((fact, null)));
        Formula[] translated = translation.Translate(formulas);
        objectives = Goal.Gather([.. aims.Select(translation.Translate)]).ConvertAll(goal => (goal.Name, InZ3sTerms(goal.Objective)));

        // The user's variables have the first pick of the names.
        foreach ((Expr source, Variable variable) in translation.Variables.OrderBy(known => known.Source.Kind != ExprKind.Variable))
        {
            names[variable] = symbols.New(source.Name ?? source.Kind.ToString().ToLowerInvariant());
        }

        ILookup<bool, (BoolExpr Source, Formula Formula)> byNamed = formulas.Zip(translated).ToLookup(given => given.First.Kind == ExprKind.Named);
        assertions.AddRange(terms.Store.Conjuncts([.. byNamed[false].Select(given => given.Formula)]).Select(conjunct => (conjunct, (string?)null)));
        assertions.AddRange(byNamed[true].Select(given => (given.Formula, (string?)symbols.New(given.Source.Name))));
        for (int index = 0; index < terms.Fresh.Count; index++)
        {
            names[terms.Fresh[index].Variable] = symbols.New("choice");
            assertions.Add((terms.Definitions[index], null));
        }
    }

    /// <param name="areIndependent">Whether each objective is to be optimised alone.</param>
    public string Write(bool areIndependent = false)
    {
        IEnumerable<Formula> wishes = objectives.Select(goal => goal.Objective).OfType<SoftObjective>().SelectMany(soft => soft.Constraints, (_, wish) => wish.Formula);
        IEnumerable<Term> numbers = objectives.Select(goal => goal.Objective).OfType<TermObjective>().Select(objective => objective.Term);
        var printer = new TermPrinter(terms, assertions.Select(assertion => assertion.Formula).Concat(wishes), numbers, variable => names[variable], symbols);
        string[] lines =
        [
            .. areIndependent ? ["(set-option :opt.priority box)"] : Array.Empty<string>(),
            $"(set-logic {Logic(printer.HasCounts)})",
            .. names.Select(known => $"(declare-fun {known.Value} () {terms.Store.SortOf(known.Key)})"),
            .. printer.Definitions,
            .. assertions.Select(assertion => assertion.Name is null ? $"(assert {printer.Print(assertion.Formula)})" : $"(assert (! {printer.Print(assertion.Formula)} :named {assertion.Name}))"),
            .. objectives.SelectMany(goal => Commands(goal.Group, goal.Objective, printer)),
            objectives.Count == 0 ? "(check-sat)\n" : "(check-sat)\n(get-objectives)\n",
        ];
        return string.Join('\n', lines);
    }

    /// <summary>Z3's assert-soft takes positive numerals as weights.</summary>
    private Objective InZ3sTerms(Objective objective) => objective is SoftObjective soft && !soft.Constraints.All(wish => wish.Weight is { IsInteger: true, Sign: > 0 })
        ? new TermObjective(terms.Choices.Flatten(soft.AsTerm(terms)), Maximises: false)
        : objective;

    private IEnumerable<string> Commands(string group, Objective objective, TermPrinter printer)
    {
        if (objective is TermObjective(var term, var maximises))
        {
            return [$"({(maximises ? "maximize" : "minimize")} {printer.Print(term, terms.SortOf(term))})"];
        }

        string id = symbols.New(group == "" ? "soft" : group);
        return ((SoftObjective)objective).Constraints.Select(wish => $"(assert-soft {printer.Print(wish.Formula)} :weight {wish.Weight} :id {id})");
    }

    /// <summary>Under QF_IDL, Z3 may refuse what its own optimiser makes of an objective.</summary>
    private string Logic(bool hasCounts)
    {
        HashSet<Sort> sorts = [.. names.Keys.Select(terms.Store.SortOf)];
        return hasCounts || objectives.Count > 0 || sorts.IsSupersetOf([Sort.Int, Sort.Real]) ? "ALL" : sorts.Contains(Sort.Real) ? "QF_RDL" : "QF_IDL";
    }
}
