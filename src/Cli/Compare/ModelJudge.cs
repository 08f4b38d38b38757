using DlSmt.Frontend;
using DlSmt.Solver.Sessions;
using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Models;
using DlSmt.Theory.Numbers;

namespace DlSmt.Cli.Compare;

/// <summary>Evaluates a solver's values against the assertions of one check.</summary>
internal static class ModelJudge
{
    /// <param name="check">The problem.</param>
    /// <param name="values">One for each of its constants.</param>
    /// <param name="budget">Bounds the search for variables that have no name.</param>
    /// <returns>Whether the values satisfy the assertions, or null if that could not be told.</returns>
    public static bool? Holds(LoadedScript check, List<Rational> values, Budget budget)
    {
        if (values.Count != check.Constants.Count)
        {
            return null;
        }

        var model = new Model(check.Store.VariableCount);
        foreach ((DeclaredConstant constant, Rational value) in check.Constants.Zip(values))
        {
            model[constant.Variable] = value;
        }

        var evaluator = new Evaluator(check.Store, model);
        bool hasUnnamed = check.Store.VariableCount > check.Constants.Count + 2;
        return evaluator.IsWellSorted() && evaluator.HoldsAll(check.Assertions) ? true : hasUnnamed ? Extends(check, model, budget) : false;
    }

    /// <summary>An exists, or a large numeric ite, brings variables that the solver cannot be asked for. They are searched for instead.</summary>
    private static bool? Extends(LoadedScript check, Model model, Budget budget)
    {
        FormulaStore store = check.Store;
        IEnumerable<Formula> pins = check.Constants.Select(constant => constant.Variable).Select(variable => store.SortOf(variable) == Sort.Bool
            ? store.Boolean(variable).NegatedIf(!model.IsTrue(variable))
            : store.Equal(variable, Variable.ZeroOf(store.SortOf(variable)), model[variable]));
        var session = new Session(store, EngineKind.Cdcl, new EngineOptions());
        session.Assert(store.And([.. pins, .. check.Assertions]));
        return session.Check([], budget).Verdict switch { Verdict.Sat => true, Verdict.Unsat => false, _ => null };
    }
}
