using DlSmt.Theory.Engines;
using DlSmt.Theory.Formulas;
using DlSmt.Theory.Models;
using DlSmt.Theory.Numbers;

namespace DlSmt.Theory.Cd;

/// <summary>
/// Decides any formula by search over CD(n,k), as in the paper's theorem on DL-Sat: no clauses, no new variables and
/// no learning. Each step tries the lowest corner of the current box, and if that fails cuts the box in two, at a
/// value or along an atom to blame. The pieces are disjoint, so the theorem's bound holds.
/// </summary>
internal sealed class CdEngine(EngineOptions options) : IEngine
{
    public Outcome Solve(Problem problem, Budget budget)
    {
        var search = new Search(new Circuit(problem, budget), budget);
        try
        {
            return search.Run() ? Outcome.Sat(search.ModelIn(problem.Store)) : Outcome.Unsat;
        }
        finally
        {
            options.Statistics.Add("cd-splits", search.Splits);
        }
    }

    /// <summary>Requires Leaf; or, with a variable, that it is at most Value.</summary>
    private readonly record struct Cut(Formula Leaf, int Variable = -1, Rational Value = default);

    private sealed class Search
    {
        // Equations and disequations on intervals as short as this are best met by trying values.
        private const double FewValues = 64;

        private readonly Circuit circuit;
        private readonly Budget budget;
        private readonly Box box;
        private readonly Corner corner;

        // How often each variable was in an atom that failed, so that the search turns to where it is hard.
        private readonly long[] failures;

        public Search(Circuit circuit, Budget budget)
        {
            (this.circuit, this.budget) = (circuit, budget);
            box = new Box(circuit, budget);
            corner = new Corner(circuit, box);
            failures = new long[circuit.BoundsOn.Length];
        }

        public long Splits { get; private set; }

        public bool Run()
        {
            var untried = new Stack<(Cut Cut, (int, int) Mark)>();
            bool alive = circuit.Roots.TrueForAll(box.Require);
            while (true)
            {
                if (alive && box.Propagate())
                {
                    budget.Spend(circuit.Nodes.Count);
                    if (corner.Culprits() is not [_, ..] culprits)
                    {
                        return true;
                    }

                    Splits++;
                    Cut cut = CutAt(culprits.MinBy(Slack));
                    untried.Push((cut, box.Mark));
                    alive = cut.Variable < 0 ? box.Require(cut.Leaf) : box.RequireAtMost(cut.Variable, cut.Value);
                }
                else if (untried.TryPop(out (Cut Cut, (int, int) Mark) last))
                {
                    NoteFailure(circuit.Nodes[box.Conflict]);
                    box.Undo(last.Mark);
                    alive = last.Cut.Variable < 0 ? box.Require(!last.Cut.Leaf) : box.RequireAtLeast(last.Cut.Variable, last.Cut.Value + 1);
                }
                else
                {
                    return false;
                }
            }
        }

        public Model ModelIn(FormulaStore store)
        {
            var model = new Model(store.VariableCount);
            foreach ((List<Variable> variables, Rational scale, CompactDomain domain) in circuit.Measures)
            {
                Rational[] points = domain.Compress(variables.ConvertAll(variable => domain.PointAt(box.Low(variable.Index))));
                Rational origin = variables is [{ IsZero: true }, ..] ? points[0] : Rational.Zero;
                for (int i = 0; i < points.Length; i++)
                {
                    model[variables[i]] = (points[i] - origin) / scale;
                }
            }

            for (int node = 0; node < circuit.Nodes.Count; node++)
            {
                if (circuit.Nodes[node].Kind == FormulaKind.Boolean)
                {
                    model.SetTruth(new Variable(circuit.Nodes[node].Left), corner.Holds(Formula.OfNode(node)));
                }
            }

            return model;
        }

        private void NoteFailure(Circuit.Node node)
        {
            if (node.Kind == FormulaKind.AtMost)
            {
                failures[node.Left]++;
                failures[node.Right]++;
            }
        }

        private double Values(int variable) => (box.High(variable) - box.Low(variable)).TryGetInt64(out long width) ? width + 1 : long.MaxValue;

        private double Slack(int leaf) =>
            circuit.Nodes[leaf] is { Kind: FormulaKind.AtMost } bound
                ? (Values(bound.Left) + Values(bound.Right)) / (1 + failures[bound.Left] + failures[bound.Right])
                : 0;

        private Cut CutAt(int leaf)
        {
            Circuit.Node node = circuit.Nodes[leaf];
            if (node.IsHalfOfEquation)
            {
                int narrower = Values(node.Left) > 1 && (Values(node.Right) == 1 || Values(node.Left) <= Values(node.Right)) ? node.Left : node.Right;
                if (Values(narrower) <= FewValues)
                {
                    return new Cut(default, narrower, box.Low(narrower));
                }
            }

            return new Cut(Formula.OfNode(leaf).NegatedIf(corner.Holds(Formula.OfNode(leaf))));
        }
    }
}
