using DlSmt.Cnf.Clauses;
using DlSmt.Cnf.Differences;
using DlSmt.Theory.Formulas;

namespace DlSmt.Cli.Analyze;

/// <summary>The scope of each constraint, as places in Variables.</summary>
internal sealed record Hypergraph(Variable[] Variables, List<int[]> Scopes)
{
    public static Hypergraph Of(ClauseSet clauses) => new(clauses.Variables, clauses.Clauses.ConvertAll(ClauseSet.ScopeOf));

    /// <summary>A formula that is not in CNF has no graphs in the paper. Here each conjunct is taken as one relation.</summary>
    public static Hypergraph Of(FormulaStore store, List<Formula> conjuncts, Meter meter)
    {
        var places = new Dictionary<int, int>();
        int PlaceOf(int variable) => places.TryAdd(variable, places.Count) ? places.Count - 1 : places[variable];
        List<int[]> scopes = conjuncts.ConvertAll(conjunct => VariablesUnder(store, conjunct, meter).Select(PlaceOf).ToArray());
        return new([.. places.OrderBy(entry => entry.Value).Select(entry => new Variable(entry.Key))], scopes);
    }

    private static HashSet<int> VariablesUnder(FormulaStore store, Formula conjunct, Meter meter)
    {
        HashSet<int> variables = [];
        HashSet<int> seen = [Formula.True.Node];
        var pending = new Stack<Formula>([conjunct]);
        while (pending.TryPop(out Formula node))
        {
            meter.Spend(100);
            if (!seen.Add(node.Node))
            {
                continue;
            }

            Array.ForEach(store.OperandsOf(node).ToArray(), pending.Push);
            bool isBoolean = store.KindOf(node) == FormulaKind.Boolean;
            variables.UnionWith(store.VariablesOf(node).Concat(isBoolean ? [Variable.IntZero] : []).Select(variable => variable.Index));
        }

        return variables;
    }
}
